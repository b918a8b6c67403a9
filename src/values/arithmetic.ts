import { RuleError } from "../runtime/errors.js";
import { bitLength, boundedInt, checkBits, magnitude } from "./integers.js";
import { intFromBigInt } from "./numbers.js";
import { Float, type Int, isInt, type Value } from "./value.js";

/** Python's arithmetic. Safe integers stay doubles for as long as the result is exact; `+ 0` turns -0 into 0. */

export type Numeric = Int | Float;

/** The number that a value is, a bool included; undefined for anything else. */
export function asNumeric(value: Value): Numeric | undefined {
  if (isInt(value) || value instanceof Float) return value;
  return typeof value === "boolean" ? Number(value) : undefined;
}

/** Python's `float` of a number. */
export function toDouble(value: Numeric): number {
  if (typeof value === "number") return value;
  if (value instanceof Float) return value.value;
  const double = Number(value);
  if (!Number.isFinite(double)) throw new RuleError("the integer is too large for a float");
  return double;
}

export function add(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left + right)) return left + right;
  if (left instanceof Float || right instanceof Float) return new Float(toDouble(left) + toDouble(right));
  return boundedInt(BigInt(left) + BigInt(right));
}

export function subtract(left: Numeric, right: Numeric): Numeric {
  if (left instanceof Float || right instanceof Float) return new Float(toDouble(left) - toDouble(right));
  return add(left, negate(right));
}

export function negate(value: Numeric): Numeric {
  if (value instanceof Float) return new Float(-value.value);
  return typeof value === "number" ? 0 - value : -value;
}

export function absolute(value: Numeric): Numeric {
  if (value instanceof Float) return new Float(Math.abs(value.value));
  return value < 0 ? -value : value;
}

export function multiply(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left * right)) {
    return left * right + 0;
  }
  if (left instanceof Float || right instanceof Float) return new Float(toDouble(left) * toDouble(right));
  checkBits(bitLength(BigInt(left)) + bitLength(BigInt(right)) - 1);
  return boundedInt(BigInt(left) * BigInt(right));
}

/** Python's `/`. */
export function divide(dividend: Numeric, divisor: Numeric): Float {
  checkDivisor(divisor);
  const isHuge = typeof dividend === "bigint" || typeof divisor === "bigint";
  if (!isHuge || !isInt(dividend) || !isInt(divisor)) return new Float(toDouble(dividend) / toDouble(divisor));
  const quotient = nearestDouble(magnitude(BigInt(dividend)), magnitude(BigInt(divisor)));
  if (quotient === Infinity) throw new RuleError("the quotient is too large for a float");
  return new Float(dividend < 0 === divisor < 0 ? quotient : -quotient);
}

/** Python's `//`. */
export function floorDivide(dividend: Numeric, divisor: Numeric): Numeric {
  checkDivisor(divisor);
  if (typeof dividend === "number" && typeof divisor === "number") return floorQuotient(dividend, divisor) + 0;
  if (!isInt(dividend) || !isInt(divisor)) return new Float(floorQuotient(toDouble(dividend), toDouble(divisor)));
  return intFromBigInt((BigInt(dividend) - bigRemainder(BigInt(dividend), BigInt(divisor))) / BigInt(divisor));
}

/** Python's `%`: the result has the divisor's sign. */
export function modulo(dividend: Numeric, divisor: Numeric): Numeric {
  checkDivisor(divisor);
  if (typeof dividend === "number" && typeof divisor === "number") return remainder(dividend, divisor) + 0;
  if (!isInt(dividend) || !isInt(divisor)) return new Float(remainder(toDouble(dividend), toDouble(divisor)));
  return intFromBigInt(bigRemainder(BigInt(dividend), BigInt(divisor)));
}

/** The nearest integer to a fraction that is not negative; a tie goes to the even one. */
export function divideHalfEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const twiceRest = (numerator - quotient * denominator) * 2n;
  return twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** Rounds once, where converting both sides first would round three times. */
export function nearestDouble(numerator: bigint, denominator: bigint): number {
  const scaledBy = (exponent: number): [bigint, bigint] => {
    const shift = BigInt(Math.abs(exponent));
    return exponent < 0 ? [numerator << shift, denominator] : [numerator, denominator << shift];
  };
  const estimate = bitLength(numerator) - bitLength(denominator);
  const [top, bottom] = scaledBy(estimate);
  const lastPlace = Math.max(estimate - (top < bottom ? 53 : 52), -1074);
  return timesPowerOfTwo(Number(divideHalfEven(...scaledBy(lastPlace))), lastPlace);
}

/** C's `ldexp`. In two steps, since the power alone may be out of range where the product is not. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  const half = Math.trunc(exponent / 2);
  return value * 2 ** half * 2 ** (exponent - half);
}

function checkDivisor(divisor: Numeric): void {
  if ((divisor instanceof Float ? divisor.value : divisor) === 0) throw new RuleError("division by zero");
}

function floorQuotient(dividend: number, divisor: number): number {
  const rest = dividend % divisor;
  const quotient = (dividend - rest) / divisor - (rest !== 0 && rest < 0 !== divisor < 0 ? 1 : 0);
  if (quotient === 0) return 0 * Math.sign(dividend / divisor);
  const floor = Math.floor(quotient);
  return quotient - floor > 0.5 ? floor + 1 : floor;
}

function remainder(dividend: number, divisor: number): number {
  const rest = dividend % divisor;
  if (rest === 0) return 0 * Math.sign(divisor);
  return rest < 0 === divisor < 0 ? rest : rest + divisor;
}

function bigRemainder(dividend: bigint, divisor: bigint): bigint {
  return ((dividend % divisor) + divisor) % divisor;
}
