// Payment cards: an issuer's prefix, a length that it issues, and Luhn's check.
import { Ascii } from "../../ascii";
import { isDigit } from "../bytes";
import { at, isAlphanumeric, numberAt, skipDigits } from "./text";

const MOST_DIGITS: usize = 19;

/** Whether the range, which is all digits, is a card's number. */
export function isCard(start: usize, end: usize): bool {
  const prefix = numberAt(start, 4);
  // Ids of 64 bits have 17 to 19 digits. Of the issuers, only UnionPay gives out many such numbers.
  const isLikeId = end - start > 16 && prefix / 100 !== 62;
  return !isLikeId && isIssued(prefix, end - start) && passesLuhn(start, end);
}

/** The end of a card in groups, whose first has four digits and starts at `start`; else 0. */
export function skipGroupedCard(start: usize): usize {
  const separator = at(start + 4);
  if (separator !== Ascii.Space && separator !== Ascii.Minus) return 0;
  // In the middle of a UUID, or of another id with dashes.
  if (separator === Ascii.Minus && at(start - 1) === Ascii.Minus && isDigit(at(start - 2))) return 0;
  const prefix = numberAt(start, 4);
  let longest: usize = 0;
  let digits: usize = 4;
  for (let end = start + 4; at(end) === separator;) {
    const size = skipDigits(end + 1) - end - 1;
    digits += size;
    end += size + 1;
    if (size === 0 || size > 6 || digits > MOST_DIGITS || isAlphanumeric(at(end))) break;
    if (isIssued(prefix, digits) && passesLuhn(start, end)) longest = end;
    if (size < 4) break;
  }
  return longest;
}

/** `prefix` is the first four digits. */
function isIssued(prefix: u32, digits: usize): bool {
  const two = prefix / 100;
  const isLong = digits >= 16 && digits <= MOST_DIGITS;
  const isVisa = prefix / 1000 === 4;
  if (isVisa) return digits === 13 || digits === 16 || digits === 19;
  const isAmex = two === 34 || two === 37;
  if (isAmex) return digits === 15;
  const isMastercard = (two >= 51 && two <= 55) || (prefix >= 2221 && prefix <= 2720);
  if (isMastercard) return digits === 16;
  const isDiners = (prefix >= 3000 && prefix <= 3059) || two === 36 || two === 38 || two === 39;
  if (isDiners) return digits === 14 || digits === 16;
  const isJcb = prefix >= 3528 && prefix <= 3589;
  const isMir = prefix >= 2200 && prefix <= 2204;
  const isMaestro =
    prefix === 5018 || prefix === 5020 || prefix === 5038 || prefix === 5893 || two === 63 || two === 67;
  const isDiscoverOrRuPay = two === 60 || two === 65 || (prefix >= 6440 && prefix <= 6499);
  const isUnionPay = two === 62 || two === 81;
  return isLong && (isJcb || isMir || isMaestro || isDiscoverOrRuPay || isUnionPay);
}

function passesLuhn(start: usize, end: usize): bool {
  let sum: u32 = 0;
  let isDoubled = false;
  while (end > start) {
    const digit = u32(load<u8>(--end)) - Ascii.Zero;
    if (digit > 9) continue;
    sum += isDoubled ? 2 * digit - (digit > 4 ? 9 : 0) : digit;
    isDoubled = !isDoubled;
  }
  return sum % 10 === 0;
}
