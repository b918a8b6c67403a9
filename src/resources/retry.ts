import { setTimeout as sleep } from "node:timers/promises";
import type { StoreSettings } from "../language/stores.js";
import { hasCode } from "../runtime/errors.js";
import { isLasting } from "./store.js";

/** Pauses between tries, in milliseconds. Each is twice the last. */
export interface BackOff {
  readonly first: number;
  readonly longest: number;
}

/** How often, and how soon, a failed try may be repeated before the deadline. */
export interface RetryBudget extends BackOff {
  readonly retries?: number;
}

/** The milliseconds that one try has. */
export interface TryTime {
  readonly untilDeadline: number;
  /** After so long without an answer, its connection counts as dead. */
  readonly timeout: number;
}

export function pauseAfter(failures: number, { first, longest }: BackOff): number {
  return Math.min(first * 2 ** (failures - 1), longest);
}

/** Tries until `work` succeeds, fails for good, or the budget or the deadline is spent. */
export async function retry<T>(
  { retries = Infinity, ...backOff }: RetryBudget,
  { deadlineMilliseconds, tryMilliseconds }: StoreSettings,
  closed: AbortSignal,
  work: (time: TryTime) => Promise<T>,
): Promise<T> {
  const deadline = performance.now() + deadlineMilliseconds;
  let timeout = Math.min(tryMilliseconds, deadlineMilliseconds / 2);
  for (let tries = 1; ; tries++) {
    const untilDeadline = deadline - performance.now();
    // A store that is only slow needs one long try, so the time-out doubles, and the last try gets all that is left.
    const isLast = tries > retries || (tries > 1 && untilDeadline < timeout * 3);
    try {
      return await work({ untilDeadline, timeout: isLast ? untilDeadline : timeout });
    } catch (error) {
      const hasTimedOut = hasCode(error, "unavailable");
      if (isLasting(error) || tries > retries || (hasTimedOut && isLast)) throw error;
      // After a time-out the waiting has been done.
      const pause = hasTimedOut ? 0 : pauseAfter(tries, backOff);
      if (performance.now() + pause >= deadline) throw error;
      if (hasTimedOut) timeout *= 2;
      await sleep(pause, undefined, { signal: closed });
    }
  }
}
