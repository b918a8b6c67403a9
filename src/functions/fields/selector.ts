import type { Key } from "../../record/key.js";
import { compilePattern, type Pattern } from "../../values/regex/pattern.js";

const PATTERN_SYNTAX = /[\\^$.|?*+()[\]{}]/;

/** The fields that one argument of `e_drop_fields` and its kin means. */
export interface Selector {
  /** What the argument names when it is read plainly: a key, a dotted path or protocol data. */
  readonly key: Key;
  /** Selects top-level fields besides; undefined where that could only be the same field. */
  readonly pattern: Pattern | undefined;
}

export function selectorOf(key: Key, isRegex: boolean): Selector {
  return { key, pattern: isRegex && PATTERN_SYNTAX.test(key.name) ? compilePattern(key.name) : undefined };
}

export function selects({ key, pattern }: Selector, candidate: Key): boolean {
  return key.equals(candidate) || (pattern !== undefined && pattern.matchesWhole(candidate.name));
}
