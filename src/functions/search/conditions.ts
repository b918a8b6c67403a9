import { checkWholeMatch } from "../../language/checks/patterns.js";
import { reader } from "../../language/declare.js";
import { optional, pairs } from "../../language/parameter.js";
import { fieldName, flag, regex } from "../../language/types.js";
import type { Key } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import type { Pattern } from "../../values/regex/pattern.js";
import { fieldsOfQuery, testOfQuery } from "./mistakes.js";
import { query } from "./predicate.js";
import { explainMatch, explainMatches, explainQuery } from "./reasons.js";

export const eSearch = reader({
  name: "e_search",
  summary: "Whether the record satisfies a query string.",
  details:
    "`text` is looked for in every field and `field: text` in one; `field == text` must match all of it. " +
    'In text, `*` is any run of characters and `?` is one. `field ~= "regex"` searches with a regular expression. ' +
    "`<`, `<=`, `=`, `>=`, `>` and `field: [1, 9]` compare numbers. Terms combine with `not`, `and`, `or` and " +
    "parentheses; side by side they mean `or`. Letter case counts, and a test of a missing field is false.",
  params: { querystring: query },
  returns: "bool",
  effects: ({ querystring }) => fieldsOfQuery(querystring),
  tests: ({ querystring }) => testOfQuery(querystring),
  examples: [
    {
      code: "e_search('status >= 500 and not path == /health*')",
      record: { status: 503, path: "/pay" },
      gives: "true",
    },
    { code: "e_search('level: (warn or error)')", record: { level: "info", text: "no error" }, gives: "false" },
    { code: "e_search('\"timed out\"')", record: { cause: "upstream timed out" }, gives: "true" },
  ],
  explain: ({ querystring }) => explainQuery(querystring.source),
  prepare: ({ querystring }) => querystring,
});

const full = optional(flag, true);
const PAIRS = { tests: pairs(["key", fieldName], ["regular_expression", regex]), full };

export const eMatch = reader({
  name: "e_match",
  summary: "Whether a regular expression matches all of a field, or with `full=False` a part of it.",
  params: { key: fieldName, regular_expression: regex, full },
  returns: "bool",
  effects: ({ key }) => ({ reads: key }),
  check: ({ key, regular_expression: pattern, full }, checker) => checkWholeMatch(pattern, key.text, full, checker),
  examples: [
    { code: 'e_match("status", r"5\\d\\d")', record: { status: 502 }, gives: "true" },
    { code: 'e_match("agent", "(?i)bot", full=False)', record: { agent: "PingBot/2" }, gives: "true" },
  ],
  explain: ({ key, regular_expression: pattern, full }) => explainMatch(key, pattern, full),
  run: (record, { key, regular_expression: pattern, full }) => fieldMatches(record, key, pattern, full),
});

export const eMatchAll = reader({
  name: "e_match_all",
  summary: "Whether each of the fields matches its regular expression.",
  params: PAIRS,
  returns: "bool",
  effects: ({ tests }) => ({ reads: tests.map(([key]) => key) }),
  check: ({ tests, full }, checker) =>
    tests.forEach(([key, pattern]) => checkWholeMatch(pattern, key.text, full, checker)),
  examples: [{ code: 'e_match_all("verb", "PUT|POST", "code", "2..")', record: { verb: "PUT" }, gives: "false" }],
  explain: ({ tests, full }) => explainMatches(tests, full, false),
  run(record, { tests, full }) {
    for (const [key, pattern] of tests) if (!fieldMatches(record, key, pattern, full)) return false;
    return true;
  },
});

export const eMatchAny = reader({
  name: "e_match_any",
  summary: "Whether one of the fields, at least, matches its regular expression.",
  params: PAIRS,
  returns: "bool",
  effects: ({ tests }) => ({ reads: tests.map(([key]) => key) }),
  check: ({ tests, full }, checker) =>
    tests.forEach(([key, pattern]) => checkWholeMatch(pattern, key.text, full, checker)),
  examples: [{ code: 'e_match_any("verb", "PUT|POST", "code", "2..")', record: { verb: "PUT" }, gives: "true" }],
  explain: ({ tests, full }) => explainMatches(tests, full, true),
  run(record, { tests, full }) {
    for (const [key, pattern] of tests) if (fieldMatches(record, key, pattern, full)) return true;
    return false;
  },
});

export function fieldMatches(record: LogRecord, key: Key, pattern: Pattern, isFull: boolean): boolean {
  const text = record.text(key);
  return text !== null && (isFull ? pattern.matchesWhole(text) : pattern.isFoundIn(text));
}
