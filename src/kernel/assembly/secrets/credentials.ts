// Tokens and keys. A detector that can read far gives how far it read, so that no byte is read again and again.
import { Ascii } from "../../ascii";
import { isDigit } from "../bytes";
import { startsWord } from "./colours";
import { at, found, isAlphanumeric, isAmong, isLetter, isUpper, skipSpaces, spells } from "./text";

const SHORTEST_JWT_HEADER: usize = 10;
/** An encrypted token has five. */
const MOST_JWT_PARTS = 5;
const LONGEST_WORD: usize = 15;
/** From `-----BEGIN` to `KEY`, as in `-----BEGIN ENCRYPTED PRIVATE KEY-----`. */
const LONGEST_PEM_LABEL: usize = 40;

/** `start` is at `eyJ`, which is `{"` in Base64. A token that was cut short counts once its claims have begun. */
export function findJwt(start: usize): usize {
  const headerEnd = skipBase64Url(start);
  if (headerEnd - start < SHORTEST_JWT_HEADER || at(headerEnd) !== Ascii.Dot) return headerEnd;
  let end = skipBase64Url(headerEnd + 1);
  if (at(end) !== Ascii.Dot && !spells(headerEnd, ".ey")) return headerEnd;
  const most = spells(headerEnd, ".ey") ? 3 : MOST_JWT_PARTS;
  for (let parts = 2; parts < most && at(end) === Ascii.Dot; parts++) {
    const partEnd = skipBase64Url(end + 1);
    if (partEnd === end + 1 && parts > 2) break;
    end = partEnd;
  }
  return found(start, end);
}

/** What follows `Bearer` or `Basic`, which is from `scheme` to `schemeEnd`, unless it is the next word of a sentence. */
export function findAuthorization(scheme: usize, schemeEnd: usize, isBasic: bool): usize {
  const start = spells(schemeEnd, "%20") ? schemeEnd + 3 : skipSpaces(schemeEnd);
  if (start === schemeEnd || (isLetter(at(scheme - 1)) && !startsWord(scheme))) return schemeEnd;
  let end = start;
  while (isAlphanumeric(at(end)) || isAmong(at(end), isBasic ? "+/" : "+/-._~%|:")) end++;
  while (end > start && isAmong(at(end - 1), ".:")) end--;
  const isWord = isPlainWord(start, end);
  // A challenge, as in `Bearer realm="shop"`.
  if (end === start || (isWord && at(end) === Ascii.Equals && at(end + 1) === Ascii.Quote)) return end;
  if (at(end) === Ascii.Equals) {
    while (at(end) === Ascii.Equals) end++;
    return found(start, end);
  }
  const isProse = isBasic
    ? isWord || end - start < 8
    : isWord && (at(end) === Ascii.Space || isAboutTokens(start, end));
  return isProse ? start : found(start, end);
}

/** An id of an access key: four capitals for its kind, and then from `fewest` to `most` characters. */
export function findAccessKeyId(start: usize, fewest: usize, most: usize, hasLowerCase: bool): void {
  if (!startsWord(start) && at(start - 3) !== Ascii.Percent) return;
  let end = start;
  for (; end - start <= 4 + most && isAlphanumeric(at(end)); end++) {
    if (!isUpper(at(end)) && !isDigit(at(end)) && !(hasLowerCase && end >= start + 4)) return;
  }
  if (end - start >= 4 + fewest && end - start <= 4 + most) found(start, end);
}

/** `word` is at the `KEY` of `PRIVATE KEY`. A key that was cut short ends where its Base64 does. */
export function findPrivateKey(word: usize): usize {
  if (!spells(word, "key-----") && !spells(word, "key block-----")) return word;
  let start = word;
  for (; !spells(start, "-----begin "); start--) if (word - start > LONGEST_PEM_LABEL) return word;
  let end = word;
  while (isAlphanumeric(at(end)) || isAmong(at(end), "+/=\n\r\t\x1f :,-")) {
    if (spells(end, "-----end ")) return found(start, skipPemLabel(end + 5));
    end++;
  }
  return found(start, end);
}

function skipPemLabel(position: usize): usize {
  while (isUpper(at(position)) || at(position) === Ascii.Space) position++;
  return spells(position, "-----") ? position + 5 : position;
}

function skipBase64Url(position: usize): usize {
  while (isAlphanumeric(at(position)) || at(position) === Ascii.Minus || at(position) === Ascii.Underscore) position++;
  return position;
}

/** Letters alone, and after the first all in one case. */
function isPlainWord(start: usize, end: usize): bool {
  if (end - start > LONGEST_WORD) return false;
  for (let position = start; position < end; position++) {
    if (!isLetter(at(position)) || (position > start && isUpper(at(position)) !== isUpper(at(start + 1)))) return false;
  }
  return true;
}

function isAboutTokens(start: usize, end: usize): bool {
  return (spells(start, "token") && end - start <= 6) || spells(start, "auth") || spells(start, "scheme");
}
