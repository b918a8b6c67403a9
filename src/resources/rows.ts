import { Field } from "../record/field.js";
import { keyOf } from "../record/key.js";
import { LogRecord } from "../record/record.js";
import { excerpt, RuleError } from "../runtime/errors.js";
import { didYouMean } from "../values/nearest.js";
import type { Cell } from "../values/table.js";

export type RowTest = (row: LogRecord) => boolean;

/** A column to take, and what the table calls it. */
export type ColumnPick = readonly [column: string, name: string];

/** A row as a query string sees it. A null is a missing field. */
export function asRecord(columns: readonly string[], cells: readonly Cell[]): LogRecord {
  const fields = cells.flatMap((cell, column) => (cell === null ? [] : [Field.holding(keyOf(columns[column]!), cell)]));
  return LogRecord.received(fields, 0);
}

/** As in SQL, the letter case matters only where it tells two columns apart. */
export function positionOf(name: string, columns: readonly string[]): number {
  const exact = columns.indexOf(name);
  const position = exact === -1 ? columns.findIndex((column) => column.toLowerCase() === name.toLowerCase()) : exact;
  if (position !== -1) return position;
  throw new RuleError(`there is no column ${excerpt(name)}, only ${columns.join(", ")}`, didYouMean(name, columns));
}
