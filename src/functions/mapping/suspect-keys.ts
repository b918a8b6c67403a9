import { excerpt } from "../../runtime/errors.js";
import type { WarningListener } from "../../runtime/warnings.js";
import type { Table } from "../../values/table.js";

/** How editors and spreadsheets change a key, so that it no longer matches the value that it was typed for. */
interface Damage {
  readonly pattern: RegExp;
  readonly description: string;
  /** A key that shows the column to hold such text on purpose, as `1.1` does for `1.0`. */
  readonly excuse?: RegExp;
}

const DAMAGES: readonly Damage[] = [
  { pattern: /^[\s\p{Cf}]|[\s\p{Cf}]$/u, description: "has white space or an invisible character at one end" },
  { pattern: /[\u00a0\u202f\p{Cc}]/u, description: "has a no-break space or a control character" },
  { pattern: /^-?\d+[.,]0+$/, description: "is a whole number with decimals", excuse: /^-?\d+[.,]\d*[1-9]/ },
  { pattern: /^-?\d(?:[.,]\d+)?E\+\d\d$/, description: "is a number in a spreadsheet's scientific form" },
  { pattern: /^-?[1-9]\d{0,2}(?:,\d{3})+$/, description: "is a number with thousands separators" },
  { pattern: /^(?:=".*"|'\d+)$/s, description: "has a spreadsheet's mark for text" },
];

const ISO_DATE = /^\d{4}-\d\d-\d\d/;
const RESPELT_DATES = "a date is looked up as YYYY-MM-DD, but no key is spelt so; has a spreadsheet saved the table?";
const LOST_ZEROS = "a table lacks a value with leading zeros, but has it without them, as a spreadsheet would save it";
const LEADING_ZEROS = /^0+(?=[1-9]\d*$|0$)/;

/** One look clears nearly every key. */
const ANY_DAMAGE = new RegExp(DAMAGES.map(({ pattern }) => pattern.source).join("|"), "us");

export function warnOfSuspectKeys(table: Table, columns: readonly number[], warn: WarningListener): void {
  for (const column of columns) {
    if (!hasKeyLike(/\S/, table, column)) {
      warn({
        message: "a table has no rows, or a key column without any keys",
        example: describeColumn(table, column),
      });
    }
    const unseen = new Set(DAMAGES);
    for (let row = 0; row < table.rowCount; row++) {
      const key = table.cell(row, column) ?? "";
      if (!ANY_DAMAGE.test(key)) continue;
      const damage = DAMAGES.find(({ pattern }) => pattern.test(key))!;
      if (!unseen.delete(damage)) continue;
      if (damage.excuse && hasKeyLike(damage.excuse, table, column)) continue;
      warn({
        message: `a key of a table ${damage.description}, and matches only a value that is spelt the same`,
        example: `${withVisibleSpaces(excerpt(key))} in row ${row + 1} of ${describeColumn(table, column)}`,
      });
    }
  }
}

/** Gives a function to call with values that were not found, which alone can show some of what a spreadsheet does. */
export function missWatcher(
  table: Table,
  columns: readonly number[],
  warn: WarningListener,
): (values: readonly string[]) => void {
  const index = table.indexOn(columns);
  const mayLackDates = columns.map(() => true);
  let mayLackZeros = true;
  return (values) => {
    const dated = values.findIndex((value, position) => mayLackDates[position] && ISO_DATE.test(value));
    if (dated !== -1) {
      mayLackDates[dated] = false;
      const column = columns[dated]!;
      if (!hasKeyLike(ISO_DATE, table, column))
        warn({ message: RESPELT_DATES, example: describeColumn(table, column) });
    }
    if (!mayLackZeros || !values.some((value) => LEADING_ZEROS.test(value))) return;
    const stripped = values.map((value) => value.replace(LEADING_ZEROS, ""));
    if (index.find(stripped) === undefined) return;
    mayLackZeros = false;
    warn({ message: LOST_ZEROS, example: `the key ${excerpt(stripped.join(", "))}` });
  };
}

function describeColumn(table: Table, column: number): string {
  return `the column ${excerpt(table.columns[column]!)}`;
}

function hasKeyLike(pattern: RegExp, table: Table, column: number): boolean {
  for (let row = 0; row < table.rowCount; row++) if (pattern.test(table.cell(row, column) ?? "")) return true;
  return false;
}

function withVisibleSpaces(text: string): string {
  return text.replace(/(?! )[\s\p{Cf}]/gu, (unseen) => `\\u${unseen.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
