// The text that is being searched for secrets, and how the detectors read it.
import { Id, Kind } from "../../layout";
import { isDigit } from "../bytes";
import { pushRow } from "../rows";

export let textStart: usize = 0;
export let textEnd: usize = 0;

// @inline
export function openText(start: usize, end: usize): void {
  textStart = start;
  textEnd = end;
}

/** The byte, or 0 on either side of the text. */
// @inline
export function at(position: usize): u32 {
  return position - textStart < textEnd - textStart ? load<u8>(position) : 0;
}

/** Notes a secret on the tape, and gives its end. */
export function found(start: usize, end: usize): usize {
  pushRow(Id.None, Kind.Text, start, end, start, end);
  return end;
}

// @inline
export function isUpper(byte: u32): bool {
  return byte - 0x41 < 26;
}

// @inline
export function isLetter(byte: u32): bool {
  return (byte | 0x20) - 0x61 < 26;
}

/** In ASCII alone, so that a Chinese character ends a word as a space does. */
// @inline
export function isAlphanumeric(byte: u32): bool {
  return isLetter(byte) || isDigit(byte);
}

/** White space, a control character, or the end of the text. */
// @inline
export function isBlank(byte: u32): bool {
  return byte <= 0x20;
}

export function isAmong(byte: u32, characters: string): bool {
  for (let index = 0; index < characters.length; index++) if (byte === u32(characters.charCodeAt(index))) return true;
  return false;
}

/** Whether the text has `word`, which is in lower case, at `position` in any case. */
export function spells(position: usize, word: string): bool {
  for (let index = 0; index < word.length; index++) {
    const byte = at(position + index);
    if ((isUpper(byte) ? byte | 0x20 : byte) !== u32(word.charCodeAt(index))) return false;
  }
  return true;
}

// @inline
export function skipDigits(position: usize): usize {
  while (isDigit(at(position))) position++;
  return position;
}

export function skipSpaces(position: usize): usize {
  while (at(position) === 0x20 || at(position) === 0x09) position++;
  return position;
}

/** The number that `count` digits spell. */
export function numberAt(position: usize, count: usize): u32 {
  let value: u32 = 0;
  for (let offset: usize = 0; offset < count; offset++) value = value * 10 + (load<u8>(position + offset) & 15);
  return value;
}
