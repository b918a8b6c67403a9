import { checkWholeMatch } from "../../language/checks/patterns.js";
import { expression } from "../../language/declare.js";
import { optional, type Parameter, perRecord } from "../../language/parameter.js";
import { extentOfMatch, nearMiss, type Reason } from "../../language/reasons.js";
import { flag, index, regex, text, textOrSpan } from "../../language/types.js";
import { escapePattern, type Match, type Pattern } from "../../values/regex/pattern.js";
import { replaceInSpan } from "../../values/regex/span-replace.js";
import { toText } from "../../values/text.js";
import { tuple, type Value } from "../../values/value.js";
import { checkFlags, checkGroupNumber, checkReplacement } from "./mistakes.js";
import { aboutGroupForMatch, aboutMatches, aboutReplacement, aboutSelection, aboutSeparators } from "./reasons.js";

/** A count of matches, where 0 is all of them. */
export const limit: Parameter<number> = optional<number>(
  { ...index, convert: (value, context) => index.convert(value, context) || Infinity },
  0,
);

export const regexSelect = expression({
  name: "regex_select",
  summary: "Group number `gi` of match number `mi`, or `None`.",
  details:
    "Both count from 0, so `gi=0` is the first group; negative numbers count from the end. " +
    "A pattern without groups gives the whole match.",
  params: { value: text, pattern: regex, mi: optional(index, null), gi: optional(index, null) },
  returns: "text",
  check: ({ pattern, gi }, checker) => checkGroupNumber(pattern, gi, checker),
  examples: [
    { code: 'regex_select("took 35 ms, then 120 ms", r"\\d+", mi=1)', gives: "120" },
    { code: 'regex_select("shop/web:4.2", r"(\\w+):([\\d.]+)", gi=1)', gives: "4.2" },
  ],
  remarks: ({ value, pattern, mi, gi }) => aboutSelection(value, pattern, mi, gi),
  run({ value, pattern, mi, gi }) {
    const match = nthMatch(pattern, value, mi ?? 0);
    if (!match) return null;
    return pattern.groupCount === 0 ? match[0] : (match.slice(1).at(gi ?? 0) ?? null);
  },
});

export const regexFindall = expression({
  name: "regex_findall",
  summary: "All matches, as Python's `re.findall` lists them.",
  details: "With one group in the pattern the list holds that group; with several, a tuple of them for each match.",
  params: { value: text, pattern: regex },
  returns: "list",
  examples: [
    { code: 'regex_findall("ports 80, 443", r"\\d+")', gives: '["80", "443"]' },
    { code: 'regex_findall("a=1 b=2", r"(\\w)=(\\d)")', gives: '[["a", "1"], ["b", "2"]]' },
  ],
  remarks: ({ value, pattern }) => [
    ...aboutMatches("regex_findall", value, pattern),
    ...aboutGroupForMatch(value, pattern),
  ],
  run: ({ value, pattern }) => findAll(pattern, value),
});

export const regexMatch = expression({
  name: "regex_match",
  summary: "Whether the pattern is found in the text, or with `full=True` matches all of it.",
  params: { value: text, pattern: regex, full: optional(flag, false) },
  returns: "bool",
  check({ value, pattern, full }, checker) {
    checkWholeMatch(pattern, value.field, full, checker);
    checkFlags(pattern, full, checker);
  },
  examples: [
    { code: 'regex_match("build 77", r"\\d+")', gives: "true" },
    { code: 'regex_match("build 77", r"\\d+", full=True)', gives: "false" },
  ],
  remarks: ({ value, pattern, full }) => aboutExtent(value, pattern, full),
  run: ({ value, pattern, full }) => (full ? pattern.matchesWhole(value) : pattern.isFoundIn(value)),
});

/** A search may be taken for a match of the whole, and the reverse. */
function aboutExtent(value: string, pattern: Pattern, isFull: boolean): Reason[] {
  if (!pattern.isFoundIn(value)) return [];
  const isWhole = pattern.matchesWhole(value);
  if (isFull) return isWhole ? [] : [nearMiss("the pattern matches only a part of the text, which needs full=False")];
  if (/(?<![[\\])[$^]|\\[AZb]/.test(pattern.source)) return [];
  const symptom = extentOfMatch(
    value,
    isWhole,
    "the pattern is also found in a longer value; full=True matches the whole",
  );
  return symptom ? [{ text: `the pattern matches ${isWhole ? "all" : "a part"} of the text`, symptom }] : [];
}

export const regexReplace = expression({
  name: "regex_replace",
  summary: "Replaces the first `count` matches, or all of them, as Python's `re.sub` does.",
  details: "In the replacement, `\\1` and `\\g<name>` stand for groups, and `$` is a plain character.",
  params: { value: perRecord(textOrSpan), pattern: regex, replace: optional(text, ""), count: perRecord(limit) },
  givesSpan: true,
  returns: "text",
  check: ({ pattern, replace }, checker) => checkReplacement(pattern, replace, checker),
  examples: [{ code: 'regex_replace("call 5550142", r"\\d{3}(\\d{4})", r"***\\1")', gives: "call ***0142" }],
  remarks: ({ value, pattern }) => aboutReplacement(toText(value), pattern),
  prepare({ pattern, replace }) {
    const template = pattern.template(replace);
    return ({ value, count }) =>
      typeof value === "string"
        ? pattern.replace(value, template, count)
        : replaceInSpan(pattern, value, template, count);
  },
});

export const regexSplit = expression({
  name: "regex_split",
  summary: "Cuts the text at the first `maxsplit` matches, or at all of them, as Python's `re.split` does.",
  details: "The pattern's groups are listed between the pieces.",
  params: { value: text, pattern: regex, maxsplit: limit },
  returns: "list",
  examples: [{ code: 'regex_split("eu, us;asia", r"[,;] *")', gives: '["eu", "us", "asia"]' }],
  remarks: ({ value, pattern }) => aboutSeparators(value, pattern),
  run: ({ value, pattern, maxsplit }) => pattern.split(value, maxsplit),
});

export const strRegexEscape = expression({
  name: "str_regex_escape",
  summary: "A regular expression that matches just this text.",
  params: { value: text },
  returns: "text",
  examples: [{ code: 'str_regex_escape("v1.2+beta")', gives: "v1\\.2\\+beta" }],
  run: ({ value }) => escapePattern(value),
});

/** A negative `position` counts from the last match. */
export function nthMatch(pattern: Pattern, text: string, position: number): Match | undefined {
  if (position === 0) return pattern.search(text) ?? undefined;
  return pattern.matches(text, position < 0 ? Infinity : position + 1).at(position);
}

export function findAll(pattern: Pattern, text: string): Value[] {
  const { groupCount } = pattern;
  const matches = pattern.matches(text);
  if (groupCount <= 1) return matches.map((match) => match[groupCount] ?? "");
  return matches.map((match) => tuple(match.slice(1).map((group) => group ?? "")));
}
