import { isUtf8 } from "node:buffer";
import { checkMemory } from "../runtime/memory.js";
import { APPEND_BYTES } from "./footprint.js";

// As with Python's `surrogateescape`, a byte that is not UTF-8 is held in text as the lone surrogate U+DC00 + byte.
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** The same memory as a Buffer. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Decodes UTF-8 so that `encodeUtf8` gives the same bytes back, valid or not. */
export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  const buffer = asBuffer(bytes);
  const text = buffer.toString("utf8", start, end);
  return text.includes("\ufffd") && !isUtf8(buffer.subarray(start, end)) ? decodeEscaping(buffer, start, end) : text;
}

export function encodeUtf8(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const pieces = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(piece))),
  );
}

function decodeEscaping(bytes: Buffer, start: number, end: number): string {
  let text = "";
  let validFrom = start;
  let faults = 0;
  for (let position = start; position < end;) {
    const length = sequenceLength(bytes, position, end);
    if (length > 0) {
      position += length;
      continue;
    }
    if (validFrom < position) text += bytes.toString("utf8", validFrom, position);
    text += String.fromCharCode(ESCAPE_BASE + bytes[position]!);
    validFrom = ++position;
    checkMemory(++faults * 2 * APPEND_BYTES);
  }
  return text + bytes.toString("utf8", validFrom, end);
}

/** The length of the valid UTF-8 sequence at `position`, or 0. */
export function sequenceLength(bytes: Uint8Array, position: number, end: number): number {
  const lead = bytes[position]!;
  if (lead < 0x80) return 1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || position + length > end) return 0;
  // The second byte rules out overlong forms, surrogates and code points past U+10FFFF.
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[position + 1]! < lowest || bytes[position + 1]! > highest) return 0;
  for (let next = 2; next < length; next++) if ((bytes[position + next]! & 0xc0) !== 0x80) return 0;
  return length;
}
