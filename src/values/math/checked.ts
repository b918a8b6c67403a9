import { nearestDouble, type Numeric, toDouble } from "../arithmetic.js";
import { RuleError } from "../../runtime/errors.js";
import { bitLength, boundedInt, checkBits, magnitude } from "../integers.js";
import { formatFloat } from "../numbers.js";
import { Float, type Int, isInt } from "../value.js";
import { log, pow } from "./powers.js";

/** Python's `math` and `**`, which raise an error where C gives NaN or an infinity. */

export function applyChecked(compute: (x: number, y: number) => number, first: Numeric, second: Numeric = 0): Float {
  const [x, y] = [toDouble(first), toDouble(second)];
  const result = compute(x, y);
  if (Number.isNaN(result) && !Number.isNaN(x) && !Number.isNaN(y)) throw outsideDomain(x);
  if (Math.abs(result) === Infinity && Number.isFinite(x) && Number.isFinite(y)) {
    throw new RuleError("the result is too large for a float");
  }
  return new Float(result);
}

export function power(base: Numeric, exponent: Numeric): Numeric {
  if (isInt(base) && isInt(exponent) && exponent >= 0) return integerPower(base, exponent);
  const [x, y] = [toDouble(base), toDouble(exponent)];
  if (x === 0 && y < 0 && y !== -Infinity) throw new RuleError("zero has no negative power");
  if (x < 0 && Number.isFinite(x) && Number.isFinite(y) && !Number.isInteger(y)) {
    throw new RuleError("a negative number has no real fractional power");
  }
  return applyChecked(pow, base, exponent);
}

/** Takes an integer that is too large for a float, too. */
export function logarithm(value: Numeric, compute = log): number {
  const size = value instanceof Float ? value.value : Number(value);
  if (size <= 0) throw outsideDomain(size);
  if (typeof value !== "bigint" || size !== Infinity) return compute(size);
  const bits = bitLength(value);
  return compute(nearestDouble(value, 1n << BigInt(bits))) + compute(2) * bits;
}

export function logarithmInBase(value: Numeric, base: Numeric): Float {
  const [dividend, divisor] = [logarithm(value), logarithm(base)];
  if (divisor === 0) throw new RuleError("there is no logarithm to the base 1");
  return new Float(dividend / divisor);
}

function integerPower(base: Int, exponent: Int): Int {
  if (exponent === 0) return 1;
  const size = magnitude(BigInt(base));
  if (size <= 1n) return BigInt(exponent) % 2n === 0n ? Number(size) : base;
  checkBits((bitLength(size) - 1) * Number(exponent));
  return boundedInt(BigInt(base) ** BigInt(exponent));
}

function outsideDomain(value: number): RuleError {
  return new RuleError(`${formatFloat(value)} is outside the function's domain`);
}
