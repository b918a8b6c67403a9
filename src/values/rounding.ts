import { divideHalfEven, type Numeric } from "./arithmetic.js";
import { RuleError } from "../runtime/errors.js";
import { bitLength, boundedInt, magnitude } from "./integers.js";
import { intFromFloat } from "./numbers.js";
import { Float, type Int } from "./value.js";

/** Decimal rounding as CPython does it: on the exact binary value, with a tie going to the even digit. */

/** No double has a digit other than zero beyond this many places, or as many significant digits. */
const MOST_PLACES = 1074;
const LARGEST_EXPONENT = 308;

/** Python's `round`. Without `places` the result is an integer. */
export function round(value: Numeric, places: number | null): Numeric {
  if (!(value instanceof Float)) return roundInteger(value, places ?? 0);
  const rounded = roundDouble(value.value, places ?? 0);
  return places === null ? intFromFloat(rounded) : new Float(rounded);
}

/** A finite `size` that is not negative, with `places` digits after the point. */
export function formatFixed(size: number, places: number): string {
  // `toFixed` is exact too, but rounds a tie upwards.
  const isTie = (size * 2 ** (places + 1)) % 2 === 1;
  if (size < 1e21 && places <= 100 && !isTie) return size.toFixed(places);
  const computed = Math.min(places, MOST_PLACES);
  const digits = String(scaled(size, computed)).padStart(computed + 1, "0");
  if (places === 0) return digits;
  return `${digits.slice(0, -computed)}.${digits.slice(-computed).padEnd(places, "0")}`;
}

/** The first `count` digits of a finite `size` that is not negative, and the power of ten of the first. */
export function significantDigits(size: number, count: number): { digits: string; exponent: number } {
  if (size === 0) return { digits: "0".repeat(count), exponent: 0 };
  const computed = Math.min(count, MOST_PLACES);
  for (let exponent = Math.floor(Math.log10(size)) - 1; ; exponent++) {
    const digits = String(scaled(size, computed - 1 - exponent));
    if (digits.length === computed) return { digits: digits.padEnd(count, "0"), exponent };
  }
}

function roundInteger(value: Int, places: number): Int {
  if (places >= 0) return value;
  const size = magnitude(BigInt(value));
  if (-places > bitLength(size)) return 0;
  const unit = 10n ** BigInt(-places);
  return boundedInt(divideHalfEven(size, unit) * (value < 0 ? -unit : unit));
}

function roundDouble(value: number, places: number): number {
  if (!Number.isFinite(value) || value === 0 || places > MOST_PLACES) return value;
  if (-places > LARGEST_EXPONENT) return 0 * value;
  const size = Math.abs(value);
  const rounded = Number(places >= 0 ? formatFixed(size, places) : `${scaled(size, places)}e${-places}`);
  if (rounded === Infinity) throw new RuleError("the result is too large for a float");
  return value < 0 ? -rounded : rounded;
}

/** The nearest integer to `size` times ten to the power of `places`. */
function scaled(size: number, places: number): bigint {
  let doublings = 0;
  for (; !Number.isInteger(size); doublings++) size *= 2;
  const [numerator, denominator] = [BigInt(size), 1n << BigInt(doublings)];
  const power = 10n ** BigInt(Math.abs(places));
  return places < 0 ? divideHalfEven(numerator, denominator * power) : divideHalfEven(numerator * power, denominator);
}
