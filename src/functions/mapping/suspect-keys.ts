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
  { pattern: /[\u00a0\u202f]/, description: "has a no-break space" },
  { pattern: /^-?\d+[.,]0+$/, description: "is a whole number with decimals", excuse: /^-?\d+[.,]\d*[1-9]/ },
  { pattern: /^-?\d(?:[.,]\d+)?E\+\d\d$/, description: "is a number in a spreadsheet's scientific form" },
  { pattern: /^-?[1-9]\d{0,2}(?:,\d{3})+$/, description: "is a number with thousands separators" },
  { pattern: /^(?:=".*"|'\d+)$/s, description: "has a spreadsheet's mark for text" },
];

/** One look clears nearly every key. */
const ANY_DAMAGE = new RegExp(DAMAGES.map(({ pattern }) => pattern.source).join("|"), "us");

export function warnOfSuspectKeys(table: Table, columns: readonly number[], warn: WarningListener): void {
  for (const column of columns) {
    const unseen = new Set(DAMAGES);
    for (let row = 0; row < table.rowCount; row++) {
      const key = table.cell(row, column) ?? "";
      if (!ANY_DAMAGE.test(key)) continue;
      for (const damage of unseen) {
        if (!damage.pattern.test(key)) continue;
        unseen.delete(damage);
        if (damage.excuse && hasKeyLike(damage.excuse, table, column)) continue;
        warn({
          message: `a key of a table ${damage.description}, and matches only a value that is spelt the same`,
          example: `${withVisibleSpaces(excerpt(key))} in row ${row + 1} of the column ${excerpt(table.columns[column]!)}`,
        });
      }
    }
  }
}

function hasKeyLike(pattern: RegExp, table: Table, column: number): boolean {
  for (let row = 0; row < table.rowCount; row++) if (pattern.test(table.cell(row, column) ?? "")) return true;
  return false;
}

function withVisibleSpaces(text: string): string {
  return text.replace(/(?! )[\s\p{Cf}]/gu, (unseen) => `\\u${unseen.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
