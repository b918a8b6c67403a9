// The shapes of times. A time is written as the line spells it, so nothing here asks whether the day exists.
import { Ascii } from "../../ascii";
import { byteAt, laneAt } from "../bytes";
import { endOfSpaces, laneOf, skipDigits, skipShape } from "./skips";

/** `09:30:00`, with any fraction. */
export function skipClock(start: usize, end: usize): usize {
  const position = skipShape(start, end, "00:00:00");
  return position && byteAt(position, end) === Ascii.Dot ? skipDigits(position + 1, end) : position;
}

/** `2026-03-14T09:30:00.5Z`, or with an offset, or with no zone. */
export function skipIsoTime(start: usize, end: usize): usize {
  const clock = skipShape(start, end, "0000-00-00T");
  const zone = clock ? skipClock(clock, end) : 0;
  if (zone === 0) return 0;
  return skipShape(zone, end, "Z") || skipOffset(zone, end) || zone;
}

/** `+08:00` or `-0500`. */
export function skipOffset(start: usize, end: usize): usize {
  const sign = byteAt(start, end);
  if (sign !== Ascii.Plus && sign !== Ascii.Minus) return 0;
  return skipShape(start + 1, end, "00:00") || skipShape(start + 1, end, "0000");
}

/** `Mar 14 09:30:00`, from some devices with a year before the clock. */
// @inline
export function skipMonthToClock(start: usize, end: usize): usize {
  const dayEnd = skipMonthAndDay(start, end);
  if (dayEnd === 0) return 0;
  const space = skipShape(dayEnd, end, " 0000") || dayEnd;
  const clock = endOfSpaces(space, end);
  return clock > space ? skipClock(clock, end) : 0;
}

/** `Mar 14` or `Mar  4`. */
export function skipMonthAndDay(start: usize, end: usize): usize {
  const day = start + 3;
  if (day > end || !isMonth(laneAt(start, end))) return 0;
  return skipShape(day, end, " 00") || skipShape(day, end, "  0") || skipShape(day, end, " 0");
}

/** Each of the lane's first three bytes is compared with that letter of all twelve months. */
// @inline
function isMonth(lane: v128): bool {
  const first = i8x16.eq(laneOf("JFMAMJJASOND"), i8x16.splat(i8x16.extract_lane_s(lane, 0)));
  const second = i8x16.eq(laneOf("aeapauuuecoe"), i8x16.splat(i8x16.extract_lane_s(lane, 1)));
  const third = i8x16.eq(laneOf("nbrrynlgptvc"), i8x16.splat(i8x16.extract_lane_s(lane, 2)));
  return (i8x16.bitmask(v128.and(v128.and(first, second), third)) & 0xfff) !== 0;
}
