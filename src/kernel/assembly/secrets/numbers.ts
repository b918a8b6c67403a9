// Secrets that begin with a digit or a plus: cards, China's resident ids, and phone numbers.
import { Ascii } from "../../ascii";
import { Secret } from "../../layout";
import { isDigit } from "../bytes";
import { isCard, skipGroupedCard } from "./cards";
import { startsWord } from "./colours";
import { at, found, isAlphanumeric, isAmong, numberAt, skipDigits, spells } from "./text";

const MOBILE_DIGITS: usize = 11;
const ID_DIGITS: usize = 18;
const FEWEST_PHONE_DIGITS: usize = 9;
const MOST_PHONE_DIGITS: usize = 15;

/** `start` is the first digit of a run. */
export function findNumber(start: usize, wanted: i32): void {
  // In a URL, the run may begin with the two digits of an escape such as `%20`.
  if (at(start - 1) === Ascii.Percent && isDigit(at(start + 2))) findNumber(start + 2, wanted);
  if (!startsNumber(start)) return;
  const end = skipDigits(start);
  const digits = end - start;
  if (digits === 4 && wanted & Secret.Card) {
    const cardEnd = skipGroupedCard(start);
    if (cardEnd) found(start, cardEnd);
  } else if (digits === 3 && wanted & Secret.Phone) {
    if (isGroupedMobile(start)) found(start, start + MOBILE_DIGITS + 2);
  } else if (digits === ID_DIGITS - 1 && (at(end) | 0x20) === Ascii.LowerX) {
    if (wanted & Secret.ChinaId && endsNumber(end + 1) && isChinaId(start)) found(start, end + 1);
  } else if (digits >= MOBILE_DIGITS && endsNumber(end) && isSecretNumber(start, digits, wanted)) {
    found(start, end);
  }
}

/** `plus` is where a number such as `+44 20 7946 0958` may start. */
export function findInternationalPhone(plus: usize): void {
  const first = at(plus + 1);
  if (!isDigit(first) || first === Ascii.Zero || !startsWord(plus)) return;
  const firstGroup = skipDigits(plus + 1) - plus - 1;
  if (firstGroup === 4 && isZoneOffset(numberAt(plus + 1, 4))) return;
  // These two codes have numbers of one length, so a number that follows one is left alone.
  const fixedDigits: usize = spells(plus, "+1") || spells(plus, "+7") ? 11 : 0;
  const most = fixedDigits ? fixedDigits : spells(plus, "+86") ? 13 : MOST_PHONE_DIGITS;
  let digits: usize = 0;
  let end: usize = 0;
  for (let position = plus + 1; isDigit(at(position));) {
    const groupEnd = skipDigits(position);
    digits += groupEnd - position;
    if (digits > most || isAlphanumeric(at(groupEnd))) break;
    if (digits >= max(fixedDigits, FEWEST_PHONE_DIGITS)) end = groupEnd;
    position = groupEnd;
    if (at(position) === Ascii.CloseParenthesis) position++;
    if (isAmong(at(position), firstGroup <= 3 ? " -." : " -")) position++;
    if (at(position) === Ascii.OpenParenthesis) position++;
  }
  if (end) found(plus, end);
}

function isSecretNumber(start: usize, digits: usize, wanted: i32): bool {
  if (wanted & Secret.Phone) {
    const code: usize = spells(start, "86") ? 2 : spells(start, "0086") ? 4 : 0;
    if (digits === code + MOBILE_DIGITS && isMobilePrefix(start + code)) return true;
  }
  if (wanted & Secret.ChinaId && digits === ID_DIGITS && isChinaId(start)) return true;
  return (wanted & Secret.Card) !== 0 && isCard(start, start + digits);
}

/** Not the tail of a word or a hash, of an id such as `blk_-42`, or of a decimal number. */
function startsNumber(start: usize): bool {
  const before = at(start - 1);
  if (!startsWord(start)) return at(start - 3) === Ascii.Percent && isDigit(at(start - 2));
  if (before === Ascii.Minus) return at(start - 2) !== Ascii.Underscore;
  return before !== Ascii.Underscore && !(before === Ascii.Dot && isDigit(at(start - 2)));
}

function endsNumber(end: usize): bool {
  const after = at(end);
  // A whole number that has been through a float ends in `.0`.
  if (after === Ascii.Dot) return !isDigit(at(end + 1)) || (at(end + 1) === Ascii.Zero && !isDigit(at(end + 2)));
  return !isAlphanumeric(after) && after !== Ascii.Underscore;
}

function isMobilePrefix(start: usize): bool {
  const prefix = numberAt(start, 2);
  return prefix >= 13 && prefix <= 19;
}

/** As in `138 1234 5678`. */
function isGroupedMobile(start: usize): bool {
  const separator = at(start + 3);
  if (!isMobilePrefix(start) || !isAmong(separator, " -") || at(start + 8) !== separator) return false;
  return skipDigits(start + 4) === start + 8 && skipDigits(start + 9) === start + 13 && endsNumber(start + 13);
}

/** A province, a date of birth, and the check character of ISO 7064's MOD 11-2. */
function isChinaId(start: usize): bool {
  const province = numberAt(start, 2);
  const century = numberAt(start + 6, 2);
  if (province < 11 || province > 83 || century < 19 || century > 20) return false;
  if (numberAt(start + 10, 2) - 1 >= 12 || numberAt(start + 12, 2) - 1 >= 31) return false;
  let sum: u32 = 0;
  for (let offset: usize = 0; offset < ID_DIGITS; offset++) {
    const byte = at(start + offset);
    sum = 2 * sum + (isDigit(byte) ? byte - Ascii.Zero : 10);
  }
  return sum % 11 === 1;
}

function isZoneOffset(offset: u32): bool {
  return offset <= 1400 && (offset % 100) % 15 === 0;
}
