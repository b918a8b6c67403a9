// One pass over text for the places at which a secret may be. Only there does a detector read byte by byte.
import { Ascii } from "../../ascii";
import { Id, Kind, Register, Row, Secret } from "../../layout";
import { get, LANE, set } from "../blocks";
import { before, isDigit, laneAt } from "../bytes";
import { clearTape, ROW_BYTES } from "../rows";
import { wordOf } from "../words";
import { findEmail, findUrlPassword, forgetPassword } from "./at-signs";
import { digitsIn, numbersIn, signsIn, skipQuietLanes } from "./candidates";
import { escapesIn, undoEscapes } from "./escapes";
import { findIpv4, findIpv6 } from "./ip";
import { findPairAround } from "./keys";
import { findInternationalPhone, findNumber } from "./numbers";
import { at, openText, spells } from "./text";
import { findByWord, forgetWords, wordsIn } from "./words";

/** As `a=1` and `::1`, and as `pwd=1`. */
const SHORTEST_SECRET: usize = 3;
const SHORTEST_USUAL_SECRET: usize = 5;
/** The one usual key that is shorter, and can name the value beside it. */
const PWD: u32 = 0x647770;

/** The colons before this are inside an address that has been read. */
let ipv6ReadUpTo: usize = 0;

/**
 * Fills the tape with the ranges of the secrets, which can overlap and are in no order, and with the keys of pairs,
 * which are the rows that have a name. It takes text that `undoEscapes` gave.
 */
export function findSecrets(start: usize, end: usize, wanted: i32): void {
  findFrom(skipQuietLanes(start, end, wanted), start, end, wanted, false);
}

/** Whether text or JSON has a secret or a key. It leaves nothing in the arena. */
// @inline
export function mayHaveSecrets(start: usize, end: usize, wanted: i32): bool {
  if (end - start < (wanted & (Secret.AnyKey | Secret.Ip) ? SHORTEST_SECRET : SHORTEST_USUAL_SECRET))
    return end - start === 3 && ((load<u32>(start) & 0xffffff) | 0x202020) === PWD;
  const first = skipQuietLanes(start, end, wanted);
  return first < end && hasSecretsFrom(first, start, end, wanted);
}

/** The lanes before `first` are quiet. */
function hasSecretsFrom(first: usize, start: usize, end: usize, wanted: i32): bool {
  if (!findFrom(first, start, end, wanted, true)) {
    const text = undoEscapes(start, end);
    set(Register.ArenaTop, text);
    // A candidate that runs through the first escape can start in the lane before.
    findFrom(text + max(first - start, LANE) - LANE, text, text + get(Register.Length), wanted, false);
  }
  return get(Register.TapeTop) !== get(Register.TapeStart);
}

/** False where it has stopped at an escape. */
function findFrom(position: usize, start: usize, end: usize, wanted: i32, stopsAtEscape: bool): bool {
  clearTape();
  openText(start, end);
  forgetWords();
  forgetPassword();
  ipv6ReadUpTo = 0;
  for (; position < end; position = skipQuietLanes(position + LANE, end, wanted)) {
    const lane = laneAt(position, end);
    const inText = before(position, end);
    if (stopsAtEscape && escapesIn(position) & inText) return false;
    const digits = digitsIn(lane);
    // Only the first digit of a run counts.
    const starts = inText & ~(digits & ((digits << 1) | u32(isDigit(at(position - 1)))));
    let numbers = numbersIn(position) & starts;
    let words = wordsIn(position) & inText;
    let signs = signsIn(lane, wanted) & starts;
    for (; numbers; numbers &= numbers - 1) findNumber(position + ctz(numbers), wanted);
    for (; words; words &= words - 1) findByWord(position + ctz(words), wanted);
    for (; signs; signs &= signs - 1) findBySign(position + ctz(signs), wanted);
  }
  return true;
}

/** The first row from `row` on that may have a secret in it or is not made of text, or `end`. */
export function skipCleanRows(row: usize, end: usize, wanted: i32): usize {
  for (; row < end; row += ROW_BYTES) {
    if (wordOf(row, Row.Name) === Id.None) continue;
    if ((i32(wordOf(row, Row.Kind)) & Kind.Form) > Kind.Json) break;
    if (mayHaveSecrets(wordOf(row, Row.Start), wordOf(row, Row.End), wanted)) break;
  }
  return row;
}

function findBySign(position: usize, wanted: i32): void {
  const sign = at(position);
  if (sign === Ascii.At) {
    const isUrl = (wanted & Secret.Credential) !== 0 && findUrlPassword(position);
    if (!isUrl && wanted & Secret.Email) findEmail(position, position + 1);
  } else if (sign === Ascii.Percent) {
    if (wanted & Secret.Email && spells(position, "%40")) findEmail(position, position + 3);
  } else if (sign === Ascii.Plus) {
    if (wanted & Secret.Phone) findInternationalPhone(position);
  } else if (isDigit(sign)) {
    findIpv4(position);
  } else {
    if (wanted & Secret.AnyKey) findPairAround(position);
    if (wanted & Secret.Ip && sign === Ascii.Colon && position >= ipv6ReadUpTo) ipv6ReadUpTo = findIpv6(position);
  }
}
