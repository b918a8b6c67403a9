import { type Charset, charsetNamed, type ErrorHandler } from "../../values/charset.js";
import { checkValueSize } from "../../runtime/limits.js";
import { asBuffer, encodeUtf8 } from "../../values/utf8.js";

const RESERVED = /[^\w.~-]/g;
const SPARED_BY_JAVASCRIPT = /[!'()*]/g;
const ASCII_RUN = /[^\x80-\uffff]+/g;
const ESCAPE = /%[\da-f]{2}/gi;

/** Python's `quote` with no safe characters; with `plus`, its `quote_plus`. */
export function quote(value: string | Uint8Array, plus: boolean): string {
  const quoted =
    typeof value === "string" && value.isWellFormed()
      ? encodeURIComponent(value).replace(SPARED_BY_JAVASCRIPT, escapeByte)
      : asBuffer(typeof value === "string" ? encodeUtf8(value) : value)
          .toString("latin1")
          .replace(RESERVED, escapeByte);
  checkValueSize(quoted.length);
  return plus ? quoted.replaceAll("%20", "+") : quoted;
}

/** Python's `unquote`. A malformed escape stays as it is. */
export function unquote(
  text: string,
  charset: Charset = charsetNamed("utf-8"),
  errors: ErrorHandler = "replace",
): string {
  if (!text.includes("%")) return text;
  if (charset.name === "utf-8") {
    try {
      return decodeURIComponent(text);
    } catch {
      // It refuses a malformed escape and bytes that are not UTF-8; the way below does not.
    }
  }
  // A whole run is decoded at once: in GBK and its kin, the second byte of a character may be an unescaped letter.
  return text.replace(ASCII_RUN, (run) =>
    charset.decode(Buffer.from(run.replace(ESCAPE, unescapeByte), "latin1"), errors),
  );
}

function escapeByte(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

function unescapeByte(escape: string): string {
  return String.fromCharCode(parseInt(escape.slice(1), 16));
}
