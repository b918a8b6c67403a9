import { createContext, Script } from "node:vm";
import { loadingBetweenTries } from "./lazy.js";

// Only a vm time-out can interrupt a running regular expression.
const sandbox = createContext({ work: undefined }) as { work: (() => void) | undefined };
const script = new Script("work()");

const repairs: (() => void)[] = [];

/** For state that cannot be kept valid at every moment. `repair` runs after each time-out, before anything else. */
export function afterTimeOut(repair: () => void): void {
  repairs.push(repair);
}

/** Runs `work`, and stops it wherever it is after `milliseconds`. Gives whether it finished. It may run again. */
export function finishesWithin(milliseconds: number, work: () => void): boolean {
  return loadingBetweenTries(() => tryWithin(milliseconds, work));
}

function tryWithin(milliseconds: number, work: () => void): boolean {
  sandbox.work = work;
  try {
    script.runInContext(sandbox, { timeout: milliseconds, displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    for (const repair of repairs) repair();
    return false;
  } finally {
    sandbox.work = undefined;
  }
}
