// Which bytes JSON escapes, and how it spells them.
import { Ascii } from "../ascii";
import { isDigit } from "./bytes";
import { filledWith } from "./lanes";

export const NOT_HEX: u32 = 1 << 16;

/** A bit for each quote, backslash and control character of the lane. */
// @inline
export function bytesToEscape(lane: v128): u32 {
  // Flipping one bit puts the quote next to the control characters, so that one comparison finds both.
  const quoteOrControl = i8x16.le_u(v128.xor(lane, filledWith(2)), filledWith(0x20));
  return i8x16.bitmask(v128.or(quoteOrControl, i8x16.eq(lane, filledWith(Ascii.Backslash))));
}

/** The same, and each byte that is not ASCII, which a signed comparison takes for negative. */
// @inline
export function bytesThatAreNotPlain(lane: v128): u32 {
  const unusual = i8x16.lt_s(v128.xor(lane, filledWith(2)), filledWith(0x21));
  return i8x16.bitmask(v128.or(unusual, i8x16.eq(lane, filledWith(Ascii.Backslash))));
}

/** The byte that a backslash and this letter stand for, or 0. */
// @inline
export function escapedBy(letter: u32): u32 {
  if (letter === Ascii.Quote || letter === Ascii.Backslash || letter === Ascii.Slash) return letter;
  if (letter === Ascii.LowerN) return Ascii.Newline;
  if (letter === Ascii.LowerT) return Ascii.Tab;
  if (letter === Ascii.LowerR) return Ascii.Return;
  if (letter === Ascii.LowerB) return Ascii.Backspace;
  return letter === Ascii.LowerF ? Ascii.FormFeed : 0;
}

/** The letter that stands for this byte after a backslash, or 0. */
export function letterFor(byte: u32): u32 {
  if (i32(byte) >= Ascii.Space) return byte;
  if (byte === Ascii.Newline) return Ascii.LowerN;
  if (byte === Ascii.Tab) return Ascii.LowerT;
  if (byte === Ascii.Return) return Ascii.LowerR;
  if (byte === Ascii.Backspace) return Ascii.LowerB;
  return byte === Ascii.FormFeed ? Ascii.LowerF : 0;
}

/** The number that four hex digits spell, or `NOT_HEX`. */
export function readHex(position: usize): u32 {
  let value: u32 = 0;
  for (let offset: usize = 0; offset < 4; offset++) {
    const byte: u32 = load<u8>(position + offset);
    const letter = (byte | 0x20) - Ascii.LowerA;
    if (!isDigit(byte) && letter >= 6) return NOT_HEX;
    value = (value << 4) | (isDigit(byte) ? byte - Ascii.Zero : letter + 10);
  }
  return value;
}

// @inline
export function hexDigit(value: u32): u32 {
  return value + (value < 10 ? Ascii.Zero : Ascii.LowerA - 10);
}
