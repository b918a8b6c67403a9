// Where the value of a pair inside text ends. In doubt it is the later place, so that no part of a secret stays.
import { Ascii } from "../../ascii";
import { Register } from "../../layout";
import { set } from "../blocks";
import { isInKey, isQuote } from "./keys";
import { skipColour } from "./colours";
import { at, isAmong, isBlank, isLetter, openText, skipSpaces, spells, textEnd } from "./text";

const LONGEST_NEXT_KEY: usize = 64;

/** Gives the end of the value, and sets `Register.ValueStart`. Quotes are no part of it. One left open runs to the end. */
export function findPairValue(start: usize, end: usize, keyEnd: usize, afterSeparator: usize): usize {
  openText(start, end);
  const isJson = isQuote(at(keyEnd)) || at(keyEnd) === Ascii.Backslash;
  let value = skipColour(skipSpaces(skipColour(afterSeparator)));
  while (isJson && value < end && isBlank(at(value))) value++;
  const quote = skipBackslashes(value);
  set(Register.ValueStart, isQuote(at(quote)) ? quote + 1 : value);
  if (isQuote(at(quote))) return findClosingQuote(quote, quote - value);
  const afterBlock = at(afterSeparator - 1) === Ascii.Colon ? skipBlock(value) : 0;
  if (afterBlock) return afterBlock;
  if (at(value) === Ascii.OpenBrace || at(value) === Ascii.OpenBracket) {
    const closed = skipBrackets(value);
    return isJson ? closed : skipBare(closed, false);
  }
  if (isJson) return spells(value, "null") ? value : skipJsonScalar(value);
  // As in `password= user=ana`.
  if (at(value - 1) === Ascii.Space && at(keyEnd) === Ascii.Equals && startsPair(value)) return value;
  const isAuthorization = spells(keyEnd - 13, "authorization");
  const afterParameters = isAuthorization ? skipParameters(value) : 0;
  return afterParameters ? afterParameters : skipBare(value, isAuthorization || spells(keyEnd - 6, "cookie"));
}

/** Past the lines below YAML's `|` or `>`, which sets `Register.ValueStart`; else 0. The first gives their indentation. */
function skipBlock(position: usize): usize {
  if (at(position) !== Ascii.Bar && at(position) !== Ascii.Greater) return 0;
  for (position++; isAmong(at(position), "+-123456789 ");) position++;
  // A comment with no lines below it is the value, so that no text is read twice.
  const hasComment = at(position) === Ascii.Hash;
  if (hasComment) position = skipLine(position);
  let end = hasComment ? position : 0;
  for (let indentation: usize = 0; isLineBreak(at(position));) {
    const line = position + 1;
    position = skipSpaces(line);
    if (position === textEnd || isLineBreak(at(position))) continue;
    if (position === line || position - line < indentation) break;
    if (indentation === 0) {
      indentation = position - line;
      set(Register.ValueStart, position);
    }
    end = position = skipLine(position);
  }
  return end;
}

function skipLine(position: usize): usize {
  while (position < textEnd && !isLineBreak(at(position))) position++;
  return position;
}

/** An escaped one has become a unit separator. */
function isLineBreak(byte: u32): bool {
  return byte === Ascii.Newline || byte === Ascii.Return || byte === Ascii.UnitSeparator;
}

/** Past a scheme such as Digest and its `a="b", c=d`. 0 where a single pair follows, which is the line's next. */
function skipParameters(scheme: usize): usize {
  let position = scheme;
  while (isInKey(at(position))) position++;
  if (position === scheme || at(position) !== Ascii.Space) return 0;
  let end: usize = 0;
  for (let next = position + 1; startsPair(next); next = skipSpaces(position + 1)) {
    while (at(next++) !== Ascii.Equals);
    const quote = skipBackslashes(next);
    if (isQuote(at(quote))) position = min(skipBackslashes(findClosingQuote(quote, quote - next)) + 1, textEnd);
    else for (position = next; !isBlank(at(position)) && !isAmong(at(position), ",\"'\\");) position++;
    const goesOn = at(position) === Ascii.Comma;
    if (end || goesOn) end = position;
    if (!goesOn) break;
  }
  return end;
}

/**
 * JSON inside JSON doubles the backslashes before a quote and adds one, so the closing quote is the first whose
 * number of them does not show a deeper level. Gives where its own backslashes start.
 */
function findClosingQuote(opening: usize, backslashes: usize): usize {
  const quote = at(opening);
  for (let position = opening + 1; position < textEnd; position++) {
    const run = position;
    position = skipBackslashes(run);
    if (at(position) !== quote) continue;
    const own = (usize(1) << ctz(position - run + 1)) - 1;
    // SQL and YAML write a quote twice where it does not close.
    if (own === 0 && backslashes === 0 && at(position + 1) === quote) position++;
    else if (own <= backslashes) return position - own;
  }
  return textEnd;
}

function skipBrackets(position: usize): usize {
  for (let depth = 0; position < textEnd; position++) {
    const run = position;
    position = skipBackslashes(run);
    const byte = at(position);
    if (byte === Ascii.Quote) position = skipBackslashes(findClosingQuote(position, position - run));
    else if ((byte | 0x20) === Ascii.OpenBrace) depth++;
    else if ((byte | 0x20) === Ascii.CloseBrace && --depth === 0) return position + 1;
  }
  return textEnd;
}

function skipJsonScalar(position: usize): usize {
  while (!isBlank(at(position)) && !isAmong(at(position), ",}]")) position++;
  return position;
}

/** A header's value goes on after its scheme, and after the `; ` between two cookies. */
function skipBare(start: usize, isHeader: bool): usize {
  let end = start;
  for (let isScheme = isHeader; end < textEnd; end++) {
    const byte = at(end);
    if (byte === Ascii.Space && isHeader) {
      const goesOn = isScheme ? !isBlank(at(end + 1)) && !startsPair(end + 1) : at(end - 1) === Ascii.Semicolon;
      if (!goesOn) break;
    } else if ((isBlank(byte) && byte !== Ascii.UnitSeparator) || isWidePunctuation(end)) {
      break;
    } else if (isQuote(byte)) {
      if (isBlank(at(end + 1)) || isAmong(at(end + 1), ",}])\\")) break;
    } else if (isAmong(byte, isHeader ? "&" : "&,;") && startsPair(end + 1)) {
      break;
    }
    isScheme = isScheme && isLetter(byte);
  }
  if (isQuote(at(end))) while (end > start && at(end - 1) === Ascii.Backslash) end--;
  while (end > start && isAmong(at(end - 1), ",;)]}")) end--;
  return end;
}

/** Whether a key, `=` and a value start here. Base64 that ends in `=` is no pair. */
function startsPair(start: usize): bool {
  let end = start;
  while (end - start < LONGEST_NEXT_KEY && isInKey(at(end))) end++;
  return end > start && at(end) === Ascii.Equals && at(end + 1) !== Ascii.Equals && !isBlank(at(end + 1));
}

/** U+3000 to U+3002, and the full-width comma and semicolon. */
function isWidePunctuation(position: usize): bool {
  const last = at(position + 2);
  if (at(position) === 0xe3) return at(position + 1) === 0x80 && last <= 0x82;
  return at(position) === 0xef && at(position + 1) === 0xbc && (last === 0x8c || last === 0x9b);
}

function skipBackslashes(position: usize): usize {
  while (at(position) === Ascii.Backslash) position++;
  return position;
}
