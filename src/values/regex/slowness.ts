import { finishesWithin } from "../../runtime/deadline.js";
import { hasCode } from "../../runtime/errors.js";

// In milliseconds, about what the linear matcher would need. A search that needs less is better left where it is.
const FOR_ANY_TEXT = 0.2;
const FOR_EACH_CHARACTER = 40e-6;
const FOR_EACH_MATCH = 1e-3;
/** A collection or a compilation can take this long, so a shorter measurement is confirmed. */
const NOISE = 20;
const CONFIRMATIONS = 2;

/** A search that calls `onMatch` for each match. */
export type Trial = (onMatch: () => void) => void;

/**
 * Whether a search is slow for the length of its text. A time-out covers many records, so it may well interrupt a
 * pattern that is not at fault.
 */
export function isSlow(trial: Trial, length: number): boolean {
  const allowance = FOR_ANY_TEXT + length * FOR_EACH_CHARACTER;
  try {
    for (let left = allowance < NOISE ? CONFIRMATIONS : 0; left >= 0; left--) {
      if (!takesLongerThan(allowance, trial)) return false;
    }
    return true;
  } catch (error) {
    // The record will meet the same error.
    if (hasCode(error, "value", "limit")) return false;
    throw error;
  }
}

function takesLongerThan(allowance: number, trial: Trial): boolean {
  // A process that is throttled needs a longer time-out to use its allowance.
  for (let timeOut = Math.ceil(1.25 * allowance); ; timeOut *= 2) {
    let forMatches = 0;
    let elapsed = () => 0;
    let spent: number | undefined;
    finishesWithin(timeOut, () => {
      elapsed = startStopwatch();
      trial(() => (forMatches += FOR_EACH_MATCH));
      spent = elapsed();
    });
    const isFinished = spent !== undefined;
    spent ??= elapsed();
    if (spent > allowance + forMatches) return true;
    if (isFinished || forMatches > allowance / 2) return false;
  }
}

/** Wall time includes waiting, and the CPU time of a process includes its other threads, so it reads the lesser. */
function startStopwatch(): () => number {
  const [cpu, wall] = [process.cpuUsage(), performance.now()];
  return () => {
    const { user, system } = process.cpuUsage(cpu);
    return Math.min((user + system) / 1000, performance.now() - wall);
  };
}
