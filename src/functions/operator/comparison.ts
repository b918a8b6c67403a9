import type { Declaration, Example } from "../../language/declaration.js";
import { expression, expressionMacro } from "../../language/declare.js";
import { COMPARISONS } from "../../language/operators.js";
import { oneOrMore } from "../../language/parameter.js";
import { constant } from "../../language/plan.js";
import type { Comparison } from "../../language/syntax/tree.js";
import { anything } from "../../language/types.js";
import { compare } from "../../values/compare.js";
import { checkComparison, checkTextOrder, equalityOf } from "./mistakes.js";
import { aboutOrder } from "./reasons.js";

const TEXT_IS_TEXT = 'Text compares as text, so `"9"` is greater than `"10"`: convert a field with `ct_int` first.';

function comparison(operator: Comparison, relation: string, example: Example): Declaration {
  const { functionName, test } = COMPARISONS[operator];
  const isEquality = operator === "==" || operator === "!=";
  return expressionMacro({
    name: functionName,
    summary: `Whether the first value is ${relation} the second, as \`${operator}\`.`,
    details: isEquality ? "Text never equals a number." : TEXT_IS_TEXT,
    params: { value1: anything, value2: anything },
    returns: "bool",
    tests: ({ value1, value2 }) => equalityOf(operator, value1, value2),
    check: ({ value1, value2 }, checker, call) => checkComparison(operator, value1, value2, checker, call),
    examples: [example],
    remarks: isEquality ? undefined : ({ value1, value2 }) => aboutOrder([value1, value2]),
    expand: ({ value1, value2 }, { folder, site }) => folder.call(constant(test), [value1, value2], site),
  });
}

export const comparisons = [
  comparison("==", "equal to", { code: 'op_eq(v("status"), "200")', record: { status: 200 }, gives: "true" }),
  comparison("!=", "different from", { code: 'op_ne(v("env"), "prod")', record: {}, gives: "true" }),
  comparison(">", "greater than", { code: 'op_gt(ct_int(v("ms")), 500)', record: { ms: "1200" }, gives: "true" }),
  comparison(">=", "at least", { code: "op_ge(2.0, 2)", gives: "true" }),
  comparison("<", "less than", { code: 'op_lt("2031-01-09", "2031-02-01")', gives: "true" }),
  comparison("<=", "at most", { code: "op_le([1, 10], [1, 9])", gives: "false" }),
];

export const opMax = expression({
  name: "op_max",
  summary: "The greatest of the values.",
  details: TEXT_IS_TEXT,
  params: { values: oneOrMore("value", anything) },
  returns: ({ values }) => values,
  check: ({ values }, checker) => checkTextOrder(values, checker),
  examples: [{ code: 'op_max(ct_int(v("left")), 0)', record: { left: "-3" }, gives: "0" }],
  remarks: ({ values }) => aboutOrder(values),
  run: ({ values }) => values.reduce((greatest, value) => (compare(value, greatest) > 0 ? value : greatest)),
});

export const opMin = expression({
  name: "op_min",
  summary: "The least of the values.",
  details: TEXT_IS_TEXT,
  params: { values: oneOrMore("value", anything) },
  returns: ({ values }) => values,
  check: ({ values }, checker) => checkTextOrder(values, checker),
  examples: [{ code: "op_min(3, 2.5, 7)", gives: "2.5" }],
  remarks: ({ values }) => aboutOrder(values),
  run: ({ values }) => values.reduce((least, value) => (compare(value, least) < 0 ? value : least)),
});
