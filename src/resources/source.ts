import type { Value } from "../values/value.js";
import type { Attempt } from "./attempt.js";
import type { Store } from "./store.js";

/** One try at loading a source. */
export interface Load extends Attempt {
  /** Runs synchronous work on the data under the program's limits, and counts its memory towards this load. */
  run<T>(work: () => T): T;
}

/** Data that is loaded whole. */
export interface Source<T = Value> extends Store {
  /** Calls `publish` unless the data is as it was when `publish` last returned. */
  load(publish: (data: T) => void, load: Load): Promise<void>;
}

export function converted<T, U>(source: Source<T>, convert: (data: T) => U): Source<U> {
  const { name, secrets } = source;
  return {
    name,
    secrets,
    load: (publish, load) => source.load((data) => publish(load.run(() => convert(data))), load),
  };
}
