import type { Context } from "../../language/context.js";
import { optional } from "../../language/parameter.js";
import { checked, flag, text, textOrSpan } from "../../language/types.js";
import { cached } from "../../runtime/cache.js";
import { DateTime } from "../../values/time/datetime.js";
import type { Layout } from "../../values/time/layout.js";
import { toDateTime } from "../../values/time/parse.js";
import { formatRfc3339, toMoment } from "../../values/time/rfc3339.js";
import { compileStrptime } from "../../values/time/strptime.js";
import { fromUnixTime } from "../../values/time/unix.js";
import { UTC } from "../../values/time/zone.js";
import { clocked, clockOf, strftimeFormat, time, timeZone, unixSeconds } from "./declare.js";
import { checkStrftimeFormat } from "./format-mistakes.js";
import { checkReadZ, checkWrittenZ } from "./mistakes.js";
import { aboutLabel, aboutTargetZone, aboutYear } from "./reasons.js";

const tz = optional(timeZone, null);
const dayfirst = optional(flag, false);

/** Each program has its own, since `%Z` depends on the default zone. */
const compilers = new WeakMap<Context, (format: string) => Layout>();

const strptimeFormat = checked("strptime format", (value, context) => {
  let compile = compilers.get(context);
  if (!compile) compilers.set(context, (compile = cached((format) => compileStrptime(format, clockOf(context)))));
  return compile(text.convert(value, context));
});

const formatOrBlank = checked(strftimeFormat.type, (value, context) =>
  value === "" ? null : strftimeFormat.convert(value, context),
);

export const dtParse = clocked({
  name: "dt_parse",
  summary: "Reads a datetime from a Unix time, or from text in any usual spelling.",
  details:
    "With `tz`, a time that has no zone is labelled with it, and any other is converted to it. " +
    "`01/02/2024` is in January, with a warning that this is a guess, or with `dayfirst` in February. That parameter is loglathe's own; as in dateutil, it " +
    "also reads `2024-01-02` as 1 February, with a warning. " +
    "What the text leaves out comes from today's date, but around New Year " +
    "a date without a year is in the year nearby. A Unix time may be in seconds, or in milli-, micro- or nanoseconds.",
  params: { value: time, tz, dayfirst },
  returns: "time",
  examples: [
    { code: 'dt_parse("09/Mar/2024:17:05:42 +0100")', gives: "2024-03-09 17:05:42+01:00" },
    { code: 'dt_parse("March 9th, 2024 5:05 pm", tz="Europe/Paris")', gives: "2024-03-09 17:05:00+01:00" },
    { code: 'dt_parse("09.03.2024 17:05 MSK", dayfirst=True)', gives: "2024-03-09 17:05:00+03:00" },
    { code: 'dt_parse(v("time"))', record: { time: 1710000342250 }, gives: "2024-03-09 16:05:42.250000" },
  ],
  run: ({ value, tz, dayfirst }, clock) => toDateTime(value, clock, tz, dayfirst),
});

export const dtStr = clocked({
  name: "dt_str",
  summary: "Reads a time as `dt_parse` does, and writes it as text.",
  params: { value: time, fmt: optional(formatOrBlank, null), tz, dayfirst },
  returns: "text",
  check({ value, fmt, tz }, checker) {
    checkStrftimeFormat(fmt, checker);
    checkWrittenZ(value, fmt, tz, checker);
  },
  examples: [{ code: 'dt_str("2024-03-09T16:05:42Z", "%d.%m.%Y %H:%M", "Europe/Berlin")', gives: "09.03.2024 17:05" }],
  remarks: (args, clock) => (args.fmt ? aboutLabel(args, clock) : []),
  run({ value, fmt, tz, dayfirst }, clock) {
    const time = toDateTime(value, clock, tz, dayfirst);
    return fmt ? fmt(time, clock.zone) : time.text();
  },
});

export const dtIso = clocked({
  name: "dt_iso",
  summary: "Reads a time as `dt_parse` does, and writes it in the form of RFC 3339 (ISO 8601).",
  details:
    "The result is in `tz`; a time that names no zone is read in the program's `timezone`. " +
    "Nanoseconds are kept, and a fraction has no trailing zeros.",
  isExtension: true,
  params: { value: time, tz: optional(timeZone, "UTC"), dayfirst },
  returns: "text",
  examples: [
    { code: 'dt_iso("09/Mar/2024:17:05:42 +0800")', gives: "2024-03-09T09:05:42Z" },
    { code: 'dt_iso("1709975142.123456789", tz="Europe/Paris")', gives: "2024-03-09T10:05:42.123456789+01:00" },
  ],
  remarks: aboutTargetZone,
  run: ({ value, tz, dayfirst }, clock) => formatRfc3339(toMoment(value, clock, dayfirst), tz),
});

export const dtParsetimestamp = clocked({
  name: "dt_parsetimestamp",
  summary: "Reads a time as `dt_parse` does, and gives its Unix time in whole seconds.",
  params: { value: time, tz, dayfirst },
  returns: "number",
  examples: [{ code: 'dt_parsetimestamp("2024-03-09 17:05:42", tz="Europe/Paris")', gives: "1710000342" }],
  run: ({ value, tz, dayfirst }, clock) => toDateTime(value, clock, tz, dayfirst).instant(clock.zone),
});

export const dtFromtimestamp = clocked({
  name: "dt_fromtimestamp",
  summary: "The datetime of a Unix time in seconds: in `tz`, else naive and in the default zone.",
  params: { value: unixSeconds, tz },
  returns: "time",
  examples: [{ code: 'dt_fromtimestamp(1710000342.5, tz="Asia/Kolkata")', gives: "2024-03-09 21:35:42.500000+05:30" }],
  run: ({ value, tz }, clock) => fromUnixTime(value, tz ?? clock.zone).labelled(tz),
});

export const dtUtcfromtimestamp = clocked({
  name: "dt_utcfromtimestamp",
  summary: "The naive datetime in UTC of a Unix time in seconds.",
  params: { value: unixSeconds },
  returns: "time",
  examples: [{ code: "dt_utcfromtimestamp(1710000342)", gives: "2024-03-09 16:05:42" }],
  run: ({ value }) => fromUnixTime(value, UTC).labelled(null),
});

export const dtStrptime = clocked({
  name: "dt_strptime",
  summary: "Reads a datetime by a format, as Python's `strptime` does.",
  details: "As in Python, a format without a year gives 1900. `dt_parse` works the year out.",
  params: { value: textOrSpan, fmt: strptimeFormat },
  returns: "time",
  check({ fmt }, checker) {
    checkStrftimeFormat(fmt, checker);
    checkReadZ(fmt, checker);
  },
  examples: [{ code: 'dt_strptime("09.03.24 17h05", "%d.%m.%y %Hh%M")', gives: "2024-03-09 17:05:00" }],
  remarks: ({ value, fmt }) => aboutYear(fmt.parse(value)),
  run: ({ value, fmt }) => fmt.parse(value),
});

export const dtTotimestamp = clocked({
  name: "dt_totimestamp",
  summary: "The Unix time of a datetime, in whole seconds.",
  params: { value: time },
  returns: "number",
  examples: [{ code: 'dt_totimestamp(dt_parse("2024-03-09T16:05:42.9Z"))', gives: "1710000342" }],
  run: ({ value }, clock) => (value instanceof DateTime ? value : toDateTime(value, clock)).instant(clock.zone),
});

export const dtStrftime = clocked({
  name: "dt_strftime",
  summary: "Writes a datetime by a format, as Python's `strftime` does.",
  params: { value: time, fmt: strftimeFormat },
  returns: "text",
  check: ({ value, fmt }, checker) => checkWrittenZ(value, fmt, undefined, checker),
  examples: [{ code: 'dt_strftime(dt_parse("2024-03-09"), "%A %-d %B, week %V")', gives: "Saturday 9 March, week 10" }],
  run: ({ value, fmt }, clock) => fmt(toDateTime(value, clock), clock.zone),
});

export const dtStrftimestamp = clocked({
  name: "dt_strftimestamp",
  summary: "Writes a Unix time in seconds by a format.",
  params: { value: unixSeconds, fmt: strftimeFormat, tz },
  returns: "text",
  check: ({ fmt, tz }, checker) => checkWrittenZ(undefined, fmt, tz, checker),
  examples: [{ code: 'dt_strftimestamp(1710000342, "%H:%M %Z", "America/Denver")', gives: "09:05 MST" }],
  run: ({ value, fmt, tz }, clock) => fmt(fromUnixTime(value, tz ?? clock.zone).labelled(tz), clock.zone),
});
