import type { Declaration, Example } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { numeric } from "../../language/types.js";
import { type Numeric, toDouble } from "../../values/arithmetic.js";
import { applyChecked, logarithm, logarithmInBase } from "../../values/math/checked.js";
import { exp, hypot, log10 } from "../../values/math/powers.js";
import { acos, asin, atan, atan2, cos, sin, tan } from "../../values/math/trigonometry.js";
import { intFromFloat } from "../../values/numbers.js";
import { Float } from "../../values/value.js";

type Computation = (value: Numeric) => Numeric;

function unary(name: string, summary: string, compute: Computation, example: Example): Declaration {
  return expression({
    name,
    summary,
    params: { value: numeric },
    returns: "number",
    examples: [example],
    run: ({ value }) => compute(value),
  });
}

function real(compute: (x: number) => number): Computation {
  return (value) => applyChecked(compute, value);
}

function whole(round: (x: number) => number): Computation {
  return (value) => (value instanceof Float ? intFromFloat(round(value.value)) : value);
}

function scaledBy(factor: number): Computation {
  return (value) => new Float(toDouble(value) * factor);
}

export const mathFunctions = [
  unary("mat_ceil", "Rounds upwards to an integer.", whole(Math.ceil), { code: 'mat_ceil("0.02")', gives: "1" }),
  unary("mat_floor", "Rounds downwards to an integer.", whole(Math.floor), { code: "mat_floor(-0.5)", gives: "-1" }),
  unary("mat_fabs", "The number without its sign, as a float.", real(Math.abs), { code: "mat_fabs(-3)", gives: "3.0" }),
  unary("mat_sqrt", "The square root.", real(Math.sqrt), { code: "mat_sqrt(6.25)", gives: "2.5" }),
  unary("mat_exp", "e to the power of the number.", real(exp), { code: "mat_exp(2)", gives: "7.38905609893065" }),
  expression({
    name: "mat_log",
    summary: "The logarithm to a base. `MATH_E` gives the natural one.",
    params: { value: numeric, base: numeric },
    returns: "number",
    examples: [{ code: "mat_log(8, 2)", gives: "3.0" }],
    run: ({ value, base }) => logarithmInBase(value, base),
  }),
  unary("mat_log10", "The logarithm to the base 10.", (value) => new Float(logarithm(value, log10)), {
    code: "mat_log10(1000)",
    gives: "3.0",
  }),
  unary("mat_degrees", "Radians as degrees.", scaledBy(180 / Math.PI), {
    code: "mat_degrees(MATH_PI)",
    gives: "180.0",
  }),
  unary("mat_radians", "Degrees as radians.", scaledBy(Math.PI / 180), {
    code: "mat_radians(90)",
    gives: "1.5707963267948966",
  }),
  unary("mat_sin", "The sine of an angle in radians.", real(sin), { code: "mat_sin(1)", gives: "0.8414709848078965" }),
  unary("mat_cos", "The cosine of an angle in radians.", real(cos), { code: "mat_cos(MATH_PI)", gives: "-1.0" }),
  unary("mat_tan", "The tangent of an angle in radians.", real(tan), {
    code: "mat_tan(2)",
    gives: "-2.185039863261519",
  }),
  unary("mat_asin", "The arc sine, in radians.", real(asin), { code: "mat_asin(0.5)", gives: "0.5235987755982989" }),
  unary("mat_acos", "The arc cosine, in radians.", real(acos), { code: "mat_acos(-1)", gives: "3.141592653589793" }),
  unary("mat_atan", "The arc tangent, in radians.", real(atan), { code: "mat_atan(2)", gives: "1.1071487177940904" }),
  unary("mat_atanh", "The inverse hyperbolic tangent.", real(atanh), {
    code: "mat_atanh(0.25)",
    gives: "0.25541281188299536",
  }),
  expression({
    name: "mat_atan2",
    summary: "The angle, in radians, of the point whose y is the first number and whose x is the second.",
    params: { value1: numeric, value2: numeric },
    returns: "number",
    examples: [{ code: "mat_atan2(0, -1)", gives: "3.141592653589793" }],
    run: ({ value1, value2 }) => applyChecked(atan2, value1, value2),
  }),
  expression({
    name: "mat_hypot",
    summary: "The distance of a point from the origin.",
    params: { value1: numeric, value2: numeric },
    returns: "number",
    examples: [{ code: "mat_hypot(5, 12)", gives: "13.0" }],
    run: ({ value1, value2 }) => new Float(hypot(toDouble(value1), toDouble(value2))),
  }),
];

/** The poles are outside the domain, not an overflow. */
function atanh(x: number): number {
  return Math.abs(x) === 1 ? NaN : Math.atanh(x);
}
