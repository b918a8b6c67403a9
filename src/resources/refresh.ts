import type { Resource } from "../language/cells.js";
import type { StoreSettings } from "../language/stores.js";
import { UnavailableError } from "../runtime/errors.js";
import type { Value } from "../values/value.js";
import { type BackOff, pauseAfter, persist, within } from "./patience.js";
import { describeFailure, isLasting, type Store, StoreError } from "./store.js";

/** Data that is loaded whole. */
export interface Source<T = Value> extends Store {
  /** Calls `publish` unless the data is as it was when `publish` last returned. */
  load(publish: (data: T) => void, signal: AbortSignal): Promise<void>;
}

export interface Schedule extends BackOff {
  /** Milliseconds from the end of one load to the next; 0 to load once. */
  readonly interval: number;
}

export const DEFAULT_BACK_OFF: BackOff = { first: 1000, longest: 60_000 };

export function converted<T, U>(source: Source<T>, convert: (data: T) => U): Source<U> {
  const { name, secrets } = source;
  return { name, secrets, load: (publish, signal) => source.load((data) => publish(convert(data)), signal) };
}

/** Loads a source, then keeps it fresh in the background. After a failure the rules go on with the last good data. */
export class Refresher implements Resource {
  private readonly closing = new AbortController();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly source: Source,
    private readonly schedule: Schedule,
    private readonly settings: StoreSettings,
  ) {}

  async start(publish: (value: Value) => void): Promise<void> {
    const patience = { ...this.schedule, milliseconds: this.settings.deadlineMilliseconds };
    try {
      await persist(patience, this.closing.signal, () => this.load(publish));
    } catch (error) {
      throw new (isLasting(error) ? StoreError : UnavailableError)(describeFailure(this.source, error));
    }
    if (this.schedule.interval > 0) this.refreshLater(publish, 0);
  }

  close(): void {
    this.closing.abort(new Error("the program was closed"));
    clearTimeout(this.timer);
  }

  private refreshLater(publish: (value: Value) => void, failures: number): void {
    if (this.closing.signal.aborted) return;
    const refresh = () =>
      void this.load(publish).then(
        () => this.refreshLater(publish, 0),
        () => this.refreshLater(publish, failures + 1),
      );
    const pause = failures === 0 ? this.schedule.interval : pauseAfter(failures, this.schedule);
    this.timer = setTimeout(refresh, pause).unref();
  }

  private async load(publish: (value: Value) => void): Promise<void> {
    const { source, settings, closing } = this;
    let isChanged = false;
    try {
      await within(settings.loadMilliseconds, closing.signal, (signal) =>
        source.load((value) => {
          signal.throwIfAborted();
          publish(value);
          isChanged = true;
        }, signal),
      );
    } catch (error) {
      const message = describeFailure(source, error);
      if (!closing.signal.aborted) settings.report({ kind: "loadFailed", store: source.name, message });
      throw error;
    }
    settings.report({ kind: "loaded", store: source.name, isChanged });
  }
}
