import { timesPowerOfTwo } from "../arithmetic.js";
import { lazy } from "../../runtime/lazy.js";
import { inverseFactorials, ONE, polynomial, Wide } from "./wide.js";

/** Exponentials and logarithms, rounded to the nearest double. `Math` answers for zeros, infinities and NaN. */

const LN2 = new Wide(Math.LN2, 2.3190468138462996e-17);
const LOG10_OF_2 = new Wide(0.30102999566361177, 3.694239077158931e-13);

const exponentialSeries = lazy(() => inverseFactorials(19));
const logarithmSeries = lazy(() => Array.from({ length: 16 }, (_, term) => new Wide(2).over(new Wide(2 * term + 1))));

export function exp(x: number): number {
  return isOrdinary(Math.exp(x)) ? wideExp(new Wide(x)) : Math.exp(x);
}

export function log(x: number): number {
  return isOrdinary(x) && x > 0 ? wideLog(x).high : Math.log(x);
}

/** Not the nearest double, but the sum that C libraries round: the binary exponent's share, and the rest. */
export function log10(x: number): number {
  if (!isOrdinary(x) || x < 0) return Math.log10(x);
  const exponent = binaryExponent(x) + (x < 1 ? 1 : 0);
  return exponent * LOG10_OF_2.low + Math.LOG10E * log(timesPowerOfTwo(x, -exponent)) + exponent * LOG10_OF_2.high;
}

export function pow(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const estimate = base ** exponent;
  if (!isOrdinary(estimate) || exponent === 0 || base === -1) return estimate;
  return Math.sign(estimate) * wideExp(wideLog(Math.abs(base)).times(new Wide(exponent)));
}

export function hypot(x: number, y: number): number {
  if (!isOrdinary(x) || !isOrdinary(y)) return Math.hypot(x, y);
  const exponent = binaryExponent(Math.max(Math.abs(x), Math.abs(y)));
  const [width, height] = [new Wide(timesPowerOfTwo(x, -exponent)), new Wide(timesPowerOfTwo(y, -exponent))];
  return timesPowerOfTwo(width.times(width).plus(height.times(height)).squareRoot().high, exponent);
}

function isOrdinary(x: number): boolean {
  return Number.isFinite(x) && x !== 0;
}

function binaryExponent(x: number): number {
  const estimate = Math.round(Math.log2(x));
  return timesPowerOfTwo(x, -estimate) < 1 ? estimate - 1 : estimate;
}

function wideExp(x: Wide): number {
  const doublings = Math.round(x.high / Math.LN2);
  return timesPowerOfTwo(polynomial(exponentialSeries(), x.minus(LN2.times(new Wide(doublings)))).high, doublings);
}

/** By log(m) = 2 atanh((m - 1) / (m + 1)), with m brought near 1. */
function wideLog(x: number): Wide {
  const doublings = Math.round(Math.log2(x));
  const nearOne = new Wide(timesPowerOfTwo(x, -doublings));
  const ratio = nearOne.minus(ONE).over(nearOne.plus(ONE));
  const logarithm = ratio.times(polynomial(logarithmSeries(), ratio.times(ratio)));
  return logarithm.plus(LN2.times(new Wide(doublings)));
}
