import { alias } from "../../language/alias.js";
import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { optional, perRecord } from "../../language/parameter.js";
import { index, regex, text } from "../../language/types.js";
import type { Pattern } from "../../values/regex/pattern.js";
import { limit, nthMatch, regexFindall, regexMatch } from "../regex/expressions.js";
import { checkJavaReplacement } from "../regex/mistakes.js";
import { parseReplacement } from "./java-templates.js";

const regexSelect = expression({
  name: "regex_select",
  summary: 'Group number `group` of match number `index`, or `""`.',
  details: "Matches count from 0. Group 0 is the whole match.",
  params: { data: text, regex, index: optional(index, 0), group: optional(index, 0) },
  returns: "text",
  examples: [{ code: String.raw`regex_select("dns 4, tls 31", "\w+ (\d+)", index=1, group=1)`, gives: "31" }],
  run: ({ data, regex, index, group }) => nthMatch(regex, data, index)?.[group] ?? "",
});

const regexSplit = expression({
  name: "regex_split",
  summary: "Cuts the text at the matches, into `limit` pieces at most. Empty pieces at the end are left out.",
  params: { data: text, regex, limit: optional(index, 100) },
  returns: "list",
  examples: [{ code: 'regex_split("eu, us;asia;", "[,;] *")', gives: '["eu", "us", "asia"]' }],
  run({ data, regex, limit }) {
    const pieces = piecesOf(data, regex, limit > 0 ? limit : Infinity);
    while (pieces.at(-1) === "") pieces.pop();
    return pieces;
  },
});

const regexReplace = expression({
  name: "regex_replace",
  summary: "Replaces the first `count` matches, or all of them.",
  details: "In the replacement, `$1` and `${name}` stand for groups, and a backslash makes the next character plain.",
  params: { data: perRecord(text), regex, replace: text, count: perRecord(limit) },
  returns: "text",
  check: ({ replace }, checker) => checkJavaReplacement(replace, checker),
  examples: [{ code: String.raw`regex_replace("call 5550142", "\d{3}(\d{4})", "***$1")`, gives: "call ***0142" }],
  prepare({ regex, replace }) {
    const template = parseReplacement(replace, regex);
    return ({ data, count }) => regex.replace(data, template, count);
  },
});

/** The text between the matches, without their groups. The last of `most` pieces takes the rest. */
export function piecesOf(source: string, separator: Pattern, most: number): string[] {
  const pieces = separator.split(source, most - 1) as string[];
  const stride = separator.groupCount + 1;
  return stride === 1 ? pieces : pieces.filter((_, position) => position % stride === 0);
}

export const regularExpressions: Family = {
  name: "Regular expressions",
  functions: [
    alias(regexMatch, {
      summary: "Whether the pattern matches all of the text, or with `full=False` is found in it.",
      params: { data: "value", regex: "pattern", full: { is: "full", default: true } },
      examples: [{ code: String.raw`regex_match("build 77", "\d+")`, gives: "false" }],
    }),
    regexSelect,
    alias(regexFindall, {
      details: regexFindall.details,
      params: { data: "value", regex: "pattern" },
      examples: [{ code: String.raw`regex_findall("ports 80, 443", regex="\d+")`, gives: '["80", "443"]' }],
    }),
    regexReplace,
    regexSplit,
  ],
};
