// Finds key=value pairs anywhere in text, as the vendors' `e_kv` does.
import { Ascii } from "../ascii";
import { CharacterClass, Kind } from "../layout";
import { LANE } from "./blocks";
import { byteAt, findByte, laneAt } from "./bytes";
import { characterSize, classAt, codePoint, skipWhiteSpace, trimEnd } from "./characters";
import { intern } from "./names";
import { clearTape, pushRow } from "./rows";
import { filledWith } from "./lanes";

/** Fills the tape with the pairs of the text. `separator` and `quote` are ASCII punctuation that no key or value has. */
export function cutPairs(position: usize, end: usize, kind: i32, separator: u32, quote: u32): void {
  clearTape();
  while (position < end) {
    if (load<u8>(position) === Ascii.Space) position++;
    const key = position;
    position = skipWord(key, end, kind, false);
    if (position === key) {
      position += load<i8>(key) < 0 ? characterSize : 1;
      continue;
    }
    const keyEnd = position;
    if (byteAt(position, end) !== separator) position = skipWhiteSpace(position, end, kind);
    if (byteAt(position, end) === separator) position = readValue(key, keyEnd, position + 1, end, kind, quote);
  }
}

/** Gives where to look for the next key. */
// @inline
function readValue(key: usize, keyEnd: usize, afterSeparator: usize, end: usize, kind: i32, quote: u32): usize {
  let start = skipWhiteSpace(afterSeparator, end, kind);
  if (byteAt(start, end) === quote) {
    const closing = findByte(start + 1, end, quote);
    if (closing < end) {
      const trimmed = skipWhiteSpace(start + 1, closing, kind);
      pushRow(intern(key, keyEnd, Kind.Text), kind, trimmed, trimEnd(trimmed, closing, kind), key, closing + 1);
      return closing + 1;
    }
  }
  let after = skipWord(start, end, kind, true);
  if (after === start) {
    start = lastSpaceInWords(afterSeparator, start, kind);
    if (start === 0) return afterSeparator;
    after = skipWord(start, end, kind, true);
  }
  pushRow(intern(key, keyEnd, Kind.Text), kind & Kind.Wide, start, after, key, after);
  return after;
}

// @inline
function skipWord(position: usize, end: usize, kind: i32, isValue: bool): usize {
  position = skipAsciiWord(position, end);
  const next = load<i8>(position);
  const mayGoOn = next < 0 || (isValue && isOtherInWords(next, true));
  return mayGoOn ? skipAnyWord(position, end, kind, isValue) : position;
}

function skipAnyWord(position: usize, end: usize, kind: i32, isValue: bool): usize {
  while (position < end) {
    const isLetter = (classAt(position, end, kind) & CharacterClass.Word) !== 0;
    if (!isLetter && !isOtherInWords(codePoint, isValue)) break;
    position += characterSize;
  }
  return position;
}

// @inline
function skipAsciiWord(position: usize, end: usize): usize {
  for (; position < end; position += LANE) {
    const lane = laneAt(position, end);
    const letters = isBetween(v128.or(lane, filledWith(0x20)), Ascii.LowerA, Ascii.LowerA + 25);
    const marks = v128.or(isBetween(lane, Ascii.Minus, Ascii.Dot), i8x16.eq(lane, filledWith(Ascii.Underscore)));
    const stops =
      ~i8x16.bitmask(v128.or(v128.or(letters, marks), isBetween(lane, Ascii.Zero, Ascii.Zero + 9))) & 0xffff;
    if (stops) return min(position + ctz(stops), end);
  }
  return end;
}

// @inline
function isBetween(lane: v128, lowest: i32, highest: i32): v128 {
  return i8x16.le_u(i8x16.sub(lane, filledWith(lowest)), filledWith(highest - lowest));
}

// @inline
function isOtherInWords(character: u32, isValue: bool): bool {
  if (character === Ascii.Dot || character === Ascii.Minus || (character >= 0x800 && character <= 0x9fa5)) return true;
  return isValue && (character === Ascii.Percent || character === Ascii.Tilde);
}

/** The vendors' range of letters has spaces in it, such as U+3000. Where no other value follows, one is the value. */
function lastSpaceInWords(position: usize, end: usize, kind: i32): usize {
  let last: usize = 0;
  for (; position < end; position += characterSize) {
    classAt(position, end, kind);
    if (isOtherInWords(codePoint, false)) last = position;
  }
  return last;
}
