import type { Float, Value } from "../value.js";
import { toText } from "../text.js";
import { MINUTE } from "./calendar.js";
import type { Clock } from "./clock.js";
import { DateTime } from "./datetime.js";
import { formatOffset, padded } from "./offset.js";
import { toDateTime, unixTimeIn, warnOfDayNumber } from "./parse.js";
import { likelyUnit } from "./unix.js";
import { fixedZone, type Zone } from "./zone.js";

/** A datetime has only microseconds, so the nanoseconds travel beside it. */
export interface Moment {
  /** The Unix time, in whole seconds. */
  readonly instant: number;
  readonly nanosecond: number;
}

const NANOSECONDS = 1_000_000_000n;
const DECIMAL = /^\s*([+-]?\d+)(?:\.(\d+))?(?:e([+-]\d+))?\s*$/;
const LONG_FRACTION = /\d[.,:](\d{7,9})/;

/** Reads what `toDateTime` does. A time that names no zone is in the clock's. */
export function toMoment(value: Value, clock: Clock, isDayFirst: boolean): Moment {
  const count = unixTimeIn(value);
  // From the digits, since a double of today's Unix time is off by up to 120 nanoseconds.
  const decimal = count !== undefined && DECIMAL.exec(toText(value as string | number | bigint | Float));
  if (decimal) {
    warnOfDayNumber(value, clock);
    return fromDecimal(decimal, likelyUnit(count));
  }
  const time = toDateTime(value, clock, null, isDayFirst);
  const digits = value instanceof DateTime ? undefined : LONG_FRACTION.exec(toText(value!))?.[1];
  const spelt = Number(digits?.padEnd(9, "0"));
  const nanosecond = Math.floor(spelt / 1000) === time.microsecond ? spelt : time.microsecond * 1000;
  return { instant: time.instant(clock.zone), nanosecond };
}

function fromDecimal([, whole, fraction = "", exponent = "0"]: RegExpExecArray, perSecond: number): Moment {
  const digits = BigInt(whole! + fraction);
  const shift = BigInt(9 - Math.round(Math.log10(perSecond)) + Number(exponent) - fraction.length);
  const total = shift < 0n ? digits / 10n ** -shift : digits * 10n ** shift;
  const nanosecond = ((total % NANOSECONDS) + NANOSECONDS) % NANOSECONDS;
  return { instant: Number((total - nanosecond) / NANOSECONDS), nanosecond: Number(nanosecond) };
}

export function formatRfc3339({ instant, nanosecond }: Moment, zone: Zone): string {
  let time = DateTime.at(instant, 0, zone);
  // The format has no place for the seconds that offsets had a century ago.
  if (time.offset % MINUTE !== 0) time = DateTime.at(instant, 0, fixedZone(Math.round(time.offset / MINUTE) * MINUTE));
  const offset = time.offset === 0 ? "Z" : formatOffset(time.offset, ":");
  return `${time.dateText()}T${time.clockText()}${formatFraction(nanosecond)}${offset}`;
}

function formatFraction(nanosecond: number): string {
  if (nanosecond === 0) return "";
  let width = 9;
  for (; nanosecond % 10 === 0; width--) nanosecond /= 10;
  return `.${padded(nanosecond, width)}`;
}
