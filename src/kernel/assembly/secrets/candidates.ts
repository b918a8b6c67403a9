// The places in a lane of text at which a secret may be. Each function gives a bit for each such place.
import { Ascii } from "../../ascii";
import { Secret } from "../../layout";
import { LANE } from "../blocks";
import { before, bitsOf, laneAt } from "../bytes";
import { escapesIn } from "./escapes";
import { lowHalvesOf, wordsIn } from "./words";

/** The first byte of the full-width colon and equals sign. */
const FULL_WIDTH: u32 = 0xef;
/** `@`, `%` and `+`, each at the low half of its byte. */
const SIGNS = memory.data<u8>([0x40, 0, 0, 0, 0, 0x25, 0, 0, 0, 0, 0, 0x2b, 0, 0, 0, 0], 16);

/**
 * Where the first lane from `position` on starts that has a candidate or an escape, or a place at or past `end`. Most
 * text has neither, so this loop is where the time goes.
 */
export function skipQuietLanes(position: usize, end: usize, wanted: i32): usize {
  for (; position < end; position += LANE) {
    const lane = laneAt(position, end);
    const candidates = numbersIn(position) | wordsIn(position) | signsIn(lane, wanted) | escapesIn(position);
    const inText = candidates & before(position, end);
    if (inText && inText & ~zoneOffsetsIn(position)) break;
  }
  return position;
}

/** A number that is worth a look has eleven digits, or groups of three, four and four, or of four and four or more. */
// @inline
export function numbersIn(position: usize): u32 {
  const digits = digitsIn(v128.load(position)) | (digitsIn(v128.load(position, LANE)) << 16);
  const two = digits & (digits >> 1);
  const four = two & (two >> 2);
  const groupAfter = ~digits & (four >> 1);
  const mobiles = two & (digits >> 2) & (groupAfter >> 3) & (groupAfter >> 8);
  return mobiles | (four & ((groupAfter >> 4) | ((four >> 4) & (four >> 7))));
}

/** No phone number starts with `+0`, and many a time ends with it. */
// @inline
function zoneOffsetsIn(position: usize): u32 {
  return bitsOf(v128.load(position), Ascii.Plus) & bitsOf(v128.load(position, 1), Ascii.Zero);
}

/** For an address, every digit is a sign. */
// @inline
export function signsIn(lane: v128, wanted: i32): u32 {
  let signs: u32 = i8x16.bitmask(i8x16.eq(lane, i8x16.swizzle(v128.load(SIGNS), lowHalvesOf(lane))));
  if (wanted & Secret.AnyKey)
    signs |= bitsOf(lane, Ascii.Colon) | bitsOf(lane, Ascii.Equals) | bitsOf(lane, FULL_WIDTH);
  if (wanted & Secret.Ip) signs |= bitsOf(lane, Ascii.Colon) | digitsIn(lane);
  return signs;
}

// @inline
export function digitsIn(lane: v128): u32 {
  // The sum puts the digits lowest among signed bytes.
  return i8x16.bitmask(i8x16.lt_s(i8x16.add(lane, i8x16.splat(i8(0x80 - Ascii.Zero))), i8x16.splat(-128 + 10)));
}
