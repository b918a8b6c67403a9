// Text in logs is often JSON that was escaped once more at each hop, or cut short. `\n` before a secret would hide its
// start, and `\u0040` its `@`, so the detectors read a copy without such escapes, however many backslashes they have.
// Those before a quote stay, since their number tells which quote closes a value. `\n` and its kin become a unit
// separator, which ends a word but not a password: that may really have a backslash in it.
import { Ascii } from "../../ascii";
import { Register } from "../../layout";
import { LANE, reserveArena, set } from "../blocks";
import { before, byteAt, copy, findByte } from "../bytes";
import { escapedBy, NOT_HEX, readHex } from "../json-escapes";
import { putCodePoint } from "../utf8";

const CHARACTER = memory.data(16);

/** Of the escape that `readEscape` passed last: how many of its backslashes stay, and the bytes in `CHARACTER`. */
let keptBackslashes: usize = 0;
let characterSize: usize = 0;

/** Gives the start of the text without its escapes, and sets `Register.Length`. It is a copy if there were any. */
export function undoEscapes(start: usize, end: usize): usize {
  set(Register.Length, end - start);
  if (!hasEscapeToUndo(start, end)) return start;
  let backslash = findByte(start, end, Ascii.Backslash);
  const decoded = reserveArena(end - start);
  let target = copy(decoded, start, backslash);
  while (backslash < end) {
    const after = readEscape(backslash, end);
    target = copy(copy(target, backslash, backslash + keptBackslashes), CHARACTER, CHARACTER + characterSize);
    backslash = findByte(after, end, Ascii.Backslash);
    target = copy(target, after, backslash);
  }
  set(Register.ArenaTop, target);
  set(Register.Length, target - decoded);
  return decoded;
}

/** The place in the text that is `count` bytes further in its copy. */
export function skipDecoded(position: usize, end: usize, count: usize): usize {
  while (count > 0 && position < end) {
    const backslash = findByte(position, min(end, position + count), Ascii.Backslash);
    count -= backslash - position;
    if (count === 0 || backslash === end) return backslash;
    position = readEscape(backslash, end);
    if (count <= keptBackslashes) return backslash + count;
    count -= min(count, keptBackslashes + characterSize);
  }
  return position;
}

function hasEscapeToUndo(position: usize, end: usize): bool {
  for (; position < end; position += LANE) if (escapesIn(position) & before(position + 1, end)) return true;
  return false;
}

/** A bit for each backslash in the lane that no quote follows. JSON inside JSON mostly has no other. */
// @inline
export function escapesIn(position: usize): u32 {
  const backslashes = i8x16.eq(v128.load(position), i8x16.splat(i8(Ascii.Backslash)));
  return i8x16.bitmask(v128.andnot(backslashes, i8x16.eq(v128.load(position, 1), i8x16.splat(i8(Ascii.Quote)))));
}

function readEscape(start: usize, end: usize): usize {
  let position = start;
  while (byteAt(position, end) === Ascii.Backslash) position++;
  const letter = byteAt(position, end);
  const unit = letter === Ascii.LowerU && position + 5 <= end ? readHex(position + 1) : NOT_HEX;
  const character = unit !== NOT_HEX ? unit : characterFor(letter, byteAt(position + 1, end));
  keptBackslashes = character === 0 || character === Ascii.Quote ? position - start : 0;
  characterSize = character === 0 ? 0 : putCodePoint(CHARACTER, character) - CHARACTER;
  return character === 0 ? position : position + (unit === NOT_HEX ? 1 : 5);
}

function characterFor(letter: u32, next: u32): u32 {
  if (letter === Ascii.Slash) return letter;
  if (letter === Ascii.LowerR && next === Ascii.Backslash) return Ascii.Return;
  return letter !== Ascii.Quote && escapedBy(letter) ? Ascii.UnitSeparator : 0;
}
