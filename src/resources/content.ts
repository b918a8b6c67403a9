import { gunzipSync } from "node:zlib";
import { type Charset, charsetNamed, type ErrorHandler } from "../values/charset.js";
import { hasCode, messageOf, RuleError } from "../runtime/errors.js";
import { memoryError, reserveMemory, spareMemory } from "../runtime/memory.js";
import { decodedBytes } from "../values/footprint.js";
import { detectEncoding } from "../values/text-file.js";
import { tooLarge } from "./file.js";
import { StoreError } from "./store.js";

/** Decoded with the rest, it would make the whole text take two bytes a character. */
const UTF8_MARK = Buffer.from("\ufeff");

export function gunzip(bytes: Buffer, fileBytes: number): Buffer {
  // The result exists twice for a moment: in pieces, and whole.
  const spare = Math.max(1, Math.floor(spareMemory("buffers") / 2));
  let inflated: Buffer;
  try {
    inflated = gunzipSync(bytes, { maxOutputLength: Math.min(fileBytes, spare) });
  } catch (error) {
    if (!(error instanceof RangeError)) throw new StoreError(`it is not gzip: ${messageOf(error)}`);
    throw spare < fileBytes ? memoryError("buffers") : tooLarge(fileBytes);
  }
  reserveMemory(inflated.length, "buffers");
  return inflated;
}

/** A file as an editor or a spreadsheet saved it: where UTF-8 is expected, UTF-16 is recognised too. */
export function decodeText(bytes: Buffer, charset: Charset, errors: ErrorHandler): string {
  const isUtf8 = /^u(tf)?[-_]?8$/i.test(charset.name);
  const actual = isUtf8 ? charsetNamed(detectEncoding(bytes)) : charset;
  const body =
    isUtf8 && bytes.subarray(0, UTF8_MARK.length).equals(UTF8_MARK) ? bytes.subarray(UTF8_MARK.length) : bytes;
  reserveMemory(decodedBytes(body, isUtf8 ? detectEncoding(bytes) : undefined));
  try {
    const text = actual.decode(body, errors);
    return text.startsWith("\ufeff") ? text.slice(1) : text;
  } catch (error) {
    if (hasCode(error, "memory", "limit")) throw error;
    throw new RuleError(messageOf(error), 'save the file as UTF-8, or name its character set, as in encoding="gbk"');
  }
}
