// A terminal's colour codes, such as `ESC[32m`. Loggers put them between a key and its value, and they end in a letter.
import { Ascii } from "../../ascii";
import { isDigit } from "../bytes";
import { at, isAlphanumeric } from "./text";

const ESCAPE: u32 = 0x1b;
const LAST_LETTER: u32 = 0x6d;
const LONGEST_CODE: usize = 24;

/** Whether no letter or digit comes before `position`, other than the last of a colour code. */
// @inline
export function startsWord(position: usize): bool {
  return !isAlphanumeric(at(position - 1)) || skipColourBack(position) < position;
}

/** Past the code that starts at `position`, if one does. */
export function skipColour(position: usize): usize {
  if (at(position) !== ESCAPE || at(position + 1) !== Ascii.OpenBracket) return position;
  let last = position + 2;
  while (last - position < LONGEST_CODE && isParameter(at(last))) last++;
  return at(last) === LAST_LETTER ? last + 1 : position;
}

/** To the start of the code that ends at `position`, if one does. */
export function skipColourBack(position: usize): usize {
  if (at(position - 1) !== LAST_LETTER) return position;
  let first = position - 1;
  while (position - first < LONGEST_CODE && isParameter(at(first - 1))) first--;
  return at(first - 1) === Ascii.OpenBracket && at(first - 2) === ESCAPE ? first - 2 : position;
}

function isParameter(byte: u32): bool {
  return isDigit(byte) || byte === Ascii.Semicolon;
}
