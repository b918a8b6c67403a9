// Steps through a line. Each gives the position after what it names, or 0 where that is not there.
import { Ascii } from "../../ascii";
import { LANE } from "../blocks";
import { byteAt, isDigit, laneAt } from "../bytes";
import { filledWith } from "../lanes";

/** ASCII text of a lane at most, in which `0` stands for any digit. */
// @inline
export function skipShape(position: usize, end: usize, shape: string): usize {
  const lane = laneAt(position, end);
  const zeros = filledWith(Ascii.Zero);
  const digits = i8x16.le_u(i8x16.sub(lane, zeros), filledWith(9));
  const different = i8x16.bitmask(i8x16.ne(v128.bitselect(zeros, lane, digits), laneOf(shape)));
  const after = position + usize(shape.length);
  return after <= end && ctz(different | (1 << 16)) >= shape.length ? after : 0;
}

/** The bytes of ASCII text, which AssemblyScript keeps as UTF-16. The rest of the lane means nothing. */
// @inline
export function laneOf(text: string): v128 {
  assert(usize(text.length) <= LANE);
  const units = changetype<usize>(text);
  return i8x16.narrow_i16x8_u(v128.load(units), v128.load(units, 16));
}

// @inline
export function skipByte(position: usize, end: usize, byte: u32): usize {
  return byteAt(position, end) === byte ? position + 1 : 0;
}

// @inline
export function skipDigits(start: usize, end: usize): usize {
  let position = start;
  while (isDigit(byteAt(position, end))) position++;
  return position > start ? position : 0;
}

/** This and the next never give 0: a run may be empty. */
// @inline
export function endOfSpaces(position: usize, end: usize): usize {
  while (byteAt(position, end) === Ascii.Space) position++;
  return position;
}

/** A word ends at a space, or at any of three more bytes. */
// @inline
export function endOfWord(start: usize, end: usize, one: u32, other: u32, third: u32 = Ascii.Space): usize {
  for (let position = start; position < end; position += LANE) {
    const lane = laneAt(position, end);
    const stops = v128.or(
      v128.or(i8x16.eq(lane, filledWith(Ascii.Space)), i8x16.eq(lane, filledWith(one))),
      v128.or(i8x16.eq(lane, filledWith(other)), i8x16.eq(lane, filledWith(third))),
    );
    const found = i8x16.bitmask(stops);
    if (found) return min(position + ctz(found), end);
  }
  return end;
}

/** Whether a word can end here. */
// @inline
export function isBreakAt(position: usize, end: usize): bool {
  return position === end || byteAt(position, end) === Ascii.Space;
}
