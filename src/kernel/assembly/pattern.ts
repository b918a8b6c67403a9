// Tries a pattern's first way through a text. See values/regex/first-way.ts.
import { Action, Attempt, Register, Step, WideMembers } from "../layout";
import { LANE, reserveArena, set } from "./blocks";
import { findByte, laneAt } from "./bytes";
import { wordOf } from "./words";
import { filledWith } from "./lanes";

const STEP_BYTES: usize = Step.Size * 4;

/** On a match, `Register.ValueStart` is where the position before each step, and that after the last, are listed. */
export function attemptMatch(step: usize, count: usize, position: usize, end: usize): Attempt {
  let listed = (reserveArena(4 * count + 8) + 3) & ~3;
  set(Register.ValueStart, listed);
  set(Register.ArenaTop, listed + 4 * count + 4);
  for (const last = step + count * STEP_BYTES; step < last; step += STEP_BYTES, listed += 4) {
    store<usize>(listed, position);
    const action = i32(wordOf(step, Step.Action));
    if (action === Action.Literal) {
      if (!isLiteralAt(step, position, end)) return Attempt.Undecided;
      position += wordOf(step, Step.Least);
    } else if (action === Action.Run) {
      const limit = position + min(wordOf(step, Step.Most), end - position);
      const after = skipRun(step, position, limit);
      if (after - position < wordOf(step, Step.Least)) return Attempt.Undecided;
      if (load<i8>(after) < 0)
        if (after < limit && wordOf(step, Step.Wide) === WideMembers.Some) return Attempt.Undecided;
      position = after;
    } else if (action === Action.Seek) {
      position = seek(step + STEP_BYTES, position, end);
      if (position === end) return Attempt.CannotMatch;
    } else if (position < end) {
      return Attempt.Undecided;
    }
  }
  store<usize>(listed, position);
  return Attempt.Matches;
}

// @inline
function isLiteralAt(step: usize, position: usize, end: usize): bool {
  const different = i8x16.bitmask(i8x16.ne(laneAt(position, end), v128.load(step, Step.Table * 4)));
  return min(usize(ctz(different | (1 << 16))), end - position) >= wordOf(step, Step.Least);
}

// @inline
function skipRun(step: usize, position: usize, end: usize): usize {
  const table = v128.load(step, Step.Table * 4);
  const bitOfHalf = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const wideMembers = wordOf(step, Step.Wide) === WideMembers.All ? 0xffff : 0;
  for (; position < end; position += LANE) {
    const lane = laneAt(position, end);
    const byLow = i8x16.swizzle(table, v128.and(lane, filledWith(15)));
    const byHigh = i8x16.swizzle(bitOfHalf, v128.and(i16x8.shr_u(lane, 4), filledWith(15)));
    const others = i8x16.bitmask(i8x16.eq(v128.and(byLow, byHigh), i8x16.splat(0)));
    const stops = others & ~(i8x16.bitmask(lane) & wideMembers);
    if (stops) return min(position + ctz(stops), end);
  }
  return end;
}

function seek(literal: usize, position: usize, end: usize): usize {
  const first = load<u8>(literal, Step.Table * 4);
  position = findByte(position, end, first);
  while (position < end && !isLiteralAt(literal, position, end)) position = findByte(position + 1, end, first);
  return position;
}
