import { parsePattern } from "../../values/regex/parser.js";
import { expandGrok } from "./grok-expansion.js";
import { PRODUCT_FAMILIES } from "./grok-library.js";
import { GENERAL_FAMILIES } from "./grok-patterns.js";

export interface PatternEntry {
  readonly name: string;
  /** What `e_regex` writes for `%{NAME}`. */
  readonly fields: readonly string[];
}

/** The built-in patterns by family, for `loglathe functions --grok` and the manual. */
export function grokCatalogue(): Map<string, PatternEntry[]> {
  const families = Object.entries({ ...GENERAL_FAMILIES, ...PRODUCT_FAMILIES });
  return new Map(families.map(([family, table]) => [family, Object.keys(table()).map(entryOf)]));
}

function entryOf(name: string): PatternEntry {
  return { name, fields: [...parsePattern(expandGrok(`%{${name}}`, false, new Map())).names.keys()] };
}
