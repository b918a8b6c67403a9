import { excerpt, RuleError } from "../../runtime/errors.js";
import { type CivilDate, dateOf, daysOf, daysOfWeekDate, ISO_WEEKS, isLeapYear, weekDateOf } from "./calendar.js";
import { checkRange, DateTime, wallOf } from "./datetime.js";
import { parseOffset } from "./offset.js";
import { microsecondsOf } from "./reading.js";
import { fixedZone } from "./zone.js";

/** ISO 8601, strictly. */

const DATE = /^(\d{4})(?:-?W(\d\d)(?:-?(\d))?|-?(\d{3})|-(\d\d)(?:-(\d\d))?|(\d\d)(\d\d))?$/;
const TIME = /^(\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?(Z|[+-][\d:]+)?$/;

/** A calendar, week or ordinal date, with or without hyphens. What it leaves out is the first. */
export function parseIsoDate(text: string): CivilDate {
  const [, digits, week, weekday, dayOfYear, month, day, packedMonth, packedDay] = DATE.exec(text) ?? [];
  if (digits === undefined) throw new RuleError(`${excerpt(text)} is not an ISO 8601 date`);
  const year = Number(digits);
  if (week) return weekDate(year, Number(week), Number(weekday ?? 1));
  if (dayOfYear) return ordinalDate(year, Number(dayOfYear));
  return { year, month: Number(month ?? packedMonth ?? 1), day: Number(day ?? packedDay ?? 1) };
}

/** A date, then perhaps a time of day after `T` or a space, then perhaps an offset. */
export function parseIsoTimestamp(text: string): DateTime {
  const split = text.search(/[T ]/);
  const { year, month, day } = parseIsoDate(split === -1 ? text : text.slice(0, split));
  const [, hour, minute, second, fraction = "", zone] = TIME.exec(split === -1 ? "00" : text.slice(split + 1)) ?? [];
  const offset = zone === undefined || zone === "Z" ? 0 : parseOffset(zone);
  if (hour === undefined || offset === undefined) throw new RuleError(`${excerpt(text)} is not an ISO 8601 time`);
  const wall = wallOf(year, month, day, Number(hour), Number(minute ?? 0), Number(second ?? 0));
  return new DateTime(wall, microsecondsOf(fraction), zone === undefined ? null : fixedZone(offset));
}

/** `weekday` is 1 for Monday. */
export function weekDate(year: number, week: number, weekday: number): CivilDate {
  checkRange("week", week, 1, weekDateOf(daysOf(year, 12, 28), ISO_WEEKS).week);
  return dateOf(daysOfWeekDate(year, week, checkRange("weekday", weekday, 1, 7) - 1, ISO_WEEKS));
}

export function ordinalDate(year: number, dayOfYear: number): CivilDate {
  return dateOf(daysOf(year, 1, checkRange("day of the year", dayOfYear, 1, isLeapYear(year) ? 366 : 365)));
}
