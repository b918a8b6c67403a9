import { isAscii, isUtf8 } from "node:buffer";
import { checkMemory, isMemoryChecked } from "../runtime/memory.js";
import { Ascii } from "../kernel/ascii.js";
import type { TextEncoding } from "./text-file.js";

// Roughly what V8 takes for values, for the memory checks of a load. Lists and maps grow ahead of their contents.

/** An item of a list that is a number, a short string or a slice of a long one. */
export const ITEM_BYTES = 40;
/** An entry of a map, without its key and its value. */
export const ENTRY_BYTES = 56;
/** A map or a list with nothing in it. */
export const CONTAINER_BYTES = 192;
/** What a string that is built by appending takes for each piece, until it is first read. */
export const APPEND_BYTES = 64;

const BEYOND_LATIN_1 = /[^\0-\xff]/;

/** One character beyond Latin-1 makes every character of a string take two bytes. */
export function textBytes(text: string): number {
  return BEYOND_LATIN_1.test(text) ? text.length * 2 : text.length;
}

/** What `bytes` will take as text. Of another encoding than these, each byte is assumed to give a wide character. */
export function decodedBytes(bytes: Uint8Array, encoding: TextEncoding | undefined): number {
  if (isAscii(bytes) || (encoding && encoding !== "utf-8")) return bytes.length;
  if (!encoding) return bytes.length * 2;
  let characters = 0;
  let isWide = !isUtf8(bytes);
  for (let position = 0; position < bytes.length; position++) {
    const byte = bytes[position]!;
    if (byte < 0x80 || byte >= 0xc0) characters += byte >= 0xf0 ? 2 : 1;
    isWide ||= byte >= 0xc4;
  }
  return isWide ? characters * 2 : characters;
}

/** Of text, lists and dicts. What is in `counted` belongs to something else. */
export function heapBytes(value: unknown, counted: ReadonlySet<unknown>): number {
  if (counted.has(value)) return 0;
  if (typeof value === "string") return textBytes(value);
  let bytes = CONTAINER_BYTES;
  if (Array.isArray(value)) for (const item of value) bytes += ITEM_BYTES + heapBytes(item, counted);
  else if (!(value instanceof Map)) return 0;
  else for (const [key, item] of value) bytes += entryBytes(heapBytes(key, counted) + heapBytes(item, counted));
  return bytes;
}

export function entryBytes(contentBytes: number): number {
  return ENTRY_BYTES + ITEM_BYTES + contentBytes;
}

/** Call before parsing JSON. The punctuation tells how many values there will be. */
export function checkJsonFits(text: string): void {
  if (!isMemoryChecked()) return;
  let bytes = text.length;
  for (let position = 0; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === Ascii.Comma) bytes += ITEM_BYTES;
    else if (code === Ascii.Colon) bytes += ENTRY_BYTES;
    else if (code === Ascii.OpenBrace || code === Ascii.OpenBracket) bytes += CONTAINER_BYTES;
  }
  checkMemory(bytes);
}
