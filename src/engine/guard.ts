import type { Routine, RuleRuntime } from "../language/generation.js";
import type { LogRecord, RecordError } from "../record/record.js";
import { withoutValues } from "../runtime/concealment.js";
import { isLoadPostponed } from "../runtime/lazy.js";

/** A guard only changes its record. */
const RUNTIME: RuleRuntime = { site: -1, emit() {}, split() {}, suspend() {} };

/** Runs the program's guards over a record that has failed, and over its `error`. False where they cannot run. */
export function runGuard(guard: Routine, failed: LogRecord): boolean {
  try {
    guard(failed, RUNTIME);
    return true;
  } catch (error) {
    if (isLoadPostponed()) throw error;
    return false;
  }
}

/** The error of a record that the guard could not run on. */
export function unguarded(error: RecordError): RecordError {
  return { ...error, message: `${withoutValues(error.message)}; the record could not be redacted, and was dropped` };
}
