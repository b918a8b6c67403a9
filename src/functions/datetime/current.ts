import { optional } from "../../language/parameter.js";
import { anything, choiceOf } from "../../language/types.js";
import { divideRounding, periodOfSeconds, ROUNDINGS, truncate } from "../../values/time/arithmetic.js";
import { DAY } from "../../values/time/calendar.js";
import { currentTime } from "../../values/time/clock.js";
import { UTC } from "../../values/time/zone.js";
import { clocked, timeZone } from "./declare.js";

const wholeDay = periodOfSeconds(DAY);

export const dtNow = clocked({
  name: "dt_now",
  summary: "The current datetime: in `tz`, else naive and in the default zone.",
  params: { tz: optional(timeZone, null) },
  returns: "time",
  examples: [{ code: 'dt_now("Asia/Tokyo")', gives: /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d{6})?\+09:00$/ }],
  run: ({ tz }, clock) => currentTime(clock, tz ?? clock.zone).labelled(tz),
});

export const dtToday = clocked({
  name: "dt_today",
  summary: "The midnight at which today began: in `tz`, else naive and in the default zone.",
  params: { tz: optional(timeZone, null) },
  returns: "time",
  examples: [{ code: "dt_today()", gives: /^\d{4}-\d\d-\d\d 00:00:00$/ }],
  run: ({ tz }, clock) => truncate(currentTime(clock, tz ?? clock.zone), wholeDay).labelled(tz),
});

export const dtUtcnow = clocked({
  name: "dt_utcnow",
  summary: "The current datetime in UTC, naive.",
  params: {},
  returns: "time",
  examples: [{ code: "dt_utcnow()", gives: /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d{6})?$/ }],
  run: (_, clock) => currentTime(clock, UTC).labelled(null),
});

export const dtCurrentstamp = clocked({
  name: "dt_currentstamp",
  summary: "The current Unix time, in whole seconds.",
  details: "`value` has no effect.",
  params: { value: optional(anything, null), normalize: optional(choiceOf(ROUNDINGS), "floor") },
  returns: "number",
  examples: [{ code: "dt_currentstamp()", gives: /^\d{10}$/ }],
  run: ({ normalize }, clock) => divideRounding(BigInt(Math.floor(clock.now())), 1000n, normalize),
});
