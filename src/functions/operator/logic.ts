import { expression, expressionMacro } from "../../language/declare.js";
import { oneOrMore } from "../../language/parameter.js";
import { choice, constant, firstOtherThan } from "../../language/plan.js";
import { anything, flag } from "../../language/types.js";
import { equals } from "../../values/compare.js";
import { checkComparison } from "./mistakes.js";

export const opIf = expressionMacro({
  name: "op_if",
  summary: "One of two values, by a condition. The other is not computed.",
  params: { condition: flag, when_true: anything, when_false: anything },
  returns: ({ when_true, when_false }) => [when_true, when_false],
  examples: [{ code: 'op_if(e_has("bytes"), ct_int(v("bytes")), 0)', record: {}, gives: "0" }],
  expand: ({ condition, when_true, when_false }) => choice(condition, when_true, when_false),
});

export const opIfnull = expressionMacro({
  name: "op_ifnull",
  summary: "The first value that is not `None`. Those after it are not computed.",
  params: { values: oneOrMore("value", anything) },
  returns: ({ values }) => values,
  examples: [{ code: 'op_ifnull(v("host"), v("node"), "unknown")', record: { node: "n4" }, gives: "n4" }],
  expand: ({ values }) => firstOtherThan(null, values),
});

export const opCoalesce = expressionMacro({
  name: "op_coalesce",
  summary: "Another name for `op_ifnull`.",
  params: { values: oneOrMore("value", anything) },
  returns: ({ values }) => values,
  examples: [{ code: 'op_coalesce(v("note"), "none given")', record: { note: "" }, gives: "" }],
  expand: ({ values }) => firstOtherThan(null, values),
});

export const opNullif = expression({
  name: "op_nullif",
  summary: "`None` where the values are equal, else the first.",
  params: { value1: anything, value2: anything },
  returns: ({ value1 }) => [value1],
  check: ({ value1, value2 }, checker, call) => checkComparison("==", value1, value2, checker, call),
  examples: [{ code: 'op_nullif(v("referrer"), "-")', record: { referrer: "-" }, gives: null }],
  run: ({ value1, value2 }) => (equals(value1, value2) ? null : value1),
});

export const opAnd = expressionMacro({
  name: "op_and",
  summary: "Whether all values are true. Stops at the first that is not.",
  params: { values: oneOrMore("value", flag) },
  returns: "bool",
  tests: ({ values }) => ({ kind: "and", operands: values.map(({ test }) => test) }),
  examples: [{ code: 'op_and(e_has("ms"), ct_int(v("ms")) > 100)', record: {}, gives: "false" }],
  expand: ({ values }) => firstOtherThan(true, values),
});

export const opNot = expressionMacro({
  name: "op_not",
  summary: "Whether the value is false.",
  details: "`None`, `False`, zero and anything empty are false, and so are the strings `false` and `none` in any case.",
  params: { value: flag },
  returns: "bool",
  tests: ({ value }) => ({ kind: "not", operands: [value.test] }),
  examples: [{ code: 'op_not(v("cached"))', record: { cached: "FALSE" }, gives: "true" }],
  expand: ({ value }) => choice(value, constant(false), constant(true)),
});

export const opOr = expressionMacro({
  name: "op_or",
  summary: "Whether any value is true. Stops at the first that is.",
  params: { values: oneOrMore("value", flag) },
  returns: "bool",
  tests: ({ values }) => ({ kind: "or", operands: values.map(({ test }) => test) }),
  examples: [{ code: 'op_or(v("error"), v("panic"))', record: { panic: "nil map" }, gives: "true" }],
  expand: ({ values }) => firstOtherThan(false, values),
});
