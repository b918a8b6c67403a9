import type { LogRecord } from "../record/record.js";
import { excerpt, RuleError } from "../runtime/errors.js";
import { didYouMean } from "../values/nearest.js";
import type { Cell } from "../values/table.js";

/** A row as a query string sees it. */
export type SearchableRow = Pick<LogRecord, "text" | "someText">;

export type RowTest = (row: SearchableRow) => boolean;

/** A column to take, and what the table calls it. */
export type ColumnPick = readonly [column: string, name: string];

/** A null is a missing field. */
export function asRecord(columns: readonly string[], cells: readonly Cell[]): SearchableRow {
  return {
    text: ({ name }) => cells.findLast((cell, column) => cell !== null && columns[column] === name) ?? null,
    someText: (passes) => cells.some((cell) => cell !== null && passes(cell)),
  };
}

/** As in SQL, the letter case matters only where it tells two columns apart. */
export function positionOf(name: string, columns: readonly string[]): number {
  const exact = columns.indexOf(name);
  const position = exact === -1 ? columns.findIndex((column) => column.toLowerCase() === name.toLowerCase()) : exact;
  if (position !== -1) return position;
  throw new RuleError(`there is no column ${excerpt(name)}, only ${columns.join(", ")}`, didYouMean(name, columns));
}
