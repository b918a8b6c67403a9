import { expression } from "../../language/declare.js";
import { oneOrMore, orNone, optional } from "../../language/parameter.js";
import { anything, index, numeric } from "../../language/types.js";
import {
  absolute,
  add,
  asNumeric,
  divide,
  floorDivide,
  modulo,
  multiply,
  negate,
  subtract,
} from "../../values/arithmetic.js";
import { RuleError } from "../../runtime/errors.js";
import { power } from "../../values/math/checked.js";
import { round } from "../../values/rounding.js";
import { isSequence, repeat } from "../../values/sequence.js";
import { Float, typeName, type Value } from "../../values/value.js";
import { checkProduct } from "./mistakes.js";
import { aboutQuotient, aboutTimeUnits } from "./reasons.js";

const operands = { value1: numeric, value2: numeric };

export const opSum = expression({
  name: "op_sum",
  summary: "Adds numbers. Text is read as a number.",
  params: { values: oneOrMore("value", numeric) },
  returns: "number",
  examples: [{ code: 'op_sum(v("sent"), v("received"))', record: { sent: "512", received: "64" }, gives: "576" }],
  run: ({ values }) => values.reduce(add, 0),
});

export const opSub = expression({
  name: "op_sub",
  summary: "The first number minus the second.",
  params: operands,
  returns: "number",
  examples: [{ code: 'op_sub("1700000000000000042", "1700000000000000000")', gives: "42" }],
  remarks: aboutTimeUnits,
  run: ({ value1, value2 }) => subtract(value1, value2),
});

export const opMul = expression({
  name: "op_mul",
  summary: "Multiplies numbers, or repeats text or a list.",
  details: "Text is repeated even where it holds digits: convert a field with `ct_int` or `ct_float` first.",
  params: { value1: anything, value2: anything },
  returns: ({ value1, value2 }) => (value1.kind === "number" && value2.kind === "number" ? "number" : undefined),
  check: ({ value1, value2 }, checker) => checkProduct([value1, value2], checker),
  examples: [
    { code: 'op_mul(ct_float(v("seconds")), 1000)', record: { seconds: "0.25" }, gives: "250.0" },
    { code: 'op_mul("*", 4)', gives: "****" },
  ],
  run: ({ value1, value2 }) => times(value1, value2),
});

export const opDivTrue = expression({
  name: "op_div_true",
  summary: "Divides. The result is always a float.",
  params: operands,
  returns: "number",
  examples: [{ code: "op_div_true(3072, 1024)", gives: "3.0" }],
  run: ({ value1, value2 }) => divide(value1, value2),
});

export const opDivFloor = expression({
  name: "op_div_floor",
  summary: "Divides, and rounds downwards.",
  params: operands,
  returns: "number",
  examples: [
    { code: 'op_div_floor(v("status"), 100)', record: { status: 404 }, gives: "4" },
    { code: "op_div_floor(-1, 60)", gives: "-1" },
  ],
  remarks: aboutQuotient,
  run: ({ value1, value2 }) => floorDivide(value1, value2),
});

export const opMod = expression({
  name: "op_mod",
  summary: "The remainder of a division, with the divisor's sign.",
  params: operands,
  returns: "number",
  examples: [{ code: "op_mod(-1, 24)", gives: "23" }],
  run: ({ value1, value2 }) => modulo(value1, value2),
});

export const opPow = expression({
  name: "op_pow",
  summary: "The first number to the power of the second. Integers stay exact.",
  params: operands,
  returns: "number",
  examples: [
    { code: "op_pow(2, 64)", gives: "18446744073709551616" },
    { code: "op_pow(10, -3)", gives: "0.001" },
  ],
  run: ({ value1, value2 }) => power(value1, value2),
});

export const opAbs = expression({
  name: "op_abs",
  summary: "The number without its sign.",
  params: { value: numeric },
  returns: "number",
  examples: [{ code: 'op_abs("-17")', gives: "17" }],
  run: ({ value }) => absolute(value),
});

export const opNeg = expression({
  name: "op_neg",
  summary: "The number with the opposite sign.",
  params: { value: numeric },
  returns: "number",
  examples: [{ code: "op_neg(1.5)", gives: "-1.5" }],
  run: ({ value }) => negate(value),
});

export const opRound = expression({
  name: "op_round",
  summary: "Rounds to `ndigits` places. A tie goes to the even digit.",
  details: "A float stays a float, unless `ndigits` is `None`. Negative places round to tens, hundreds and so on.",
  params: { value: numeric, ndigits: optional(orNone(index), 0) },
  returns: "number",
  examples: [
    { code: 'op_round("0.98765", 3)', gives: "0.988" },
    { code: "op_round(2.5, None)", gives: "2" },
    { code: "op_round(1850, -2)", gives: "1800" },
  ],
  run: ({ value, ndigits }) => round(value, ndigits),
});

/** Python's `*`. */
export function times(left: Value, right: Value): Value {
  const [leftNumber, rightNumber] = [asNumeric(left), asNumeric(right)];
  if (leftNumber !== undefined && rightNumber !== undefined) return multiply(leftNumber, rightNumber);
  const [repeated, count] = isSequence(left) ? [left, rightNumber] : [right, leftNumber];
  if (isSequence(repeated) && count !== undefined && !(count instanceof Float)) return repeat(repeated, Number(count));
  throw new RuleError(
    `cannot multiply ${typeName(left)} by ${typeName(right)}`,
    "ct_int and ct_float read text as a number",
  );
}
