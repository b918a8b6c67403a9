import type { Declaration } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { optional, type Parameter } from "../../language/parameter.js";
import { checked, choiceOf, flag, index, mismatch, numeric } from "../../language/types.js";
import { RuleError } from "../../runtime/errors.js";
import {
  divideRounding,
  microsecondsBetween,
  type Period,
  periodOfMonths,
  periodOfSeconds,
  ROUNDINGS,
  truncate,
  weekFromMonday,
} from "../../values/time/arithmetic.js";
import { DAY, HOUR, MINUTE, modulo, WEEKDAY_NAMES } from "../../values/time/calendar.js";
import type { Clock } from "../../values/time/clock.js";
import { checkRange, type DateTime } from "../../values/time/datetime.js";
import { toDateTime, unixTimeIn } from "../../values/time/parse.js";
import { addDifference, applyChange, NthWeekday } from "../../values/time/relative.js";
import { UTC } from "../../values/time/zone.js";
import { Float, type Value } from "../../values/value.js";
import { clocked, time, timeZone } from "./declare.js";
import { checkAddition } from "./mistakes.js";
import { aboutDifference } from "./reasons.js";

const namedPeriod = choiceOf({
  second: periodOfSeconds(1),
  minute: periodOfSeconds(MINUTE),
  hour: periodOfSeconds(HOUR),
  day: periodOfSeconds(DAY),
  week: weekFromMonday,
  month: periodOfMonths(1),
  quarter: periodOfMonths(3),
  half_year: periodOfMonths(6),
  year: periodOfMonths(12),
});

const period = checked(`${namedPeriod.type} or "N_minute"`, (value, context): Period => {
  const minutes = typeof value === "string" ? /^0*([1-9]\d{0,8})_minute$/.exec(value)?.[1] : undefined;
  if (minutes === undefined) return namedPeriod.convert(value, context);
  const length = Number(minutes) * MINUTE;
  return (time) => time.wall - ((time.secondOfDay % HOUR) % length);
});

export const dtTruncate = clocked({
  name: "dt_truncate",
  summary: "The start of the period that holds a time.",
  details: "A week starts on Monday. `N_minute` counts from the start of the hour.",
  params: { value: time, unit: optional({ ...period, choices: namedPeriod.choices }, "day") },
  returns: "time",
  examples: [
    { code: 'dt_truncate("2024-03-09 17:38:42", "15_minute")', gives: "2024-03-09 17:30:00" },
    { code: 'dt_truncate("2024-08-09T17:38:42+02:00", "quarter")', gives: "2024-07-01 00:00:00+02:00" },
  ],
  run: ({ value, unit }, clock) => truncate(toDateTime(value, clock), unit),
});

const wholeNumber: Parameter<number> = {
  type: "int",
  convert(value, context) {
    return value instanceof Float && Number.isInteger(value.value) ? value.value : index.convert(value, context);
  },
};

const weekday = checked("weekday", (value, context) => {
  if (value instanceof NthWeekday) return value;
  if (typeof value === "object") mismatch("a weekday, such as dt_MO(1)", value);
  return new NthWeekday(modulo(checkRange("weekday", index.convert(value, context), -7, 6), 7), 0);
});

const whole = optional(wholeNumber, null);
const amount = optional(numeric, null);

export const dtAdd = clocked({
  name: "dt_add",
  summary: "Changes a time, as dateutil's `relativedelta` does: a singular name replaces a field, a plural one adds.",
  details:
    "`day=1` sets the day, and `days=1` adds one. A day that the month lacks becomes its last day. Hours are added " +
    "to the time on the clock, even across a change to or from daylight saving. `weekday` applies last. With `dt1` " +
    "and `dt2`, the difference `dt1 - dt2` is added, and the other arguments are ignored.",
  params: {
    value: time,
    dt1: optional(time, null),
    dt2: optional(time, null),
    year: whole,
    years: whole,
    month: whole,
    months: whole,
    day: whole,
    days: amount,
    hour: whole,
    hours: amount,
    minute: whole,
    minutes: amount,
    second: whole,
    seconds: amount,
    microsecond: whole,
    microseconds: amount,
    weeks: amount,
    weekday: optional(weekday, null),
  },
  returns: "time",
  check: ({ year, month, day, hour, minute, second }, checker, call) =>
    checkAddition({ year, month, day, hour, minute, second }, checker, call),
  examples: [
    { code: 'dt_add("2024-03-31 17:05", months=-1, hour=9)', gives: "2024-02-29 09:05:00" },
    { code: 'dt_add("2024-03-09", day=31, weekday=dt_FR(-1))', gives: "2024-03-29 00:00:00" },
  ],
  run(args, clock) {
    const { value, dt1, dt2 } = args;
    const time = toDateTime(value, clock);
    if (dt1 === null && dt2 === null) return applyChange(time, args);
    if (dt1 === null || dt2 === null) throw new RuleError("dt1 and dt2 go together", "other changes need their names");
    return addDifference(time, toDateTime(dt2, clock), toDateTime(dt1, clock), clock.zone);
  },
});

/** dt_MO to dt_SU. */
export const weekdays: readonly Declaration[] = WEEKDAY_NAMES.map((dayName, weekday) => {
  const name = `dt_${dayName.slice(0, 2).toUpperCase()}`;
  return expression({
    name,
    summary: `For \`dt_add\`: the nth ${dayName} from a date on, or back from it for a negative \`n\`. The date counts.`,
    params: { n: index },
    examples: [{ code: `dt_add("2024-04-01", weekday=${name}(3))`, gives: `2024-04-${15 + weekday} 00:00:00` }],
    run: ({ n }) => new NthWeekday(weekday, n),
  });
});

export const dtAstimezone = clocked({
  name: "dt_astimezone",
  summary: "The same moment in another zone or, with `reset`, the same reading of the clock.",
  details: "A naive time is in the default zone, which is also what `tz` defaults to.",
  params: { value: time, tz: optional(timeZone, null), reset: optional(flag, false) },
  returns: "time",
  examples: [
    { code: 'dt_astimezone("2024-03-09T16:05:42Z", "Asia/Seoul")', gives: "2024-03-10 01:05:42+09:00" },
    { code: 'dt_astimezone("2024-03-09T16:05:42Z", "Asia/Seoul", reset=True)', gives: "2024-03-09 16:05:42+09:00" },
  ],
  run({ value, tz, reset }, clock) {
    const time = toDateTime(value, clock);
    return reset ? time.labelled(tz ?? clock.zone) : time.convertedTo(tz ?? clock.zone, clock.zone);
  },
});

const MICROSECONDS_IN = Object.entries({
  microsecond: 1n,
  millisecond: 1000n,
  second: 1_000_000n,
  minute: 60_000_000n,
  hour: 3_600_000_000n,
  day: 86_400_000_000n,
});

const unit = choiceOf(
  Object.fromEntries([...MICROSECONDS_IN, ...MICROSECONDS_IN.map(([name, length]) => [`${name}s`, length] as const)]),
);

export const dtDiff = clocked({
  name: "dt_diff",
  summary: "The first time minus the second, in whole units.",
  details:
    "As in Python, if both times are in the same zone or have none, a change to or from daylight saving between " +
    "them is not counted.",
  params: {
    value1: time,
    value2: time,
    unit: optional(unit, "second"),
    normalize: optional(choiceOf(ROUNDINGS), "floor"),
  },
  returns: "number",
  examples: [{ code: 'dt_diff("2024-03-09 17:05", "2024-03-09 14:30", "hour", "ceil")', gives: "3" }],
  remarks: ({ value1, value2 }, clock) => aboutDifference(operand(value1, clock), operand(value2, clock), clock),
  run({ value1, value2, unit, normalize }, clock) {
    const difference = microsecondsBetween(operand(value2, clock), operand(value1, clock), clock.zone);
    return divideRounding(difference, unit, normalize);
  },
});

/** Unix times differ by the time that has passed, so the default zone's daylight saving must stay out of it. */
function operand(value: Value, clock: Clock): DateTime {
  return toDateTime(value, clock, unixTimeIn(value) === undefined ? null : UTC);
}
