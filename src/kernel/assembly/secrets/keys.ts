// The keys of pairs inside text. Which of them are secret is for JavaScript to say, by their interned names.
import { Ascii } from "../../ascii";
import { Kind } from "../../layout";
import { isDigit } from "../bytes";
import { intern } from "../names";
import { pushRow } from "../rows";
import { skipColour, skipColourBack } from "./colours";
import { at, isAlphanumeric, isBlank } from "./text";

const LONGEST_KEY: usize = 128;
/** Text without spaces does not show where a key starts, so each of its last few characters is tried. */
const MOST_WIDE_CHARACTERS = 8;
const FULL_WIDTH_COLON: u32 = 0x9abcef;
const FULL_WIDTH_EQUALS: u32 = 0x9dbcef;

/** Notes the pair whose key ends at `keyEnd`, if a separator follows. */
export function findPairAfter(keyEnd: usize): void {
  let position = keyEnd;
  while (at(position) === Ascii.Backslash) position++;
  position = isQuote(at(position)) ? position + 1 : keyEnd;
  const quoteEnd = position;
  position = skipColour(skipColour(position));
  while (isBlank(at(position)) && at(position) !== 0 && (quoteEnd > keyEnd || at(position) === Ascii.Space)) position++;
  const afterSeparator = skipSeparator(position);
  if (afterSeparator) pushKeys(keyEnd, quoteEnd, afterSeparator);
}

/** Notes the pair whose separator may be at `separator`. */
export function findPairAround(separator: usize): void {
  if (!skipSeparator(separator)) return;
  let keyEnd = skipColourBack(skipColourBack(separator));
  while (isBlank(at(keyEnd - 1)) && at(keyEnd - 1) !== 0) keyEnd--;
  if (isQuote(at(keyEnd - 1))) for (keyEnd--; at(keyEnd - 1) === Ascii.Backslash;) keyEnd--;
  findPairAfter(keyEnd);
}

// @inline
export function isQuote(byte: u32): bool {
  return byte === Ascii.Quote || byte === Ascii.Apostrophe;
}

// @inline
export function isInKey(byte: u32): bool {
  return isAlphanumeric(byte) || byte === Ascii.Underscore || byte === Ascii.Minus || byte === Ascii.Dot;
}

/** Past `=`, `:`, `=>` or a full-width one of the first two; else 0. Neither `::` nor `== ` is one. */
function skipSeparator(position: usize): usize {
  const byte = at(position);
  const next = at(position + 1);
  if (byte === Ascii.Colon) return next === Ascii.Colon ? 0 : position + 1;
  if (byte === Ascii.Equals) {
    if (next === Ascii.Equals && at(position + 2) === Ascii.Space) return 0;
    return position + (next === Ascii.Greater ? 2 : 1);
  }
  const character = byte | (next << 8) | (at(position + 2) << 16);
  return character === FULL_WIDTH_COLON || character === FULL_WIDTH_EQUALS ? position + 3 : 0;
}

function pushKeys(keyEnd: usize, quoteEnd: usize, afterSeparator: usize): void {
  let start = keyEnd;
  while (keyEnd - start < LONGEST_KEY && isInKey(at(start - 1)) && skipColourBack(start) === start) start--;
  let word = start;
  // Past the dashes of an option. Digits may be the start of the key, as in `2fa`, or the end of a time.
  while (word < keyEnd && at(word) === Ascii.Minus) word++;
  const digits = word;
  while (word < keyEnd && (at(word) === Ascii.Minus || isDigit(at(word)))) word++;
  if (digits < word && word < keyEnd) pushKey(digits, keyEnd, quoteEnd, afterSeparator);
  pushKey(word, keyEnd, quoteEnd, afterSeparator);
  for (let count = 0; count < MOST_WIDE_CHARACTERS && at(start - 1) >= 0x80; count++) {
    for (start--; at(start) >> 6 === 2 && at(start - 1) >= 0x80 && keyEnd - start < LONGEST_KEY;) start--;
    pushKey(start, keyEnd, quoteEnd, afterSeparator);
  }
  if (quoteEnd === keyEnd) return;
  const quote = at(quoteEnd - 1);
  while (keyEnd - start < LONGEST_KEY && at(start - 1) !== quote && at(start - 1) !== 0) start--;
  if (start < word && at(start - 1) === quote) pushKey(start, keyEnd, quoteEnd, afterSeparator);
}

/** The row's range is empty, just after the separator. Its member is the quote that closes the key, if any. */
function pushKey(start: usize, end: usize, quoteEnd: usize, afterSeparator: usize): void {
  if (start < end) pushRow(intern(start, end, Kind.Text), Kind.Text, afterSeparator, afterSeparator, end, quoteEnd);
}
