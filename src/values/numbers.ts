import { RuleError } from "../runtime/errors.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import { Float, type Int } from "./value.js";

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const DIGITS = String.raw`\d+(?:_\d+)*`;
const DECIMAL_INT = new RegExp(`^[+-]?${DIGITS}$`);
const DECIMAL_FLOAT = new RegExp(`^[+-]?(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:e[+-]?${DIGITS})?$`, "i");
const SPECIAL_FLOAT = /^([+-]?)(?:(inf|infinity)|nan)$/i;
const UNICODE_DIGIT = /\p{Nd}/u;

/** The one form that an integer has: see `Int`. */
export function intFromBigInt(value: bigint): Int {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** Python's `int` of a float: cut towards zero. */
export function intFromFloat(value: number): Int {
  if (!Number.isFinite(value)) throw new RuleError(`cannot convert ${formatFloat(value)} to an integer`);
  const whole = Math.trunc(value) + 0;
  return Number.isSafeInteger(whole) ? whole : BigInt(whole);
}

/** `digits` is ASCII digits, with or without a sign. */
export function intFromDigits(digits: string): Int {
  if (digits.length <= 15) return Number(digits) + 0;
  if (digits.replace(/^[+-]/, "").length > currentLimits().integer_digits)
    throw limitError("integer_digits", "an integer");
  return intFromBigInt(BigInt(digits));
}

/** Python's `int` of text in base 10; undefined where it is no integer. */
export function parseInteger(text: string): Int | undefined {
  const small = parseSmallInteger(text);
  if (small !== undefined) return small;
  const numeral = asciiNumeral(text);
  return DECIMAL_INT.test(numeral) ? intFromDigits(numeral.replaceAll("_", "")) : undefined;
}

/** Python's `float` of text; undefined where it is no number. */
export function parseDouble(text: string): number | undefined {
  const small = parseSmallInteger(text);
  if (small !== undefined) return small;
  const numeral = asciiNumeral(text);
  if (DECIMAL_FLOAT.test(numeral)) return Number(numeral.replaceAll("_", ""));
  const special = SPECIAL_FLOAT.exec(numeral);
  if (!special) return undefined;
  if (!special[2]) return NaN;
  return special[1] === "-" ? -Infinity : Infinity;
}

/** An integer where the text is one, else a float. */
export function parseNumber(text: string): Int | Float | undefined {
  const integer = parseInteger(text);
  if (integer !== undefined) return integer;
  const double = parseDouble(text);
  return double === undefined ? undefined : new Float(double);
}

/** Python's `repr` of a float. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e16) return value.toExponential().replace(/(?<=e[+-])\d$/, "0$&");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** A numeral as Python reads it: without the space around it, and with the digits of any script as ASCII. */
export function asciiNumeral(text: string): string {
  const numeral = text.replace(/[^\0-\x7f]/gu, (character) => {
    if (UNICODE_DIGIT.test(character)) return String(digitValue(character.codePointAt(0)!));
    return /\p{White_Space}/u.test(character) ? " " : "?";
  });
  return numeral.trim();
}

/** Unicode lays each script's digits out from 0 to 9, and some scripts follow one another directly. */
function digitValue(codePoint: number): number {
  let zero = codePoint;
  while (UNICODE_DIGIT.test(String.fromCodePoint(zero - 1))) zero--;
  return (codePoint - zero) % 10;
}

function parseSmallInteger(text: string): number | undefined {
  if (text.length === 0 || text.length > 15) return undefined;
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return value;
}
