import { excerpt } from "../../runtime/errors.js";
import type { WarningListener } from "../../runtime/warnings.js";
import type { TableIndex } from "../../values/table-index.js";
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
  {
    pattern: /^(?:\d\d?\/\d\d?\/\d{4}|\d\d?-[A-Z][a-z]{2}(?:-\d\d)?)$/,
    description: "is a date in a spreadsheet's form",
  },
  { pattern: /^(?:=".*"|'\d+)$/s, description: "has a spreadsheet's mark for text" },
];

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

/** Gives a function to call with values that were not found. Only they can show that `007` has been saved as `7`. */
export function lostZeroWatcher(index: TableIndex, warn: WarningListener): (values: readonly string[]) => void {
  let hasWarned = false;
  return (values) => {
    if (hasWarned || !values.some((value) => LEADING_ZEROS.test(value))) return;
    const stripped = values.map((value) => value.replace(LEADING_ZEROS, ""));
    if (index.find(stripped) === undefined) return;
    hasWarned = true;
    warn({
      message: "a table lacks a value with leading zeros, but has it without them, as a spreadsheet would save it",
      example: `the key ${excerpt(stripped.join(", "))}`,
    });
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
