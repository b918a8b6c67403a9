import type { Parameter } from "../../language/parameter.js";
import { choiceOf, index } from "../../language/types.js";
import { toDateTime } from "../../values/time/parse.js";
import { dateAdd, dateDiff, dateTrunc, lastDayOfMonth, type Unit, UNITS } from "../../values/time/sql.js";
import { clocked, time } from "../datetime/declare.js";

const lowerCaseUnit = choiceOf(UNITS);

const unit: Parameter<Unit> = {
  ...lowerCaseUnit,
  convert: (value, context) => lowerCaseUnit.convert(typeof value === "string" ? value.toLowerCase() : value, context),
};

export const ARITHMETIC = [
  clocked({
    name: "date_trunc",
    summary: "The start of the unit that holds a time. A week starts on Monday.",
    params: { unit, x: time },
    examples: [{ code: 'date_trunc("week", "2024-03-09 17:05:42")', gives: "2024-03-04 00:00:00" }],
    run: ({ unit, x }, clock) => dateTrunc(unit, toDateTime(x, clock), clock.zone),
  }),
  clocked({
    name: "date_add",
    summary: "Adds units to a time, or for a negative `value` takes them away.",
    details:
      "Units below a day count the time that passes. The others keep the time of day across a change to or from " +
      "daylight saving, and a day that the month lacks becomes its last.",
    params: { unit, value: index, timestamp: time },
    examples: [
      { code: 'date_add("month", -1, "2024-03-31 17:05")', gives: "2024-02-29 17:05:00" },
      { code: 'date_add("hour", 24, "2024-03-30 12:00 Europe/Oslo")', gives: "2024-03-31 13:00:00+02:00" },
    ],
    run: ({ unit, value, timestamp }, clock) => dateAdd(unit, value, toDateTime(timestamp, clock), clock.zone),
  }),
  clocked({
    name: "date_diff",
    summary: "The whole units from the first time to the second: the opposite sign to that of `dt_diff`.",
    params: { unit, timestamp1: time, timestamp2: time },
    returns: "number",
    examples: [{ code: 'date_diff("day", "2024-02-27 18:00", "2024-03-01 06:00")', gives: "2" }],
    run: ({ unit, timestamp1, timestamp2 }, clock) =>
      dateDiff(unit, toDateTime(timestamp1, clock), toDateTime(timestamp2, clock), clock.zone),
  }),
  clocked({
    name: "last_day_of_month",
    summary: "The date on which a time's month ends.",
    params: { x: time },
    examples: [{ code: 'last_day_of_month("2024-02-09 17:05")', gives: "2024-02-29" }],
    run: ({ x }, clock) => lastDayOfMonth(toDateTime(x, clock)),
  }),
];
