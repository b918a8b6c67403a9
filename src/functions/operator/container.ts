import { expression, expressionMacro } from "../../language/declare.js";
import { oneOrMore, optional, type Parameter } from "../../language/parameter.js";
import { constant } from "../../language/plan.js";
import { anything, index, mismatch } from "../../language/types.js";
import { add, asNumeric } from "../../values/arithmetic.js";
import { dictOf } from "../../values/dict.js";
import { RuleError } from "../../runtime/errors.js";
import { concatenate, contains, isSequence, itemAt, lengthOf, type Sequence, slice } from "../../values/sequence.js";
import { type Dict, isDict, typeName, type Value } from "../../values/value.js";
import { checkSum } from "../arithmetic/mistakes.js";
import { checkMembership, checkSlice } from "./mistakes.js";
import { aboutLength, aboutListAsText, aboutMembership, aboutSlice } from "./reasons.js";

const sequence: Parameter<Sequence> = {
  type: "text, bytes or list",
  convert: (value) => (isSequence(value) ? value : mismatch("text or a list", value)),
};

const container: Parameter<Sequence | Dict> = {
  type: "text, bytes, list or dict",
  convert: (value) => (isSequence(value) || isDict(value) ? value : mismatch("text, a list or a dict", value)),
};

const bound = optional(index, null);

export const opLen = expression({
  name: "op_len",
  summary: "How many characters, bytes, items or keys the value has.",
  params: { value: container },
  returns: "number",
  examples: [{ code: 'op_len("ok 👍")', gives: "4" }],
  remarks: ({ value }) => aboutLength(value),
  run: ({ value }) => lengthOf(value),
});

export const opIn = expression({
  name: "op_in",
  summary: "Whether text has the element as a part, a list as an item, or a dict as a key.",
  params: { container, element: anything },
  returns: "bool",
  check: ({ container, element }, checker) => checkMembership(container, element, checker),
  examples: [{ code: 'op_in(["PUT", "POST"], v("method"))', record: { method: "PUT" }, gives: "true" }],
  remarks: ({ container, element }) => aboutMembership(container, element),
  run: ({ container, element }) => contains(container, element),
});

export const opNotIn = expression({
  name: "op_not_in",
  summary: "The opposite of `op_in`.",
  params: { container, element: anything },
  returns: "bool",
  check: ({ container, element }, checker) => checkMembership(container, element, checker),
  examples: [{ code: 'op_not_in(v("path"), "/health")', record: { path: "/healthz" }, gives: "false" }],
  remarks: ({ container, element }) => aboutMembership(container, element),
  run: ({ container, element }) => !contains(container, element),
});

export const opSlice = expressionMacro({
  name: "op_slice",
  summary: "A part of text or of a list, as Python's `value[start:end:step]`.",
  details: 'A single unnamed bound is the end, so `op_slice("abcd", 2)` is `"ab"`.',
  params: { value: sequence, start: bound, end: bound, step: bound },
  returns: ({ value }) => [value],
  check: ({ start }, checker, call) => checkSlice(start, checker, call),
  examples: [
    { code: 'op_slice("9f86d081", 4)', gives: "9f86" },
    { code: 'op_slice("9f86d081", -3, None)', gives: "081" },
    { code: "op_slice([1, 2, 3], step=-1)", gives: "[3, 2, 1]" },
  ],
  remarks: ({ value, start, end, step }) => (step === null ? aboutSlice(value, start, end) : []),
  expand({ value, start, end, step }, { call, folder, site }) {
    const isLoneBound = call.positional.length === 2 && call.keywords.length === 0;
    return folder.call(constant(slice), [value, ...(isLoneBound ? [end, start] : [start, end]), step], site);
  },
});

export const opIndex = expression({
  name: "op_index",
  summary: "The character or item at an index. A negative one counts from the end.",
  params: { value: sequence, index },
  examples: [{ code: 'op_index(["usr", "bin", "env"], -1)', gives: "env" }],
  remarks: ({ value }) => aboutListAsText(value, "op_index gives a character"),
  run: ({ value, index }) => itemAt(value, index),
});

export const opAdd = expression({
  name: "op_add",
  summary: "Adds numbers, joins text or lists, or merges dicts.",
  details: "Text is joined even where it holds digits; `op_sum` reads it as numbers.",
  params: { values: oneOrMore("value", anything) },
  returns: ({ values }) => values,
  check: ({ values }, checker, call) => checkSum(values, checker, call),
  examples: [
    { code: "op_add(40, 2.0)", gives: "42.0" },
    { code: 'op_add(v("host"), ":", v("port"))', record: { host: "db", port: 5432 }, gives: "db:5432" },
  ],
  run: ({ values }) => values.reduce(plus),
});

/** Python's `+`, and a merge of two dicts. */
export function plus(left: Value, right: Value): Value {
  const joined = isSequence(left) && isSequence(right) ? concatenate(left, right) : undefined;
  if (joined !== undefined) return joined;
  const [leftNumber, rightNumber] = [asNumeric(left), asNumeric(right)];
  if (leftNumber !== undefined && rightNumber !== undefined) return add(leftNumber, rightNumber);
  if (isDict(left) && isDict(right)) return dictOf([...left, ...right]);
  throw new RuleError(
    `cannot add ${typeName(left)} and ${typeName(right)}`,
    "op_sum adds text as numbers, and str_format joins anything",
  );
}
