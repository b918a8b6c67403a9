import { kernel } from "../../kernel/kernel.js";
import { Fault, Kind, Register } from "../../kernel/layout.js";
import { readText, writeText } from "../../kernel/text.js";
import { currentLimits, limitError } from "../../runtime/limits.js";

/** As many levels, or rows, as there are. */
export const ALL = 2 ** 31 - 1;

/**
 * Checks that the range is one JSON value, white space aside, and fills the tape with it and `levels` inside it.
 * It gives false and does not throw, since text that is not JSON is common in logs.
 */
export function scanDocument(start: number, end: number, levels: number, interns: 0 | 1, mostRows = ALL): boolean {
  if (kernel.call.scanDocument(start, end, levels, Math.min(currentLimits().nesting, ALL), mostRows, interns))
    return true;
  const { words } = kernel;
  if (words[Register.Fault] === Fault.TooDeep) throw limitError("nesting", "the JSON");
  if (words[Register.Fault] === Fault.TooMany) throw limitError("fields", "the record");
  return false;
}

/** As `writeText`, for the inside of a JSON string that has escapes. */
export function writeUnescaped(start: number, end: number, kind: Kind): number {
  return kernel.call.unescape(start, end, kind) || writeText(JSON.parse(readText(start - 1, end + 1, kind)) as string);
}

/** The text of a JSON string's inside. */
export function readString(start: number, end: number, kind: Kind): string {
  if ((kind & Kind.Form) === Kind.Text) return readText(start, end, kind);
  const text = writeUnescaped(start, end, kind);
  const { words } = kernel;
  return readText(text, words[Register.ArenaTop]!, words[Register.Kind]!);
}
