import { gunzipSync } from "node:zlib";
import { type Charset, charsetNamed, type ErrorHandler } from "../values/charset.js";
import { messageOf, RuleError } from "../runtime/errors.js";
import { detectEncoding } from "../values/text-file.js";
import { tooLarge } from "./file.js";
import { StoreError } from "./store.js";

export function gunzip(bytes: Buffer, fileBytes: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: fileBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(fileBytes) : new StoreError(`it is not gzip: ${messageOf(error)}`);
  }
}

/** A file as an editor or a spreadsheet saved it: where UTF-8 is expected, UTF-16 is recognised too. */
export function decodeText(bytes: Buffer, charset: Charset, errors: ErrorHandler): string {
  const actual = /^u(tf)?[-_]?8$/i.test(charset.name) ? charsetNamed(detectEncoding(bytes)) : charset;
  try {
    return actual.decode(bytes, errors).replace(/^\ufeff/, "");
  } catch (error) {
    throw new RuleError(messageOf(error), 'save the file as UTF-8, or name its character set, as in encoding="gbk"');
  }
}
