import type * as Entities from "entities/decode";
import { expression } from "../../language/declare.js";
import { perRecord } from "../../language/parameter.js";
import { text } from "../../language/types.js";
import { lazyPackage } from "../../runtime/lazy.js";
import { checkValueSize } from "../../runtime/limits.js";

const entities = lazyPackage<typeof Entities>("entities/decode");

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#x27;",
};
const SPECIAL = /[&<>"']/g;
const REFERENCE = /&(?:#(\d+)|#x([\da-f]+)|[a-z\d]{1,32});?/gi;

/** Python's `html.escape`. */
export function escapeHtml(value: string): string {
  const escaped = value.replace(SPECIAL, escapeOf);
  checkValueSize(escaped.length);
  return escaped;
}

/** Python's `html.unescape`. */
export function unescapeHtml(value: string): string {
  return value.replace(REFERENCE, resolve);
}

function escapeOf(character: string): string {
  return ESCAPES[character]!;
}

function resolve(reference: string, decimal?: string, hexadecimal?: string): string {
  if (decimal === undefined && hexadecimal === undefined) return entities().decodeHTML(reference);
  const codePoint = decimal === undefined ? parseInt(hexadecimal!, 16) : Number(decimal);
  return isDropped(codePoint) ? "" : String.fromCodePoint(entities().replaceCodePoint(codePoint));
}

/** Python, unlike a browser, drops references to noncharacters and to control characters that are not white space. */
function isDropped(codePoint: number): boolean {
  if (codePoint < 0x20) return !"\0\t\n\f\r".includes(String.fromCharCode(codePoint));
  if (codePoint === 0x7f || (codePoint >= 0xfdd0 && codePoint <= 0xfdef)) return true;
  return codePoint <= 0x10ffff && (codePoint & 0xfffe) === 0xfffe;
}

export const htmlEncoding = expression({
  name: "html_encoding",
  summary: "Replaces `&`, `<`, `>` and both quotes by HTML character references.",
  params: { value: text },
  returns: "text",
  examples: [{ code: `html_encoding("<b>R&D's</b>")`, gives: "&lt;b&gt;R&amp;D&#x27;s&lt;/b&gt;" }],
  run: ({ value }) => escapeHtml(value),
});

export const htmlDecoding = expression({
  name: "html_decoding",
  summary: "Replaces named and numeric HTML character references by their characters.",
  params: { value: perRecord(text) },
  returns: "text",
  examples: [{ code: 'html_decoding("caf&eacute; &#8364;3")', gives: "café €3" }],
  prepare() {
    entities();
    return ({ value }) => unescapeHtml(value);
  },
});
