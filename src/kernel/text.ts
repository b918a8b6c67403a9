// Text on its way between JavaScript's strings and the kernel's bytes.
import { reserveArena } from "./arena.js";
import { Ascii } from "./ascii.js";
import { kernel } from "./kernel.js";
import { Kind, Register } from "./layout.js";

/** Up to this length a loop beats a call into Node. */
const SHORT_TEXT = 24;
const TINY_BITS = 10;
const GOLDEN_RATIO = 0x9e3779b1 | 0;

/** Values of up to eight bytes repeat: levels, methods, status codes. Each slot has their two words and their length. */
const tinyBytes = new Int32Array(4 << TINY_BITS);
const tinyTexts = new Array<string>(1 << TINY_BITS).fill("");

/** The string that a range of `Kind.Text` spells. A byte that is not UTF-8 becomes the lone surrogate U+DC00 + byte. */
export function readText(start: number, end: number, kind: Kind): string {
  if (kind & Kind.Wide && kernel.call.skipAscii(start, end) !== end) {
    const unitsEnd = kernel.call.toUtf16(start, end, kind);
    return kernel.bytes.ucs2Slice(kernel.words[Register.ArenaTop]!, unitsEnd);
  }
  return end - start > 8 ? kernel.bytes.latin1Slice(start, end) : readTiny(start, end - start);
}

function readTiny(start: number, length: number): string {
  if (length === 0) return "";
  const { view } = kernel;
  const unused = (-length & 3) << 3;
  const low = view.getInt32(start, true) << (length < 4 ? unused : 0);
  const high = length > 4 ? view.getInt32(start + 4, true) << unused : 0;
  const slot = Math.imul(low ^ (low >>> 15) ^ Math.imul(high, 31), GOLDEN_RATIO) >>> (32 - TINY_BITS);
  const at = slot << 2;
  if (tinyBytes[at] === low && tinyBytes[at + 1] === high && tinyBytes[at + 2] === length) return tinyTexts[slot]!;
  const text = kernel.bytes.latin1Slice(start, start + length);
  tinyTexts[slot] = text;
  tinyBytes[at] = low;
  tinyBytes[at + 1] = high;
  tinyBytes[at + 2] = length;
  return text;
}

/** Appends any string to the arena and gives its start. It ends at `Register.ArenaTop`, and is of `Register.Kind`. */
export function writeText(text: string): number {
  const { length } = text;
  if (length > SHORT_TEXT) return writeAnyText(text);
  const start = reserveArena(length);
  const { bytes, words } = kernel;
  let kind = Kind.Text;
  for (let index = 0; index < length; index++) {
    // So many kinds of V8's strings come here that `text.charCodeAt` would be looked up anew for each character.
    const code = String.prototype.charCodeAt.call(text, index);
    if (code >= 0x80) return writeAnyText(text);
    if (code < Ascii.Space || code === Ascii.Quote || code === Ascii.Backslash) kind = Kind.Unescaped;
    bytes[start + index] = code;
  }
  words[Register.ArenaTop] = start + length;
  words[Register.Kind] = kind;
  return start;
}

/** The units lie so far ahead that the bytes, which are written over them, never catch up. */
function writeAnyText(text: string): number {
  const { length } = text;
  const start = reserveArena(3 * length + 32);
  const units = (start + length + 32) & ~1;
  kernel.bytes.ucs2Write(text, units, 2 * length);
  kernel.call.fromUtf16(units, units + 2 * length, start);
  return start;
}

/** Appends a byte for each unit of the text, so that a scan's positions are the string's. Gives their start. */
export function writeNarrowed(text: string): number {
  const start = (reserveArena(2 * text.length + 1) + 1) & ~1;
  kernel.bytes.ucs2Write(text, start, 2 * text.length);
  kernel.call.narrow(start, start + 2 * text.length);
  kernel.words[Register.ArenaTop] = start + text.length;
  return start;
}
