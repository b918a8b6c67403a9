import { RuleError } from "../../runtime/errors.js";
import { formatFloat, intFromBigInt } from "../numbers.js";
import { Float, type Int } from "../value.js";
import { DAY, MICROSECONDS } from "./calendar.js";
import { DateTime } from "./datetime.js";
import type { Zone } from "./zone.js";

/** Unix times, in seconds or in a part of one: `perSecond` is 1000 for milliseconds. */

export function fromUnixTime(count: Int | Float, zone: Zone, perSecond = 1): DateTime {
  const [instant, rest] = divide(count, perSecond);
  if (instant >= SECONDS_TO_YEAR_10000) refuseUnit(count, perSecond);
  const exact = (rest * MICROSECONDS) / perSecond;
  const microsecond = count instanceof Float ? roundHalfEven(exact) : Math.floor(exact);
  return microsecond === MICROSECONDS ? DateTime.at(instant + 1, 0, zone) : DateTime.at(instant, microsecond, zone);
}

const UNITS = ["seconds", "milliseconds", "microseconds", "nanoseconds"];

/** A count that is far too large is nearly always in a smaller unit. */
function refuseUnit(count: Int | Float, perSecond: number): void {
  const likely = likelyUnit(count);
  // The first day of the year 10000 in UTC is still 9999 further west.
  if (divide(count, likely)[0] >= SECONDS_TO_YEAR_10000 || divide(count, perSecond)[0] < SECONDS_TO_YEAR_10000 + DAY)
    return;
  const [needed, given] = [perSecond, likely].map((unit) => UNITS[Math.round(Math.log10(unit) / 3)]!);
  throw new RuleError(
    `the time is outside the years 1 to 9999 as ${needed}, and seems to be in ${given}: divide it by ${likely / perSecond}`,
  );
}

/** Rounded down. `perSecond` is at most a million. */
export function toUnixTime(time: DateTime, local: Zone, perSecond: number): Int {
  const instant = time.instant(local);
  const parts = Math.floor((time.microsecond * perSecond) / MICROSECONDS);
  const count = instant * perSecond + parts;
  if (Number.isSafeInteger(instant * perSecond) && Number.isSafeInteger(count)) return count;
  return intFromBigInt(BigInt(instant) * BigInt(perSecond) + BigInt(parts));
}

/** Seconds where they fall before the year 10000; else the first of milli-, micro- and nanoseconds that does. */
export function likelyUnit(count: Int | Float): number {
  const size = Math.abs(count instanceof Float ? count.value : Number(count));
  let perSecond = 1;
  while (size / perSecond >= SECONDS_TO_YEAR_10000 && perSecond < 1e9) perSecond *= 1000;
  return perSecond;
}

const SECONDS_TO_YEAR_10000 = 253_402_300_800;

export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** Python's `divmod`, as doubles. */
export function divide(count: Int | Float, divisor: number): [quotient: number, rest: number] {
  const value = count instanceof Float ? count.value : count;
  if (typeof value === "number" && !Number.isFinite(value)) throw new RuleError(`${formatFloat(value)} is not a time`);
  const rest = typeof value === "bigint" ? Number(value % BigInt(divisor)) : value % divisor;
  const quotient = typeof value === "bigint" ? Number(value / BigInt(divisor)) : (value - rest) / divisor;
  return rest < 0 ? [quotient - 1, rest + divisor] : [quotient, rest + 0];
}
