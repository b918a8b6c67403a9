import { currentLimits } from "../../runtime/limits.js";
import { parseDouble, parseInteger } from "../../values/numbers.js";
import type { Numeric } from "./query.js";

/** Text as a number, exact for 64-bit identifiers too. What is no number is NaN, for which every comparison fails. */
export function numberIn(text: string): Numeric {
  const double = parseDouble(text) ?? NaN;
  const mayBeRounded = Math.abs(double) > Number.MAX_SAFE_INTEGER && text.length <= currentLimits().integer_digits;
  return mayBeRounded ? (parseInteger(text) ?? double) : double;
}
