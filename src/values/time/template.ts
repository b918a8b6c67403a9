import { checkValueSize } from "../../runtime/limits.js";
import { MONTH_NAMES, SHORT_MONTH_NAMES, SHORT_WEEKDAY_NAMES, WEEKDAY_NAMES } from "./calendar.js";
import type { DateTime } from "./datetime.js";
import { twoDigits } from "./offset.js";
import type { Zone } from "./zone.js";

/** A format for writing times, or a piece of one, compiled. `local` is the zone of a naive time. */
export type Writer = (time: DateTime, local: Zone) => string;

export function concatenate(pieces: readonly (Writer | string)[]): Writer {
  return (time, local) => {
    let text = "";
    for (const piece of pieces) text += typeof piece === "string" ? piece : piece(time, local);
    checkValueSize(text.length);
    return text;
  };
}

export function digits(valueOf: (time: DateTime, local: Zone) => number, width: number, filler = "0"): Writer {
  if (width === 2 && filler === "0") return (time, local) => twoDigits(valueOf(time, local));
  return (time, local) => String(valueOf(time, local)).padStart(width, filler);
}

/** The fields that formats write. */

export const year = (time: DateTime) => time.date.year;
export const yearOfCentury = (time: DateTime) => time.date.year % 100;
export const month = (time: DateTime) => time.date.month;
export const monthName = (time: DateTime) => MONTH_NAMES[time.date.month - 1]!;
export const shortMonthName = (time: DateTime) => SHORT_MONTH_NAMES[time.date.month - 1]!;
export const day = (time: DateTime) => time.date.day;
export const dayOfYear = (time: DateTime) => time.dayOfYear;
export const weekdayFromSunday = (time: DateTime) => (time.weekday + 1) % 7;
export const weekdayName = (time: DateTime) => WEEKDAY_NAMES[time.weekday]!;
export const shortWeekdayName = (time: DateTime) => SHORT_WEEKDAY_NAMES[time.weekday]!;
export const hour = (time: DateTime) => time.hour;
export const twelveHour = (time: DateTime) => time.hour % 12 || 12;
export const meridiem = (time: DateTime) => (time.hour < 12 ? "AM" : "PM");
export const minute = (time: DateTime) => time.minute;
export const second = (time: DateTime) => time.second;
export const microsecond = (time: DateTime) => time.microsecond;
