import { expression } from "../../language/declare.js";
import { optional, type Parameter } from "../../language/parameter.js";
import { index, text } from "../../language/types.js";
import { count, endsWithAny, find, findLast, startsWithAny } from "../../values/strings/search.js";
import { checkPlainText, checkPositionAsCondition } from "./mistakes.js";
import { aboutPart, aboutPosition } from "./reasons.js";

const start = optional<number>(
  { type: index.type, convert: (value, context) => (value === null ? 0 : index.convert(value, context)) },
  0,
);
const end = optional(index, null);

const alternatives: Parameter<readonly string[]> = {
  type: "text, or a list of texts",
  convert: (value, context) => (Array.isArray(value) ? value : [value]).map((item) => text.convert(item, context)),
};

export const strCount = expression({
  name: "str_count",
  summary: "How often a part occurs, without overlaps, from `start` to before `end`.",
  params: { value: text, sub: text, start, end },
  returns: "number",
  examples: [{ code: 'str_count("/api/v2/orders", "/")', gives: "3" }],
  remarks: ({ value, sub }) => aboutPart("str_count", value, sub),
  run: ({ value, sub, start, end }) => count(value, sub, start, end),
});

export const strFind = expression({
  name: "str_find",
  summary: "The position where a part first occurs, or -1.",
  params: { value: text, str: text, begin: start, end },
  returns: "number",
  checkAsCondition: checkPositionAsCondition,
  examples: [{ code: 'str_find("a=1&b=2", "=", 2)', gives: "5" }],
  remarks: ({ value, str }) => aboutPosition(value, str),
  run: ({ value, str, begin, end }) => find(value, str, begin, end),
});

export const strRfind = expression({
  name: "str_rfind",
  summary: "The position where a part last occurs, or -1.",
  params: { value: text, substr: text, beg: start, end },
  returns: "number",
  checkAsCondition: checkPositionAsCondition,
  examples: [{ code: 'str_rfind("app.log.gz", ".")', gives: "7" }],
  run: ({ value, substr, beg, end }) => findLast(value, substr, beg, end),
});

export const strStartswith = expression({
  name: "str_startswith",
  summary: "Whether the text starts with the prefix, or with one of several.",
  params: { value: text, prefix: alternatives, start, end },
  returns: "bool",
  check: ({ prefix }, checker, call) => checkPlainText(prefix, "regex_match", checker, call),
  examples: [{ code: 'str_startswith(v("path"), "/admin")', record: { path: "/admin/users" }, gives: "true" }],
  run: ({ value, prefix, start, end }) => startsWithAny(value, prefix, start, end),
});

export const strEndswith = expression({
  name: "str_endswith",
  summary: "Whether the text ends with the suffix, or with one of several.",
  params: { value: text, suffix: alternatives, start, end },
  returns: "bool",
  check: ({ suffix }, checker, call) => checkPlainText(suffix, "regex_match", checker, call),
  examples: [{ code: 'str_endswith("logo.svg", (".png", ".svg"))', gives: "true" }],
  run: ({ value, suffix, start, end }) => endsWithAny(value, suffix, start, end),
});
