import { textOf, valueOf } from "../../record/row-values.js";
import type { Workspace } from "../../record/workspace.js";

/** Each can hold those before it. */
const NUMBERS = ["BIGINT", "HUGEINT", "BIGNUM", "DOUBLE"] as const;
export type ColumnType = (typeof NUMBERS)[number] | "BOOLEAN" | "JSON" | "VARCHAR";

/** What access logs write for a number that they lack. */
const PLACEHOLDERS = ["", "-"];
/** With a leading zero or a bare exponent it is more likely a code, such as 007 or the hash 12e4. */
const INTEGER = /^-?(?:0|[1-9]\d*)$/;
const DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+(?:[eE][+-]?\d+)?|[eE][+-]\d+)$/;

/** The narrowest type for a column that holds `field` too. It is undefined while no value has told. */
export function widen(type: ColumnType | undefined, workspace: Workspace, field: number): ColumnType | undefined {
  if (type === "VARCHAR") return type;
  const text = textOf(workspace, field);
  if (text === null || PLACEHOLDERS.includes(text)) return type;
  const own = typeOf(text, workspace, field);
  if (type === undefined || type === own) return own;
  const ranks = [type, own].map((each) => NUMBERS.findIndex((number) => number === each));
  return ranks.includes(-1) ? "VARCHAR" : NUMBERS[Math.max(...ranks)];
}

function typeOf(text: string, workspace: Workspace, field: number): ColumnType {
  if (INTEGER.test(text))
    return text.length <= 18 || fits(text, 64) ? "BIGINT" : fits(text, 128) ? "HUGEINT" : "BIGNUM";
  if (DECIMAL.test(text)) return "DOUBLE";
  if (text === "true" || text === "false") return "BOOLEAN";
  return /^[[{]/.test(text) && typeof valueOf(workspace, field) === "object" ? "JSON" : "VARCHAR";
}

function fits(integer: string, bits: number): boolean {
  return integer.length <= bits && BigInt.asIntN(bits, BigInt(integer)) === BigInt(integer);
}

/** SQL that reads a column of text as its type. Only a placeholder becomes null. */
export function castTo(type: ColumnType | undefined, column: string): string {
  if (type === undefined || type === "VARCHAR") return column;
  return `cast(case when ${column} not in ('${PLACEHOLDERS.join("', '")}') then ${column} end as ${type})`;
}
