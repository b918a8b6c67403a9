import { isUtf8 } from "node:buffer";
import { reserveArena } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Register } from "../../kernel/layout.js";
import { Span } from "../../values/span.js";

/** For each byte that a format allows after a backslash, the byte that the two stand for, or one of the codes below. */
export type Escapes = Uint8Array;

const NO_ESCAPE = 0;
const HEX_BYTE = 0xfe;
const HEX_CHARACTER = 0xff;
const MEANINGS: Readonly<Record<string, number>> = {
  a: 0x07,
  b: Ascii.Backspace,
  t: Ascii.Tab,
  n: Ascii.Newline,
  v: 0x0b,
  f: Ascii.FormFeed,
  r: Ascii.Return,
  x: HEX_BYTE,
  u: HEX_CHARACTER,
  U: HEX_CHARACTER,
};

/** The escapes of a backslash and of `characters`. A letter means what it does in Go, and any other character itself. */
export function escapesOf(characters: string): Escapes {
  const escapes = new Uint8Array(256);
  for (const character of `\\${characters}`) {
    escapes[character.charCodeAt(0)] = MEANINGS[character] ?? character.charCodeAt(0);
  }
  return escapes;
}

/** Apache's, which include those of nginx and of AWS's load balancers. */
export const SERVER_ESCAPES = escapesOf('"btnvfrx');

/** Where `undoEscapes` writes its next byte. No escape is shorter than what it stands for. */
let target = 0;

/** Appends the text to the arena. An escape that is unknown, or that spells no valid text, stays as it is. */
export function undoEscapes(position: number, end: number, kind: Kind, escapes: Escapes): Span {
  const start = (target = reserveArena(end - position));
  const { bytes } = kernel;
  while (position < end) {
    const byte = bytes[position]!;
    const meaning = byte === Ascii.Backslash && position + 1 < end ? escapes[bytes[position + 1]!]! : NO_ESCAPE;
    const size = meaning === NO_ESCAPE ? 0 : undo(meaning, position, end);
    if (size === 0) bytes[target++] = byte;
    position += size || 1;
  }
  kernel.words[Register.ArenaTop] = target;
  return new Span(start, target, kind | Kind.AnyText);
}

/** This and the next two give the size of what they undid, or 0. */
function undo(meaning: number, position: number, end: number): number {
  if (meaning === HEX_BYTE) return undoBytes(position, end);
  if (meaning === HEX_CHARACTER) return undoCharacter(position, end);
  kernel.bytes[target++] = meaning;
  return 2;
}

/** One character of UTF-8 as `\xHH` for each byte. Other bytes would not survive a protocol that demands valid text. */
function undoBytes(position: number, end: number): number {
  const first = hexAt(position, end, "x", 2);
  const count = first < 0x80 ? 1 : Math.clz32(~first << 24);
  for (let index = 0; index < count; index++) {
    const byte = hexAt(position + 4 * index, end, "x", 2);
    if (Number.isNaN(byte)) return 0;
    kernel.bytes[target + index] = byte;
  }
  if (first >= 0x80 && !isUtf8(kernel.bytes.subarray(target, target + count))) return 0;
  target += count;
  return 4 * count;
}

/** `\uHHHH`, two of them for a surrogate pair, or `\UHHHHHHHH`. */
function undoCharacter(position: number, end: number): number {
  const isLong = kernel.bytes[position + 1] !== Ascii.LowerU;
  const code = isLong ? hexAt(position, end, "U", 8) : hexAt(position, end, "u", 4);
  if (code < 0xd800 || (code > 0xdfff && code <= 0x10ffff)) return append(String.fromCodePoint(code), isLong ? 10 : 6);
  const low = hexAt(position + 6, end, "u", 4);
  const isPair = !isLong && code < 0xdc00 && low >= 0xdc00 && low <= 0xdfff;
  return isPair ? append(String.fromCharCode(code, low), 12) : 0;
}

function append(character: string, size: number): number {
  target += kernel.bytes.write(character, target);
  return size;
}

/** The number that a backslash, the letter and so many hex digits spell, or NaN. */
function hexAt(position: number, end: number, letter: string, digits: number): number {
  const { bytes } = kernel;
  const isEscape = bytes[position] === Ascii.Backslash && bytes[position + 1] === letter.charCodeAt(0);
  if (!isEscape || position + 2 + digits > end) return NaN;
  let value = 0;
  for (let at = position + 2; at < position + 2 + digits; at++) {
    value = 16 * value + parseInt(String.fromCharCode(bytes[at]!), 16);
  }
  return value;
}
