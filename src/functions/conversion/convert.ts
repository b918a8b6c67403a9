import { mismatch } from "../../language/types.js";
import { asNumeric, toDouble } from "../../values/arithmetic.js";
import { codePointLength } from "../../values/code-points.js";
import { RuleError } from "../../runtime/errors.js";
import { parseIntegerInBase } from "../../values/integers.js";
import { intFromFloat, parseDouble } from "../../values/numbers.js";
import { asBuffer, decodeUtf8 } from "../../values/utf8.js";
import { Float, type Int, type Value } from "../../values/value.js";

/** Python's `int`. */
export function toInt(value: Value, base = 10): Int {
  if (value instanceof Uint8Array) return toInt(decodeUtf8(value), base);
  if (typeof value === "string") {
    return (
      parseIntegerInBase(value, base) ?? mismatch(base === 10 ? "an integer" : `an integer in base ${base}`, value)
    );
  }
  if (base !== 10) return mismatch(`digits in base ${base} as text`, value);
  const number = asNumeric(value) ?? mismatch("an integer", value);
  return number instanceof Float ? intFromFloat(number.value) : number;
}

/** Python's `float`. */
export function toFloat(value: Value): Float {
  if (value instanceof Uint8Array) return toFloat(decodeUtf8(value));
  if (typeof value === "string") return new Float(parseDouble(value) ?? mismatch("a number", value));
  return new Float(toDouble(asNumeric(value) ?? mismatch("a number", value)));
}

/** Python's `chr`. */
export function characterOf(codePoint: number): string {
  if (codePoint < 0 || codePoint > 0x10ffff) throw new RuleError(`${codePoint} is not a code point`);
  return String.fromCodePoint(codePoint);
}

/** Python's `ord`. */
export function codePointOf(value: Value): number {
  if (typeof value === "string" && codePointLength(value) === 1) return value.codePointAt(0)!;
  return value instanceof Uint8Array && value.length === 1 ? value[0]! : mismatch("one character", value);
}

/** The bytes as one big-endian integer. Three bytes are eight digits, so no big integer is needed. */
export function bytesToOctal(bytes: Uint8Array): string {
  const padded = Buffer.concat([Buffer.alloc(3 - (bytes.length % 3)), asBuffer(bytes)]);
  let digits = "";
  for (let offset = 0; offset < padded.length; offset += 3) {
    digits += padded.readUIntBE(offset, 3).toString(8).padStart(8, "0");
  }
  return digits.replace(/^0+/, "") || "0";
}
