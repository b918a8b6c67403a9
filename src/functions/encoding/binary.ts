import { RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { asBuffer } from "../../values/utf8.js";

/** Bytes as text, and back. Buffer's own decoders stop or skip in silence where Python's raise an error. */

const PLAIN_BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
const NOT_BASE64 = /[^A-Za-z\d+/=]/g;
const DIGITS_AND_PADDING = /([^=]+)(=*)/g;
const NON_ASCII = /[\x80-\uffff]/;
const ASCII_SPACE = /[ \t-\r]+/;
const HEX_DIGITS = /^[\da-f]*$/i;

/** Python's `b64decode`: other ASCII characters are skipped, and complete padding ends the data. */
export function fromBase64(text: string): Buffer {
  if (text.length % 4 === 0 && PLAIN_BASE64.test(text)) return Buffer.from(text, "base64");
  if (NON_ASCII.test(text)) throw new RuleError("the base64 text has a character that is not ASCII");
  let digits = "";
  for (const [, run, padding] of text.replace(NOT_BASE64, "").matchAll(DIGITS_AND_PADDING)) {
    digits += run!;
    const pending = digits.length % 4;
    if (pending >= 2 && pending + padding!.length >= 4) return Buffer.from(digits, "base64");
  }
  if (digits.length % 4 !== 0) throw new RuleError("the base64 text is cut short, or lacks its padding");
  return Buffer.from(digits, "base64");
}

/** Takes the URL-safe alphabet too, and needs no padding. */
export function fromAnyBase64(text: string): Buffer {
  const standard = text.replaceAll("-", "+").replaceAll("_", "/");
  const missing = -standard.length & 3;
  return fromBase64(standard + (PLAIN_BASE64.test(standard) ? "=".repeat(missing) : "=="));
}

/** Python's `bytes.fromhex`: white space may stand between bytes. */
export function fromHex(text: string): Buffer {
  const runs = text.split(ASCII_SPACE);
  if (!runs.every((run) => run.length % 2 === 0 && HEX_DIGITS.test(run)))
    throw new RuleError("the text is not pairs of hexadecimal digits");
  return Buffer.from(runs.join(""), "hex");
}

export function toBase64(bytes: Uint8Array): string {
  checkValueSize(Math.ceil(bytes.length / 3) * 4);
  return asBuffer(bytes).toString("base64");
}

export function toUrlSafeBase64(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_");
}

export function toHex(bytes: Uint8Array): string {
  checkValueSize(bytes.length * 2);
  return asBuffer(bytes).toString("hex");
}
