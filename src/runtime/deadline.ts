import { createContext, Script } from "node:vm";
import { loadingBetweenTries } from "./lazy.js";

// Only a vm time-out can interrupt a running regular expression.
const sandbox = createContext({ work: undefined }) as { work: (() => void) | undefined };
const script = new Script("work()");

let onProgress: (() => void) | undefined;

/** Calls `listener` whenever timed work begins, which a thread that is busy with rules does at least once a time-out. */
export function watchProgress(listener: () => void): void {
  onProgress = listener;
}

/** Runs `work`, and stops it wherever it is after `milliseconds`. Gives whether it finished. It may run again. */
export function finishesWithin(milliseconds: number, work: () => void): boolean {
  return loadingBetweenTries(() => tryWithin(milliseconds, work));
}

function tryWithin(milliseconds: number, work: () => void): boolean {
  onProgress?.();
  sandbox.work = work;
  try {
    script.runInContext(sandbox, { timeout: milliseconds, displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    sandbox.work = undefined;
  }
}
