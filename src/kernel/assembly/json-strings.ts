// Checking, undoing and making the escapes of JSON strings.
import { Ascii } from "../ascii";
import { Fault, Kind, Register } from "../layout";
import { LANE, reserveArena, reserveOutput, set } from "./blocks";
import { before, bitsOf, byteAt, endOutputAt, fail, laneAt } from "./bytes";
import { bytesThatAreNotPlain, bytesToEscape, escapedBy, hexDigit, letterFor, NOT_HEX, readHex } from "./json-escapes";
import { storeWithout } from "./packing";
import { joinSurrogates, putCodePoint } from "./utf8";

const UNICODE_ESCAPE: usize = 6;

/** Of the string that `skipRestOfString` passed last. */
export let stringKind: i32 = Kind.Text;

/** Where the first byte is that ends a string or makes it more than plain ASCII, or `end`. */
// @inline
export function skipPlainText(position: usize, end: usize): usize {
  let stops = bytesThatAreNotPlain(laneAt(position, end));
  while (stops === 0) {
    position += LANE;
    if (position >= end) return end;
    stops = bytesThatAreNotPlain(laneAt(position, end));
  }
  return min(position + ctz(stops), end);
}

/** From where `skipPlainText` stopped to the position after the closing quote. */
export function skipRestOfString(position: usize, end: usize): usize {
  let wide: u32 = 0;
  let escapes: u32 = 0;
  let startsEscaped: u32 = 0;
  while (position < end) {
    const lane = laneAt(position, end);
    // JSON inside JSON is full of escaped quotes, so those of a whole lane are passed at once.
    let escapedQuotes = bitsOf(lane, Ascii.Backslash) & bitsOf(laneAt(position + 1, end), Ascii.Quote);
    if (position + LANE >= end) escapedQuotes &= before(position + 1, end);
    const stops = bytesToEscape(lane) & ~((escapedQuotes * 3) | startsEscaped);
    if (stops === 0) {
      wide |= i8x16.bitmask(lane);
      escapes |= escapedQuotes;
      startsEscaped = escapedQuotes >> 15;
      position += LANE;
      continue;
    }
    const passed = (stops - 1) & ~stops;
    wide |= i8x16.bitmask(lane) & passed;
    escapes |= escapedQuotes & passed;
    startsEscaped = 0;
    position += ctz(stops);
    if (position >= end) break;
    const byte: u32 = load<u8>(position);
    if (byte === Ascii.Quote) {
      stringKind = (wide ? Kind.Wide : Kind.Text) | (escapes ? Kind.Escaped : Kind.Text);
      return position + 1;
    }
    if (byte !== Ascii.Backslash) return fail(Fault.Syntax, position);
    escapes = 1;
    position = skipEscape(position, end);
    if (position === 0) return 0;
  }
  return fail(Fault.Syntax, end);
}

function skipEscape(backslash: usize, end: usize): usize {
  const letter = byteAt(backslash + 1, end);
  if (escapedBy(letter)) return backslash + 2;
  const after = backslash + UNICODE_ESCAPE;
  const isUnicode = letter === Ascii.LowerU && after <= end && readHex(backslash + 2) !== NOT_HEX;
  return isUnicode ? after : fail(Fault.Syntax, backslash);
}

/**
 * Appends the text of a checked string's inside to the arena, and gives its start. Sets `Register.Kind`.
 * Gives 0 where an escape is a lone surrogate, which bytes cannot tell from one that stands for a byte.
 */
export function unescape(position: usize, end: usize, kind: i32): usize {
  const start = reserveArena(end - position);
  let target = start;
  kind = (kind & Kind.Wide) | Kind.Unescaped;
  while (position < end) {
    const lane = laneAt(position, end);
    const backslashes = bitsOf(lane, Ascii.Backslash);
    const beforeOthers = backslashes & ~bitsOf(laneAt(position + 1, end), Ascii.Quote);
    if ((beforeOthers | u32(position + LANE > end)) === 0) {
      target = storeWithout(target, lane, backslashes);
      position += LANE;
      continue;
    }
    v128.store(target, lane);
    const plain = min<usize>(ctz(backslashes | (1 << 16)), end - position);
    position += plain;
    target += plain;
    if (plain === LANE || position === end) continue;
    const letter: u32 = load<u8>(position, 1);
    if (letter !== Ascii.LowerU) {
      store<u8>(target++, escapedBy(letter));
      position += 2;
      continue;
    }
    let codePoint = readHex(position + 2);
    position += UNICODE_ESCAPE;
    if (codePoint >> 11 === 0x1b) {
      const isFollowed = position < end && load<u16>(position) === (Ascii.Backslash | (Ascii.LowerU << 8));
      const low = isFollowed ? readHex(position + 2) : 0;
      if (codePoint >> 10 !== 0x36 || low >> 10 !== 0x37) return 0;
      codePoint = joinSurrogates(codePoint, low);
      position += UNICODE_ESCAPE;
    }
    if (codePoint >= 0x80) kind |= Kind.Wide;
    target = putCodePoint(target, codePoint);
  }
  set(Register.ArenaTop, target);
  set(Register.Kind, kind);
  return start;
}

/** Appends text to the output as the inside of a JSON string, and leaves room for two bytes after it. */
export function writeEscaped(position: usize, end: usize): void {
  let target = reserveOutput(end - position + 2);
  while (position < end) {
    const lane = laneAt(position, end);
    v128.store(target, lane);
    const plain = min<usize>(ctz(bytesToEscape(lane) | (1 << 16)), end - position);
    position += plain;
    target += plain;
    if (plain === LANE || position === end) continue;
    endOutputAt(target);
    target = putEscape(reserveOutput(UNICODE_ESCAPE + end - position + 2), load<u8>(position++));
  }
  endOutputAt(target);
}

// @inline
function putEscape(target: usize, byte: u32): usize {
  const letter = letterFor(byte);
  store<u16>(target, Ascii.Backslash | ((letter ? letter : Ascii.LowerU) << 8));
  if (letter) return target + 2;
  store<u32>(target, Ascii.Zero | (Ascii.Zero << 8) | (hexDigit(byte >> 4) << 16) | (hexDigit(byte & 15) << 24), 2);
  return target + UNICODE_ESCAPE;
}
