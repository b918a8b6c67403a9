import { excerpt, RuleError } from "../../runtime/errors.js";
import { asciiNumeral, parseNumber } from "../numbers.js";
import { toText } from "../text.js";
import { Float, isInt, typeName, type Value } from "../value.js";
import type { Clock } from "./clock.js";
import { parseCommonSpelling } from "./common-spellings.js";
import { DateTime } from "./datetime.js";
import { readPhrases } from "./phrases.js";
import { fromUnixTime, likelyUnit } from "./unix.js";
import type { Zone } from "./zone.js";

/** No spelling of a time comes near this, and it bounds the work. */
const LONGEST_TEXT = 256;
const NUMERAL = /^\s*[+-]?\d+(?:\.\d+)?\s*$/;
/** 20190603, 201906030241 and 20190603024126 are dates, though they could be Unix times. */
const COMPACT_DATE = /^\s*[12]\d{3}(?:0[1-9]|1[0-2])[0-3]\d(?:[0-2]\d[0-5]\d(?:[0-5]\d(?:\d{3}|\.\d+)?)?)?\s*$/;
/** A spreadsheet counts days from 1900, and these are the years 1982 to 2064. */
const DAY_NUMBER = /^[345]\d{4}(?:\.\d+)?$/;
const DAY_AS_SECONDS =
  "a time is read as seconds after the start of 1970, but looks like a spreadsheet's number for a day; " +
  "format that column as YYYY-MM-DD before saving it";

/**
 * A datetime for a datetime, a Unix time, or text in any usual spelling. With a `zone`, a time that has none is
 * labelled with it, and any other is converted to it.
 */
export function toDateTime(value: Value, clock: Clock, zone: Zone | null = null, isDayFirst = false): DateTime {
  const count = unixTimeIn(value);
  if (count !== undefined) {
    warnOfDayNumber(value, clock);
    const time = fromUnixTime(count, zone ?? clock.zone, likelyUnit(count));
    return zone ? time : time.labelled(null);
  }
  const inForce = zone ? { zone, defaultZone: clock.zone, now: clock.now, warn: clock.warn } : clock;
  const time = value instanceof DateTime ? value : parseTime(textOf(value), inForce, isDayFirst);
  if (zone === null) return time;
  return time.zone ? time.convertedTo(zone, clock.zone) : time.labelled(zone);
}

/** The number that a value is or spells; undefined for anything else, a compact date included. */
export function unixTimeIn(value: Value): number | bigint | Float | undefined {
  if (typeof value !== "string") return isInt(value) || value instanceof Float ? value : undefined;
  if (value.length > LONGEST_TEXT || !NUMERAL.test(value)) return undefined;
  return COMPACT_DATE.test(value) ? undefined : parseNumber(value);
}

/** Text only: a number that a rule has computed is seconds on purpose. */
export function warnOfDayNumber(value: Value, { warn }: Clock): void {
  if (typeof value === "string" && DAY_NUMBER.test(value)) warn?.({ message: DAY_AS_SECONDS, example: excerpt(value) });
}

export function parseTime(text: string, clock: Clock, isDayFirst = false): DateTime {
  try {
    if (text.length > LONGEST_TEXT) throw new RuleError("it is too long");
    return (isDayFirst ? undefined : parseCommonSpelling(text, clock)) ?? parseFreely(text, clock, isDayFirst);
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    throw new RuleError(`${excerpt(text)} is not a time: ${error.message}`, error.hint);
  }
}

export function parseFreely(text: string, clock: Clock, isDayFirst = false): DateTime {
  return readPhrases(text.replace(/[^\0-\x7f]/gu, plainCharacter), isDayFirst).toDateTime(clock);
}

/** As in Python, the digits of any script count. */
function plainCharacter(character: string): string {
  return /\p{Nd}/u.test(character) ? asciiNumeral(character) : character;
}

function textOf(value: Value): string {
  if (typeof value === "string" || value instanceof Uint8Array) return toText(value);
  const hint = value === null ? "is the field missing? v() takes a default" : undefined;
  throw new RuleError(`expected a time, got ${typeName(value)}`, hint);
}
