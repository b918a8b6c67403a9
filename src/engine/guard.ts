import { kernel } from "../kernel/kernel.js";
import type { Routine, RuleRuntime } from "../language/generation.js";
import type { LogRecord, RecordError } from "../record/record.js";
import { keyOfRow } from "../record/field-list.js";
import { textOf } from "../record/row-values.js";
import { withoutUnknownValues, withoutValues } from "../runtime/concealment.js";
import { isLoadPostponed } from "../runtime/lazy.js";

/** A guard only changes its record. */
const RUNTIME: RuleRuntime = { site: -1, emit() {}, split() {}, suspend() {} };

/** Runs the program's guards over a record that has failed, and over its `error`. False where they cannot run. */
export function runGuard(guard: Routine, ruleText: string, failed: LogRecord): boolean {
  try {
    // A value that the rules computed is gone with their changes, so no guard can tell whether it was a secret.
    const isKnown = (text: string) => ruleText.includes(text) || cameWith(failed, text);
    failed.error = { ...failed.error!, message: withoutUnknownValues(failed.error!.message, isKnown) };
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

function cameWith({ arrival, fields, workspace }: LogRecord, text: string): boolean {
  if (arrival.end > arrival.start) return kernel.bytes.subarray(arrival.start, arrival.end).includes(text);
  return fields.rows().some((row) => keyOfRow(row).name.includes(text) || textOf(workspace, row)?.includes(text));
}
