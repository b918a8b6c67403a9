import { excerpt, RuleError } from "../../runtime/errors.js";
import { lazy } from "../../runtime/lazy.js";
import { MONTH_NAMES, SHORT_MONTH_NAMES, SHORT_WEEKDAY_NAMES, WEEKDAY_NAMES } from "./calendar.js";
import { ordinalDate, weekDate } from "./iso.js";
import { parseOffset } from "./offset.js";
import { microsecondsOf, Reading } from "./reading.js";
import { zoneNamed } from "./zone.js";

/** The free spelling of times: a text is a run of phrases, each of which says something of the time. */

interface Phrase {
  readonly pattern: RegExp;
  /** Whether the phrase can come after what has been read. */
  readonly applies?: (reading: Reading) => boolean;
  /** A group that took no part is undefined. */
  readonly read: (reading: Reading, ...groups: string[]) => void;
}

export function readPhrases(text: string, isDayFirst: boolean): Reading {
  const reading = new Reading(text, isDayFirst);
  for (let position = 0; position < text.length;) position = readPhrase(reading, text, position);
  return reading;
}

function readPhrase(reading: Reading, text: string, position: number): number {
  for (const { pattern, applies, read } of phrases()) {
    if (applies && !applies(reading)) continue;
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (!match) continue;
    read(reading, ...match.slice(1));
    return pattern.lastIndex;
  }
  throw new RuleError(`${excerpt(text.slice(position), 20)} is not understood`);
}

const WORD_END = "(?![a-z])";
const MONTH = `(?:${[...MONTH_NAMES, "Sept", ...SHORT_MONTH_NAMES].join("|")})${WORD_END}`;
const WEEKDAY = `(?:${[...WEEKDAY_NAMES, "Tues", "Thurs", ...SHORT_WEEKDAY_NAMES].join("|")})${WORD_END}`;
const MERIDIEM = String.raw`([ap])(?:\.?m)?${WORD_END}`;
const PART = String.raw`\d{1,4}(?!\d)|${MONTH}`;
const OFFSET = String.raw`[+-]\d\d?(?::?\d\d){0,2}(?![\d:])`;

const hasTime = (reading: Reading) => reading.hasTime;
const lacksDate = (reading: Reading) => reading.parts.length === 0;
const awaitsTime = (reading: Reading) => reading.parts.length === 3 && !reading.hasTime;
const awaitsOffset = (reading: Reading) => reading.hasTime && reading.offset === undefined;
const setTime: Phrase["read"] = (reading, hour, minute, second, fraction) =>
  reading.setTime(hour, minute, second, fraction);
const skip = () => {};

function phrase(source: string, read: Phrase["read"], applies?: Phrase["applies"], flags = "iy"): Phrase {
  return { pattern: new RegExp(source, flags), applies, read };
}

/** The first that matches is taken. */
const phrases = lazy((): Phrase[] => [
  phrase(String.raw`[\s\0,;./'[\]]+`, skip),
  // Cisco's mark for a clock that is not synchronised: *Jun  3 02:41:26.123
  phrase(String.raw`^\*(?=${MONTH})`, skip),
  // klog's 0603 02:41:26.123456, which dateutil puts in the year 603
  phrase(String.raw`^(0[1-9]|1[0-2])([0-3]\d)(?= \d\d:\d\d:\d\d(?:\.\d+)?$)`, (reading, month, day) => {
    reading.addNumber(month, "month");
    reading.addNumber(day, "day");
  }),

  // 02:41:26.123, then 02:41:26:123, whose milliseconds may be unpadded, then 02:41
  phrase(String.raw`(\d\d?):(\d\d?):(\d\d?)(?:[.,](\d+))?(?![\d:])`, setTime),
  phrase(String.raw`(\d\d?):(\d\d?):(\d\d?):(\d+)(?![\d:])`, (reading, hour, minute, second, milliseconds) =>
    reading.setTime(hour, minute, second, milliseconds.padStart(3, "0")),
  ),
  phrase(String.raw`(\d\d?):(\d\d?)(?:\.(\d+))?(?![\d:])`, (reading, hour, minute, fraction = "") =>
    reading.setTime(hour, minute, String(sixtieths(fraction))),
  ),
  // 02-41-26 and 02.41.26, then 024126, 0241 and 02
  phrase(String.raw`(\d\d?)[-.](\d\d)[-.](\d\d)(?:[.,](\d+))?(?!\d)`, setTime, awaitsTime),
  phrase(String.raw`(\d\d)(\d\d)(\d\d)(?:[.,](\d+))?(?!\d)`, setTime, (reading) => !lacksDate(reading)),
  // 2h41m26s, 2 hours, 2h41
  phrase(String.raw`(\d\d?)(?:\.(\d+))? ?(?:h|hours?|[时点])${WORD_END}(?:(\d\d?)(?![\d.]| ?[ms分]))?`, readHours),
  phrase(String.raw`(\d\d?)(?:\.(\d+))? ?(?:m|minutes?|分)${WORD_END}(?:(\d\d?)(?![\d.]| ?[s秒]))?`, readMinutes),
  phrase(String.raw`(\d\d?)(?:\.(\d+))? ?(?:s|seconds?|秒)${WORD_END}`, readSeconds),
  phrase(String.raw`(\d\d?) ?${MERIDIEM}`, (reading, hour, half) => (reading.setTime(hour), readHalf(reading, half))),
  phrase(MERIDIEM, readHalf, hasTime),
  phrase(String.raw`(\d\d)(\d\d)?(?![\d:])`, setTime, awaitsTime),

  // 20190603, 20190603024126, 190603
  phrase(
    String.raw`(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(?:(\d\d)(?:(?:[.,]|(?=\d{3}(?!\d)))(\d+))?)?)?(?!\d)`,
    readCompact,
  ),
  phrase(String.raw`(\d\d)(\d\d)(\d\d)(?!\d)`, (reading, ...parts) => addParts(reading, parts), lacksDate),
  // ISO 8601's 2019-W23-1 and 2019-154
  phrase(String.raw`(\d{4})-?W(\d\d)(?:-?(\d))?(?!\d)`, (reading, year, week, weekday = "1") =>
    reading.addDate(weekDate(Number(year), Number(week), Number(weekday))),
  ),
  phrase(String.raw`(\d{4})-(\d{3})(?![\d-])`, (reading, year, day) =>
    reading.addDate(ordinalDate(Number(year), Number(day))),
  ),
  // 2019-06-03, 3.6.2019, and an access log's 03/Jun/2019: with its colon
  phrase(String.raw`(${PART})([-/.])(${PART})(?:\2(${PART})(?::(?=\d\d?:))?)?`, (reading, first, _, second, third) =>
    addParts(reading, [first, second, third]),
  ),
  phrase(String.raw`(\d{1,4}) ?([年月日])`, (reading, digits, unit) =>
    reading.addNumber(digits, unit === "年" ? "year" : unit === "月" ? "month" : "day"),
  ),
  phrase(String.raw`(${MONTH}) of (\d{1,4})(?!\d)`, (reading, month, year) => {
    addParts(reading, [month]);
    reading.addNumber(year, "year");
  }),
  phrase(`(${PART})`, (reading, part) => addParts(reading, [part])),
  phrase(`(${WEEKDAY})`, (reading, name) => (reading.weekday = indexOfName(SHORT_WEEKDAY_NAMES, name))),

  phrase(`(?:UTC?|GMT)?(${OFFSET})`, readOffset, awaitsOffset),
  phrase(String.raw`([a-z]+(?:/[a-z][\w+-]*)+)`, (reading, name) => (reading.region = zoneNamed(name))),
  phrase(`(UTC|GMT|Z)${WORD_END}`, readAbbreviation, hasTime),
  phrase(`(?:-|(?:t|at|on|of|and|ad|st|nd|rd|th)${WORD_END})`, skip),
  phrase("(ChST|[A-Z]{1,5})(?![A-Za-z])", readAbbreviation, (reading) => reading.hasTime && !reading.abbreviation, "y"),
  // A comment on the zone: +0800 (China Standard Time)
  phrase(String.raw`\([^()]*\)`, skip, (reading) => reading.hasZone),
]);

function addParts(reading: Reading, parts: readonly (string | undefined)[]): void {
  for (const part of parts) {
    if (part === undefined) continue;
    if (/^\d/.test(part)) reading.addNumber(part);
    else reading.parts.push({ value: indexOfName(SHORT_MONTH_NAMES, part) + 1, role: "month" });
  }
}

function indexOfName(shortNames: readonly string[], name: string): number {
  const start = name.slice(0, 3).toLowerCase();
  return shortNames.findIndex((short) => short.toLowerCase() === start);
}

function readCompact(reading: Reading, year: string, month: string, day: string, ...time: string[]): void {
  if (reading.isDayFirst) addParts(reading, [year, month, day]);
  else reading.addDate({ year: Number(year), month: Number(month), day: Number(day) });
  if (time[0] !== undefined) setTime(reading, ...time);
}

function readHours(reading: Reading, hour: string, fraction = "", minute?: string): void {
  reading.setTime(hour, minute ?? String(sixtieths(fraction)));
}

function readMinutes(reading: Reading, minute: string, fraction = "", second?: string): void {
  reading.minute = Number(minute);
  reading.second = second === undefined ? sixtieths(fraction) : Number(second);
}

function readSeconds(reading: Reading, second: string, fraction = ""): void {
  reading.second = Number(second);
  reading.microsecond = microsecondsOf(fraction);
}

function sixtieths(fraction: string): number {
  return Math.floor((microsecondsOf(fraction) * 60) / 1_000_000);
}

function readHalf(reading: Reading, half: string): void {
  const hour = reading.hour!;
  if (hour > 12) throw new RuleError(`the hour ${hour} is not on a 12-hour clock`);
  reading.hour = (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0);
}

function readOffset(reading: Reading, text: string): void {
  reading.offset = parseOffset(text);
  if (reading.offset === undefined) throw new RuleError(`${text} is not an offset from UTC`);
}

function readAbbreviation(reading: Reading, abbreviation: string): void {
  reading.abbreviation = abbreviation.toUpperCase();
}
