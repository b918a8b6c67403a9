import { RuleError } from "../runtime/errors.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import { asciiNumeral, intFromBigInt, parseInteger } from "./numbers.js";
import type { Int } from "./value.js";

const PREFIXES = new Map([
  [2, "0b"],
  [8, "0o"],
  [16, "0x"],
]);
const NUMERAL = /^([+-]?)([0-9a-z]+(?:_[0-9a-z]+)*)$/;

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bitLength(value: bigint): number {
  const hex = magnitude(value).toString(16);
  return (hex.length - 1) * 4 + 32 - Math.clz32(parseInt(hex[0]!, 16));
}

/** Call before computing an integer that has `bits` bits at least. */
export function checkBits(bits: number): void {
  if ((bits - 1) * Math.log10(2) > currentLimits().integer_digits) throw limitError("integer_digits", "an integer");
}

/** A computed integer, refused where it has too many digits. */
export function boundedInt(value: bigint): Int {
  const isNearLimit = bitLength(value) * Math.log10(2) >= currentLimits().integer_digits;
  if (isNearLimit && magnitude(value) >= 10n ** BigInt(currentLimits().integer_digits)) {
    throw limitError("integer_digits", "an integer");
  }
  return intFromBigInt(value);
}

/** Python's `int(text, base)`, where base 0 goes by the prefix; undefined where the text is no such integer. */
export function parseIntegerInBase(text: string, base: number): Int | undefined {
  if (base === 10) return parseInteger(text);
  if (base !== 0 && (base < 2 || base > 36)) throw new RuleError("the base must be 0, or from 2 to 36");
  const [, sign, numeral] = NUMERAL.exec(asciiNumeral(text).toLowerCase()) ?? [];
  if (numeral === undefined) return undefined;
  const radix = base || ([...PREFIXES].find(([, prefix]) => numeral.startsWith(prefix))?.[0] ?? 10);
  const digits = numeral.slice(numeral.slice(0, 2) === PREFIXES.get(radix) ? 2 : 0).replaceAll("_", "");
  const significant = digits.replace(/^0+/, "");
  const looksOctal = base === 0 && radix === 10 && significant !== "" && significant !== digits;
  if (digits === "" || looksOctal) return undefined;
  for (const digit of significant) if (parseInt(digit, 36) >= radix) return undefined;
  checkBits((significant.length - 1) * Math.log2(radix));
  let value = 0n;
  for (const digit of significant) value = value * BigInt(radix) + BigInt(parseInt(digit, radix));
  return boundedInt(sign === "-" ? -value : value);
}

/** Python's `bin`, `oct` and `hex`. */
export function formatWithPrefix(value: Int, base: 2 | 8 | 16): string {
  return (value < 0 ? "-" : "") + PREFIXES.get(base)! + (value < 0 ? -value : value).toString(base);
}
