// What must hold where values move between a record's top level and the levels below it.
import { kernel } from "../kernel/kernel.js";
import { Kind, Row } from "../kernel/layout.js";
import { readText } from "../kernel/text.js";
import { currentLimits, limitError } from "../runtime/limits.js";
import type { Container } from "./container.js";
import { type Key, keyFromData } from "./key.js";
import type { LogRecord } from "./record.js";
import { formOf, valueOf } from "./row-values.js";
import { moveValue, setRange } from "./row-writes.js";
import { bytesOf } from "./text-splices.js";

/** As in `__tag__:k8s.pod`, whose dots are no path even where it is an ordinary field. */
const PREFIXED_NAME = /^__\w+__:/;
const NON_FINITE = /NaN|Infinity/;
const STRINGS = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** Whether no object may be made under the name, since it is spelt as a mark or protocol data is. */
export function isReservedName(record: LogRecord, key: Key): boolean {
  return key.isSpecial && (PREFIXED_NAME.test(key.name) || record.refuses(keyFromData(key)));
}

/** `Kind.Attribute` for a field that leaves as an OTLP attribute, else 0. */
export function partOf({ envelope }: LogRecord, row: number): Kind {
  return envelope?.isAttribute?.(row) ? Kind.Attribute : 0;
}

export function setPart(row: number, part: Kind): void {
  kernel.words[row + Row.Kind] = (kernel.words[row + Row.Kind]! & ~Kind.Attribute) | part;
}

export function checkFieldCount({ fields }: LogRecord): void {
  if (fields.size > currentLimits().fields) throw limitError("fields", "the record");
}

/** A row of no list, with the value of one of the container's children, that can go anywhere in the record. */
export function takeOut({ workspace, isInText }: Container, from: number): number {
  const row = workspace.newRow();
  moveValue(row, from);
  if (!isInText || formOf(row) !== Kind.Json) return row;
  const json = readText(kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!, Kind.AnyText);
  // Inside text it may have what a line of NDJSON cannot. Each encoder knows what to do with the numbers of a held value.
  if (NON_FINITE.test(json) && NON_FINITE.test(json.replace(STRINGS, ""))) {
    const place = workspace.hold(valueOf(workspace, row));
    setRange(row, Kind.Held, place, place + 1);
  } else if (/[\n\r]/.test(json)) {
    const { start, end } = bytesOf(json.replace(/[\n\r][ \t]*/g, ""));
    setRange(row, Kind.Json, start, end);
  }
  return row;
}
