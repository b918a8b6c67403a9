import { expression } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { miss } from "../../language/reasons.js";
import { flag, index, text } from "../../language/types.js";
import { partition, partitionLast, split, splitAtSpace, splitLines } from "../../values/strings/split.js";
import { checkPlainText } from "./mistakes.js";
import { separator } from "./types.js";

export const strSplit = expression({
  name: "str_split",
  summary: "Cuts text into a list at each `sep`, or without one at runs of white space.",
  params: { value: text, sep: optional(separator, null), maxsplit: optional(index, -1) },
  returns: "list",
  check: ({ sep }, checker, call) => checkPlainText(sep, "regex_split", checker, call),
  examples: [
    { code: 'str_split(" GET  /cart ")', gives: '["GET", "/cart"]' },
    { code: 'str_split("k=a=b", "=", 1)', gives: '["k", "a=b"]' },
  ],
  remarks: ({ value, sep }) =>
    sep === null || value.includes(sep) ? [] : [miss("str_split does not find its separator, and gives one item")],
  run: ({ value, sep, maxsplit }) => (sep === null ? splitAtSpace(value, maxsplit) : split(value, sep, maxsplit)),
});

export const strSplitlines = expression({
  name: "str_splitlines",
  summary: "Cuts text into a list of its lines.",
  params: { value: text, keepends: optional(flag, false) },
  returns: "list",
  examples: [{ code: String.raw`str_splitlines("panic\r\nat main\n")`, gives: '["panic", "at main"]' }],
  run: ({ value, keepends }) => splitLines(value, keepends),
});

export const strPartition = expression({
  name: "str_partition",
  summary: "What is before the first separator, the separator, and what is after it.",
  params: { value: text, substr: separator },
  returns: "list",
  examples: [{ code: 'str_partition("/search?q=1", "?")', gives: '["/search", "?", "q=1"]' }],
  run: ({ value, substr }) => partition(value, substr),
});

export const strRpartition = expression({
  name: "str_rpartition",
  summary: "What is before the last separator, the separator, and what is after it.",
  params: { value: text, substr: separator },
  returns: "list",
  examples: [{ code: 'str_rpartition("[::1]:443", ":")', gives: '["[::1]", ":", "443"]' }],
  run: ({ value, substr }) => partitionLast(value, substr),
});
