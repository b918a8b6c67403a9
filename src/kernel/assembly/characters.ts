// Which characters are word characters or white space, as Python's regular expressions have it.
import { CharacterClass } from "../layout";
import { claim } from "./blocks";
import { classify } from "./host";
import { codePointAt, sequenceLength } from "./utf8";

const REMEMBERED: u32 = 0x10000;

let classes: usize = 0;

/** Of the character that `classAt` read last. */
export let characterSize: usize = 1;
export let codePoint: u32 = 0;

export function openCharacters(): void {
  classes = claim(REMEMBERED);
}

/** The `CharacterClass` of the character at `position`, which is before `end`. */
// @inline
export function classAt(position: usize, end: usize, kind: i32): u32 {
  assert(position < end);
  codePoint = load<u8>(position);
  characterSize = 1;
  if (codePoint >= 0x80) {
    const length = sequenceLength(position, end, kind);
    codePoint = codePointAt(position, length);
    characterSize = max<usize>(length, 1);
  }
  const known: u32 = codePoint < REMEMBERED ? load<u8>(classes + codePoint) : 0;
  return known ? known : learn(codePoint);
}

// @inline
export function skipWhiteSpace(position: usize, end: usize, kind: i32): usize {
  // Read as signed, the bytes of wide characters are negative.
  return load<i8>(position) > 0x20 ? position : skipSomeWhiteSpace(position, end, kind);
}

function skipSomeWhiteSpace(position: usize, end: usize, kind: i32): usize {
  while (position < end && classAt(position, end, kind) & CharacterClass.Space) position += characterSize;
  return position;
}

/** Where the range ends without its trailing white space. */
export function trimEnd(start: usize, end: usize, kind: i32): usize {
  while (end > start) {
    let last = end - 1;
    while (last > start && end - last < 3 && (load<u8>(last) & 0xc0) === 0x80) last--;
    if (!(classAt(last, end, kind) & CharacterClass.Space) || last + characterSize !== end) break;
    end = last;
  }
  return end;
}

function learn(character: u32): u32 {
  const found = classify(character) | CharacterClass.Known;
  if (character < REMEMBERED) store<u8>(classes + character, found);
  return found;
}
