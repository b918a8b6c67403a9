import { keyValue } from "../dict.js";
import { checkValueSize } from "../../runtime/limits.js";
import { formatFloat } from "../numbers.js";
import { checkedSize } from "../size.js";
import { decodeUtf8 } from "../utf8.js";
import { Float, isDict, Opaque, type Value } from "../value.js";

export interface JsonStyle {
  readonly comma: string;
  readonly colon: string;
  /** Python writes NaN and infinity bare, which is not JSON. */
  readonly quotesNonFinite?: boolean;
}

const PYTHON: JsonStyle = { comma: ", ", colon: ": " };
export const COMPACT: JsonStyle = { comma: ",", colon: ":" };

/** Python's `json.dumps` with `ensure_ascii=False`. Bytes and datetimes, which it refuses, become text. */
export function formatJson(value: Value, style = PYTHON): string {
  checkedSize(value);
  const text = format(value, style);
  checkValueSize(text.length);
  return text;
}

function format(value: Value, style: JsonStyle): string {
  if (typeof value === "string") return quoteJson(value);
  if (value === null || typeof value !== "object") return String(value);
  if (value instanceof Float) {
    if (Number.isFinite(value.value)) return formatFloat(value.value);
    return style.quotesNonFinite ? `"${formatFloat(value.value)}"` : String(value.value);
  }
  if (value instanceof Uint8Array) return quoteJson(decodeUtf8(value));
  if (value instanceof Opaque) return quoteJson(value.text());
  let members = "";
  if (isDict(value)) {
    for (const [key, member] of value) {
      const name = typeof key === "string" ? key : format(keyValue(key), style);
      members += (members && style.comma) + quoteJson(name) + style.colon + format(member, style);
    }
    return `{${members}}`;
  }
  for (const item of value) members += (members && style.comma) + format(item, style);
  return `[${members}]`;
}

// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\0-\x1f]/;
const EACH_ESCAPE = new RegExp(NEEDS_ESCAPE, "g");

/** Unlike `JSON.stringify`, leaves lone surrogates alone: they stand for bytes that are not UTF-8. */
export function quoteJson(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  if (text.isWellFormed()) return JSON.stringify(text);
  return `"${text.replace(EACH_ESCAPE, (character) => JSON.stringify(character).slice(1, -1))}"`;
}

/** A surrogate that is neither half of a pair nor stands for a byte. Only an escape can carry it. */
const STRAY_SURROGATE = /[\ud800-\udc7f\udd00-\udfff]/gu;

/** Makes JSON fit to be written as bytes. */
export function escapeStraySurrogates(json: string): string {
  return json.isWellFormed() ? json : json.replace(STRAY_SURROGATE, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}
