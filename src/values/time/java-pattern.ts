import { excerpt, RuleError } from "../../runtime/errors.js";
import { daysOf, SUNDAY, weekDateOf, weekOfMonth, type WeekRule } from "./calendar.js";
import type { DateTime } from "./datetime.js";
import { formatOffset, padded } from "./offset.js";
import * as field from "./template.js";
import { concatenate, digits, type Writer } from "./template.js";

/** Makes the writer for a run of one letter; undefined for a run that is too long or too short. */
type Letter = (count: number) => Writer | undefined;
type Count = (time: DateTime) => number;

const US_WEEKS: WeekRule = { firstWeekday: SUNDAY, dayInWeekOne: 1 };
const QUARTER_NAMES = ["1st quarter", "2nd quarter", "3rd quarter", "4th quarter"];

const quarter: Count = (time) => Math.ceil(time.date.month / 3);
const nanosecond: Count = (time) => time.microsecond * 1000;
const localWeekday: Count = (time) => field.weekdayFromSunday(time) + 1;

function number(valueOf: Count, longest = 2): Letter {
  return (count) => (count <= longest ? digits(valueOf, count) : undefined);
}

function year(valueOf: Count): Letter {
  return (count) => (count === 2 ? digits((time) => valueOf(time) % 100, 2) : number(valueOf, 19)(count));
}

/** Short up to three letters, whole with four, and an initial with five. */
function word(short: Writer, whole: Writer, initial: Writer = (time, local) => whole(time, local)[0]!): Letter {
  return (count) => [short, short, short, whole, initial][count - 1];
}

function numberOrWord(numeric: Letter, spelt: Letter): Letter {
  return (count) => (count <= 2 ? numeric : spelt)(count);
}

/** `+08`, `+0800`, `+08:00`, then the last two with any seconds. */
function offset(zero?: string): Letter {
  return (count) => {
    if (count > 5) return undefined;
    return (time) => {
      const seconds = count <= 3 ? time.offset - (time.offset % 60) : time.offset;
      if (seconds === 0 && zero) return zero;
      const text = formatOffset(seconds, count === 3 || count === 5 ? ":" : "");
      return count === 1 && text.endsWith("00") ? text.slice(0, 3) : text;
    };
  };
}

const longGmtOffset: Writer = (time) => (time.offset === 0 ? "GMT" : `GMT${formatOffset(time.offset, ":")}`);
const shortGmtOffset: Writer = (time, local) => longGmtOffset(time, local).replace(/(?<=[+-])0|:00$/g, "");
const zoneAbbreviation: Writer = (time) => time.abbreviation ?? "";
const zoneLongName: Writer = (time, local) => (time.zone ?? local).longNameAt(time.instant(local));
const monthLetter = numberOrWord(number(field.month), word(field.shortMonthName, field.monthName));
const weekdayWord = word(field.shortWeekdayName, field.weekdayName);
const quarterLetter = numberOrWord(
  number(quarter),
  word(
    (time) => `Q${quarter(time)}`,
    (time) => QUARTER_NAMES[quarter(time) - 1]!,
  ),
);

const LETTERS: Readonly<Record<string, Letter>> = {
  G: word(
    () => "AD",
    () => "Anno Domini",
  ),
  y: year(field.year),
  u: year(field.year),
  Y: year((time) => weekDateOf(time.days, US_WEEKS).year),
  Q: quarterLetter,
  q: quarterLetter,
  M: monthLetter,
  L: monthLetter,
  w: number((time) => weekDateOf(time.days, US_WEEKS).week),
  W: number((time) => weekOfMonth(time.days), 1),
  d: number(field.day),
  D: number(field.dayOfYear, 3),
  F: number((time) => Math.ceil(time.date.day / 7), 1),
  g: number((time) => time.days - daysOf(1858, 11, 17), 19),
  E: weekdayWord,
  e: numberOrWord(number(localWeekday), weekdayWord),
  c: numberOrWord(number(localWeekday, 1), weekdayWord),
  a: (count) => (count === 1 ? field.meridiem : undefined),
  H: number(field.hour),
  k: number((time) => time.hour || 24),
  K: number((time) => time.hour % 12),
  h: number(field.twelveHour),
  m: number(field.minute),
  s: number(field.second),
  S: (count) => (count <= 9 ? (time) => padded(nanosecond(time), 9).slice(0, count) : undefined),
  A: number((time) => time.secondOfDay * 1000 + Math.floor(time.microsecond / 1000), 19),
  n: number(nanosecond, 19),
  N: number((time) => time.secondOfDay * 1e9 + nanosecond(time), 19),
  V: (count) => (count === 2 ? (time, local) => (time.zone ?? local).name : undefined),
  z: (count) => (count <= 3 ? zoneAbbreviation : count === 4 ? zoneLongName : undefined),
  O: (count) => (count === 1 ? shortGmtOffset : count === 4 ? longGmtOffset : undefined),
  X: offset("Z"),
  x: offset(),
  Z: (count) => (count <= 3 ? offset()(2) : count === 4 ? longGmtOffset : offset("Z")(count)),
};

const PIECE = /([A-Za-z])\1*|'([^']*(?:''[^']*)*)('?)|[^A-Za-z']+/g;

/** Compiles a pattern of Java's `DateTimeFormatter`, for writing aware times in US English. */
export function compileJavaPattern(pattern: string): Writer {
  const pieces = Array.from(pattern.matchAll(PIECE), ([piece, letter, quoted, closingQuote]) => {
    if (letter !== undefined) return LETTERS[letter]?.(piece.length) ?? refuse(piece);
    if (closingQuote === "") throw new RuleError("a quote in the pattern is not closed", "a quotation mark is ''");
    if (quoted !== undefined) return quoted === "" ? "'" : quoted.replaceAll("''", "'");
    // Brackets mark what is left out where a time lacks a field, and these times lack none.
    return /[{}#]/.test(piece) ? refuse(piece) : piece.replace(/[[\]]/g, "");
  });
  return concatenate(pieces);
}

function refuse(piece: string): never {
  throw new RuleError(`${excerpt(piece)} has no meaning in a Java time pattern`, "put plain text in quotes: 'T'");
}
