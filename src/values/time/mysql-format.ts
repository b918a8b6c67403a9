import { RuleError } from "../../runtime/errors.js";
import { lazy } from "../../runtime/lazy.js";
import { FROM_FIRST_SUNDAY, ISO_WEEKS, weekDateOf, weekInYear } from "./calendar.js";
import { commonDirectives, shortYear, week } from "./directives.js";
import { type Directive, Layout } from "./layout.js";
import { fraction, name, NO_MATCH, Slot } from "./scanner.js";
import * as field from "./template.js";
import { concatenate, digits, type Writer } from "./template.js";

/** The formats of `date_format` and `date_parse`. As in MySQL, `%` before any other character is that character. */

const SHORTHANDS: Readonly<Record<string, string>> = { T: "%H:%i:%s", r: "%h:%i:%s %p" };
const SUFFIXES = ["th", "st", "nd", "rd"];

const writers = lazy(() => {
  const table: Record<string, Writer> = {
    Y: digits(field.year, 4),
    y: digits(field.yearOfCentury, 2),
    X: digits((time) => weekDateOf(time.days, FROM_FIRST_SUNDAY).year, 4),
    x: digits((time) => weekDateOf(time.days, ISO_WEEKS).year, 4),
    m: digits(field.month, 2),
    c: digits(field.month, 1),
    M: field.monthName,
    b: field.shortMonthName,
    d: digits(field.day, 2),
    e: digits(field.day, 1),
    D: ({ date: { day } }) => day + (day >= 11 && day <= 13 ? "th" : (SUFFIXES[day % 10] ?? "th")),
    j: digits(field.dayOfYear, 3),
    U: digits((time) => weekInYear(time.days, FROM_FIRST_SUNDAY), 2),
    u: digits((time) => weekInYear(time.days, ISO_WEEKS), 2),
    V: digits((time) => weekDateOf(time.days, FROM_FIRST_SUNDAY).week, 2),
    v: digits((time) => weekDateOf(time.days, ISO_WEEKS).week, 2),
    W: field.weekdayName,
    a: field.shortWeekdayName,
    w: digits(field.weekdayFromSunday, 1),
    H: digits(field.hour, 2),
    k: digits(field.hour, 1),
    h: digits(field.twelveHour, 2),
    I: digits(field.twelveHour, 2),
    l: digits(field.twelveHour, 1),
    p: field.meridiem,
    i: digits(field.minute, 2),
    S: digits(field.second, 2),
    s: digits(field.second, 2),
    f: digits(field.microsecond, 6),
  };
  return new Map(Object.entries(table));
});

export function compileMysqlWriter(format: string): Writer {
  const pieces = Array.from(format.matchAll(/[^%]+|%(.?)/gsu), ([piece, letter]) => {
    if (letter === undefined) return piece;
    if (letter === "") throw new RuleError("the format ends in a lone %", "a percent sign is %%");
    const shorthand = SHORTHANDS[letter];
    return shorthand ? compileMysqlWriter(shorthand) : (writers().get(letter) ?? letter);
  });
  return concatenate(pieces);
}

const readers = lazy(() => {
  const common = commonDirectives();
  const table: Record<string, Directive | string> = {
    ...SHORTHANDS,
    Y: common.year,
    y: shortYear(1970),
    X: common.weekYear,
    x: common.weekYear,
    m: common.month,
    c: common.month,
    M: common.monthName,
    b: common.shortMonthName,
    d: common.day,
    e: common.day,
    D: followedBySuffix(common.day),
    j: common.dayOfYear,
    U: week(FROM_FIRST_SUNDAY, 0),
    u: week(ISO_WEEKS, 0),
    V: week(FROM_FIRST_SUNDAY, 1),
    v: week(ISO_WEEKS, 1),
    W: common.weekdayName,
    a: common.shortWeekdayName,
    w: common.weekdayFromSunday,
    H: common.hour,
    k: common.hour,
    h: common.twelveHour,
    I: common.twelveHour,
    l: common.twelveHour,
    p: common.meridiem,
    i: common.minute,
    S: common.second,
    s: common.second,
    f: { slot: Slot.microsecond, step: fraction(9) },
  };
  return new Map(Object.entries(table));
});

export function compileMysqlLayout(format: string): Layout {
  const directive = (letter: string) => readers().get(letter) ?? letter;
  return new Layout(format, { directive, defaultYear: 1970, isWeekEnough: true });
}

function followedBySuffix({ slot, step }: Directive): Directive {
  const suffix = name(Slot.ignored, SUFFIXES);
  return {
    slot,
    step(text, start, limit, fields) {
      const end = step(text, start, limit, fields);
      return end === NO_MATCH ? end : suffix(text, end, limit, fields);
    },
  };
}
