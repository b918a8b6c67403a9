// The keys of pairs inside text. Which of them are secret is for JavaScript to say, by their interned names.
import { Ascii } from "../../ascii";
import { Kind } from "../../layout";
import { isDigit } from "../bytes";
import { intern } from "../names";
import { pushRow } from "../rows";
import { skipColour, skipColourBack } from "./colours";
import { at, found, isAlphanumeric, isBlank, skipSpaces, spells, textEnd } from "./text";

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
  const afterSeparator = skipSeparator(skipSubscriptEnd(position));
  if (afterSeparator) pushKeys(keyEnd, quoteEnd, afterSeparator);
  else if (quoteEnd > keyEnd || keyEnd === textEnd) findValueBeside(keyEnd, quoteEnd, position);
}

/** The same where a usual key ends at `wordEnd`, and may be a part of a name such as `cookie.sid`. */
export function findPairAfterWord(wordEnd: usize): void {
  findPairAfter(wordEnd);
  if (!isBetweenParts(at(wordEnd))) return;
  let end = wordEnd;
  while (
    end - wordEnd < LONGEST_KEY &&
    (isInKey(at(end)) || at(end) === Ascii.OpenBracket || at(end) === Ascii.CloseBracket)
  )
    end++;
  // A bare name before a colon is mostly a logger's, as in `hadoop.security.token.Manager: started`.
  if (end === textEnd || at(end) === Ascii.Equals || at(end) === Ascii.Backslash || isQuote(at(end)))
    findPairAfter(end);
}

// @inline
function isBetweenParts(byte: u32): bool {
  return byte === Ascii.Dot || byte === Ascii.Colon || byte === Ascii.OpenBracket || byte === Ascii.CloseBracket;
}

/**
 * A key that is itself a value can name its neighbour, as in `{"name":"password","value":"…"}`. Text shows that only
 * where `value` comes next, so an empty finding has JavaScript open the values around it.
 */
function findValueBeside(keyEnd: usize, quoteEnd: usize, next: usize): void {
  found(keyEnd, keyEnd);
  if (at(next) !== Ascii.Comma) return;
  const quoteLength = quoteEnd - keyEnd;
  let position = next + 1;
  while (isBlank(at(position)) && at(position) !== 0) position++;
  if (!isQuote(at(position + quoteLength - 1)) || !spells(position + quoteLength, "value")) return;
  const afterSeparator = skipSeparator(skipSpaces(position + 2 * quoteLength + "value".length));
  if (afterSeparator) pushKeys(keyEnd, quoteEnd, afterSeparator);
}

/** To the `=` of `user[password]=`, also in a URL. With a colon it would be a log's prefix, as in `[token]: renewed`. */
function skipSubscriptEnd(position: usize): usize {
  const size: usize = at(position) === Ascii.CloseBracket ? 1 : spells(position, "%5d") ? 3 : 0;
  const next = size ? skipSpaces(position + size) : position;
  return at(next) === Ascii.Equals ? next : position;
}

/** Notes the pair whose separator may be at `separator`. */
export function findPairAround(separator: usize): void {
  if (!skipSeparator(separator)) return;
  let keyEnd = skipColourBack(skipColourBack(separator));
  while (isBlank(at(keyEnd - 1)) && at(keyEnd - 1) !== 0) keyEnd--;
  if (at(keyEnd - 1) === Ascii.CloseBracket) keyEnd--;
  else if (spells(keyEnd - 3, "%5d")) keyEnd -= 3;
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
  if (at(start - 1) === Ascii.Percent && spells(start, "5b")) start += 2;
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
