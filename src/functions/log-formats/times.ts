// The shapes of times. A time is written as the line spells it, so nothing here asks whether the day exists.
import { Ascii } from "../../kernel/ascii.js";
import { type Cursor, DIGITS } from "./cursor.js";

/** The three bytes of each as one number. */
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
  .split(" ")
  .map((name) => Buffer.from(name).readUIntBE(0, 3));

/** `09:30:00`, with any fraction. */
export function skipClock(line: Cursor): boolean {
  return line.skipShape("00:00:00") && (!line.skip(Ascii.Dot) || line.skipAll(DIGITS));
}

/** `2026-03-14T09:30:00.5Z`, or with an offset, or with no zone. */
export function skipIsoTime(line: Cursor): boolean {
  if (!line.skipShape("0000-00-00T") || !skipClock(line)) return false;
  if (!line.skipText("Z")) skipOffset(line);
  return true;
}

/** `+08:00` or `-0500`. */
export function skipOffset(line: Cursor): boolean {
  return line.skipShape("+00:00") || line.skipShape("-00:00") || line.skipShape("+0000") || line.skipShape("-0000");
}

function skipMonth(line: Cursor): boolean {
  const { position } = line;
  const letters = (line.byteAt(position) << 16) | (line.byteAt(position + 1) << 8) | line.byteAt(position + 2);
  if (!MONTHS.includes(letters)) return false;
  line.position += 3;
  return true;
}

/** `Mar 14` or `Mar  4`. */
export function skipMonthAndDay(line: Cursor): boolean {
  return skipMonth(line) && (line.skipShape(" 00") || line.skipShape("  0") || line.skipShape(" 0"));
}
