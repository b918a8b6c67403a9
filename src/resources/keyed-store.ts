import type { RuleError } from "../runtime/errors.js";
import type { Attempt } from "./attempt.js";
import type { RetryBudget } from "./retry.js";
import type { Store } from "./store.js";

/** A store that is asked key by key. */
export interface KeyedStore<Answer> extends Store {
  readonly retryBudget: RetryBudget;
  /**
   * Tells `fetch` of each key as soon as it can. Rejects where a server has failed, but not before the other servers
   * have answered. A connection that has failed, or that is waiting when the try is given up, is not used again.
   */
  fetch(keys: readonly string[], fetch: Fetch<Answer>): Promise<void>;
  /** Names the server that holds a key, in a store that has several and knows. */
  serverOf?(key: string): string;
  /** Roughly the bytes that an answer holds. */
  weigh(answer: Answer): number;
  close(): void;
}

/** One try at fetching some keys. */
export interface Fetch<Answer> extends Attempt {
  /** Runs synchronous work on keys and answers under the program's limits. */
  run<T>(work: () => T): T;
  countRoundTrip(): void;
  answer(key: string, answer: Answer): void;
  /** This key cannot be had, however often it is asked for. The records that need it fail with `error`. */
  refuse(key: string, error: RuleError): void;
  /** The store is up, but cannot give this key just now. */
  postpone(key: string, error: Error): void;
}

export function inChunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

export function groupBy<T, Name>(items: Iterable<T>, nameOf: (item: T) => Name): Map<Name, T[]> {
  const groups = new Map<Name, T[]>();
  for (const item of items) {
    const name = nameOf(item);
    if (!groups.get(name)?.push(item)) groups.set(name, [item]);
  }
  return groups;
}

/** As `Promise.all`, but a failure waits for the others, whose answers are still of use. */
export async function allFinished(work: readonly Promise<unknown>[]): Promise<void> {
  const failed = (await Promise.allSettled(work)).find((result) => result.status === "rejected");
  if (failed) throw failed.reason;
}
