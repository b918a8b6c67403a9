// What stands around an `@`: an email address, or the password in a URL. No search goes back past the last one.
import { Ascii } from "../../ascii";
import { isDigit } from "../bytes";
import { skipColourBack } from "./colours";
import { at, found, isAlphanumeric, isAmong, isBlank, isLetter, skipDigits, spells } from "./text";

/** Where the last password that was found starts and ends. It goes on where it has an `@` of its own. */
let passwordStart: usize = 0;
let passwordEnd: usize = 0;

// @inline
export function forgetPassword(): void {
  passwordEnd = 0;
}

/** Whether `sign` ends the password of a URL, as in `postgres://ana:hunter2@db`. */
export function findUrlPassword(sign: usize): bool {
  let user = sign;
  let colon: usize = 0;
  let slash: usize = 0;
  for (; !spells(user - 3, "://"); user--) {
    const byte = at(user - 1);
    if (user - 1 === passwordEnd && !slash) return endPassword(sign);
    if (isBlank(byte) || byte === Ascii.Quote || byte === Ascii.At) return false;
    if (byte === Ascii.Colon) colon = user - 1;
    if (byte === Ascii.Slash) slash = user - 1;
  }
  if (!colon || colon + 1 === sign || (slash && slash < colon) || at(user) === Ascii.OpenBracket) return false;
  const isPort = isDigit(at(colon + 1)) && isAmong(at(skipDigits(colon + 1)), "/?#,");
  if (isPort) return false;
  passwordStart = colon + 1;
  return endPassword(sign);
}

/** The sign is from `sign` to `domain`: in a URL it is spelled `%40`. */
export function findEmail(sign: usize, domain: usize): void {
  let start = sign;
  for (let size = sizeBefore(start); size > 0; size = sizeBefore(start)) start -= size;
  while (start < sign && isAmong(at(start), ".'-+")) start++;
  if (start === sign) return;

  let end: usize = 0;
  let topLevel: usize = 0;
  for (let label = domain, labelEnd = skipLabel(label); labelEnd > label; labelEnd = skipLabel(label)) {
    const lettersEnd = skipLetters(label);
    if (label > domain && lettersEnd - label >= 2 && !isDigit(at(lettersEnd))) {
      topLevel = label;
      end = spells(label, "xn--") ? labelEnd : lettersEnd;
    }
    if (at(labelEnd) !== Ascii.Dot) break;
    label = labelEnd + 1;
  }
  if (end && !isFileType(topLevel, end - topLevel)) found(start, end);
}

function endPassword(sign: usize): bool {
  passwordEnd = found(passwordStart, sign);
  return true;
}

/** The bytes of the character before `position`, where a local part can have it; else 0. */
function sizeBefore(position: usize): usize {
  const byte = at(position - 1);
  if (isAlphanumeric(byte)) return spells(position - 3, "%40") || skipColourBack(position) < position ? 0 : 1;
  if (byte === Ascii.Apostrophe) return isLetter(at(position - 2)) ? 1 : 0;
  return isAmong(byte, "._%+-") ? 1 : byte >= 0x80 && startsWideLetter(position - 2) ? 2 : 0;
}

/** Of the alphabets that take two bytes, which are written with spaces between words. */
function startsWideLetter(position: usize): bool {
  return at(position) >= 0xc3 && at(position) <= 0xdf && at(position + 1) >> 6 === 2;
}

function skipLetters(position: usize): usize {
  while (isLetter(at(position)) || startsWideLetter(position)) position += isLetter(at(position)) ? 1 : 2;
  return position;
}

function skipLabel(position: usize): usize {
  position = skipLetters(position);
  while (isDigit(at(position)) || at(position) === Ascii.Minus) position = skipLetters(position + 1);
  return position;
}

/** As in `logo@2x.png` and `getty@tty1.service`. */
function isFileType(start: usize, size: usize): bool {
  if (size === 3) return spells(start, "png") || spells(start, "jpg") || spells(start, "gif") || spells(start, "svg");
  return (size === 4 && spells(start, "webp")) || (size === 7 && spells(start, "service"));
}
