// One pass over text for the places at which a secret may be. Only there does a detector read byte by byte.
import { Ascii } from "../../ascii";
import { Id, Kind, Register, Row, Secret } from "../../layout";
import { get, LANE, set } from "../blocks";
import { before, bitsOf, isDigit, laneAt } from "../bytes";
import { clearTape, ROW_BYTES } from "../rows";
import { wordOf } from "../words";
import { findEmail, findUrlPassword, forgetPassword } from "./at-signs";
import { undoEscapes } from "./escapes";
import { findIpv4, findIpv6 } from "./ip";
import { findPairAround } from "./keys";
import { findInternationalPhone, findNumber } from "./numbers";
import { at, openText, spells } from "./text";
import { findByWord, forgetWords, wordsIn } from "./words";

/** As `a=1` and `::1`. */
const SHORTEST_SECRET: usize = 3;
/** The first byte of the full-width colon and equals sign. */
const FULL_WIDTH: u32 = 0xef;

/** The colons before this are inside an address that has been read. */
let ipv6ReadUpTo: usize = 0;

/**
 * Fills the tape with the ranges of the secrets, which can overlap and are in no order, and with the keys of pairs,
 * which are the rows that have a name. It takes text that `undoEscapes` gave.
 */
export function findSecrets(start: usize, end: usize, wanted: i32): void {
  clearTape();
  openText(start, end);
  forgetWords();
  forgetPassword();
  ipv6ReadUpTo = 0;
  let endsInDigit: u32 = 0;
  for (let position = start; position < end; position += LANE) {
    const lane = laneAt(position, end);
    const inText = before(position, end);
    const digits = digitsIn(lane) | (digitsIn(v128.load(position, 8)) << 8);
    const firstDigits = digits & ~((digits << 1) | endsInDigit);
    endsInDigit = (digits >> 15) & 1;

    // A number that is worth a look has three digits, and four more after one or two other bytes.
    const two = digits & (digits >> 1);
    const four = two & (two >> 2);
    let numbers = firstDigits & two & (digits >> 2) & ((four >> 4) | (four >> 5)) & inText;
    let words = wordsIn(position) & inText;
    let signs = signsIn(lane);
    if (wanted & Secret.AnyKey)
      signs |= bitsOf(lane, Ascii.Colon) | bitsOf(lane, Ascii.Equals) | bitsOf(lane, FULL_WIDTH);
    if (wanted & Secret.Ip) signs |= bitsOf(lane, Ascii.Colon) | firstDigits;
    signs &= inText;
    if ((numbers | words | signs) === 0) continue;
    for (; numbers; numbers &= numbers - 1) findNumber(position + ctz(numbers), wanted);
    for (; words; words &= words - 1) findByWord(position + ctz(words), wanted);
    for (; signs; signs &= signs - 1) findBySign(position + ctz(signs), wanted);
  }
}

/** Whether text or JSON of this kind has a secret or a key. It leaves nothing in the arena. */
// @inline
export function mayHaveSecrets(start: usize, end: usize, kind: i32, wanted: i32): bool {
  if (end - start < SHORTEST_SECRET) return false;
  const hasNoBackslash = (kind & (Kind.Form | Kind.Unescaped)) === Kind.Text || (kind & Kind.Verbatim) !== 0;
  const text = hasNoBackslash ? start : undoEscapes(start, end);
  if (text !== start) set(Register.ArenaTop, text);
  findSecrets(text, text === start ? end : text + get(Register.Length), wanted);
  return get(Register.TapeTop) !== get(Register.TapeStart);
}

/** The first row from `row` on that may have a secret in it or is not made of text, or `end`. */
export function skipCleanRows(row: usize, end: usize, wanted: i32): usize {
  for (; row < end; row += ROW_BYTES) {
    if (wordOf(row, Row.Name) === Id.None) continue;
    const kind = i32(wordOf(row, Row.Kind));
    if ((kind & Kind.Form) > Kind.Json) break;
    if (mayHaveSecrets(wordOf(row, Row.Start), wordOf(row, Row.End), kind, wanted)) break;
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

// @inline
function digitsIn(lane: v128): u32 {
  // The sum puts the digits lowest among signed bytes.
  return i8x16.bitmask(i8x16.lt_s(i8x16.add(lane, i8x16.splat(i8(0x80 - Ascii.Zero))), i8x16.splat(-128 + 10)));
}

// @inline
function signsIn(lane: v128): u32 {
  const atOrPlus = v128.or(i8x16.eq(lane, i8x16.splat(i8(Ascii.At))), i8x16.eq(lane, i8x16.splat(i8(Ascii.Plus))));
  return i8x16.bitmask(v128.or(atOrPlus, i8x16.eq(lane, i8x16.splat(i8(Ascii.Percent)))));
}
