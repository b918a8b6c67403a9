import { expression } from "../../language/declare.js";
import { optional, type Parameter } from "../../language/parameter.js";
import { fromText, numeric, text } from "../../language/types.js";
import { cached } from "../../runtime/cache.js";
import { Duration, parseDuration, spellSeconds } from "../../values/time/duration.js";
import { parseIsoDate, parseIsoTimestamp } from "../../values/time/iso.js";
import { compileMysqlLayout, compileMysqlWriter } from "../../values/time/mysql-format.js";
import { toDateTime } from "../../values/time/parse.js";
import { CalendarDate, unixSeconds } from "../../values/time/sql.js";
import { fromUnixTime } from "../../values/time/unix.js";
import { Float } from "../../values/value.js";
import { clocked, time, timeZone } from "../datetime/declare.js";
import { checkMysqlFormat } from "../datetime/format-mistakes.js";
import { checkSeconds, checkWrittenZ } from "../datetime/mistakes.js";

const duration: Parameter<Duration> = {
  type: "duration",
  convert: (value, context) => (value instanceof Duration ? value : parseDuration(text.convert(value, context))),
};

export const CONVERSIONS = [
  clocked({
    name: "from_unixtime",
    summary: "The time of a Unix time in seconds: in `zone`, else naive and in the default zone.",
    params: { unixtime: { ...numeric, check: checkSeconds }, zone: optional(timeZone, null) },
    returns: "time",
    examples: [{ code: 'from_unixtime(1710000342, "Europe/Oslo")', gives: "2024-03-09 17:05:42+01:00" }],
    run: ({ unixtime, zone }, clock) => fromUnixTime(unixtime, zone ?? clock.zone).labelled(zone),
  }),
  clocked({
    name: "to_unixtime",
    summary: "The Unix time in seconds, as a float.",
    params: { timestamp: time },
    returns: "number",
    examples: [{ code: 'to_unixtime("2024-03-09 17:05:42.25 Europe/Oslo")', gives: "1710000342.25" }],
    run: ({ timestamp }, clock) => new Float(unixSeconds(toDateTime(timestamp, clock), clock.zone)),
  }),
  expression({
    name: "from_iso8601_date",
    summary: "Reads an ISO 8601 date: by month and day, by week, or by day of the year.",
    params: { string: text },
    examples: [{ code: 'from_iso8601_date("2024-W10-6")', gives: "2024-03-09" }],
    run: ({ string }) => CalendarDate.of(parseIsoDate(string)),
  }),
  clocked({
    name: "from_iso8601_timestamp",
    summary: "Reads an ISO 8601 time. One without an offset is in the default zone.",
    params: { string: text },
    returns: "time",
    examples: [{ code: 'from_iso8601_timestamp("20240309T170542+01")', gives: "2024-03-09 17:05:42+01:00" }],
    run({ string }, clock) {
      const time = parseIsoTimestamp(string);
      return time.zone ? time : time.labelled(clock.zone);
    },
  }),
  clocked({
    name: "date_format",
    summary: "Writes a time by a MySQL format, in which `%i` is the minute and `%M` the month's name.",
    params: {
      timestamp: time,
      format: { ...fromText("MySQL format", cached(compileMysqlWriter)), check: checkMysqlFormat },
    },
    returns: "text",
    check: ({ timestamp, format }, checker) => checkWrittenZ(timestamp, format, undefined, checker),
    examples: [
      { code: 'date_format("2024-03-09 17:05", "%W, %M %D at %l:%i %p")', gives: "Saturday, March 9th at 5:05 PM" },
    ],
    run: ({ timestamp, format }, clock) => format(toDateTime(timestamp, clock), clock.zone),
  }),
  expression({
    name: "date_parse",
    summary: "Reads a naive time by a MySQL format. What it leaves out comes from 1970-01-01 00:00:00.",
    params: {
      string: text,
      format: { ...fromText("MySQL format", cached(compileMysqlLayout)), check: checkMysqlFormat },
    },
    returns: "time",
    examples: [{ code: 'date_parse("9 Mar 24, 17:05", "%e %b %y, %H:%i")', gives: "2024-03-09 17:05:00" }],
    run: ({ string, format }) => format.parse(string),
  }),
  expression({
    name: "parse_duration",
    summary: "Reads a number and one of the units ns, us, ms, s, m, h and d, to the nearest millisecond.",
    params: { string: text },
    examples: [{ code: 'parse_duration("26.5h")', gives: "1 02:30:00.000" }],
    run: ({ string }) => parseDuration(string),
  }),
  expression({
    name: "to_milliseconds",
    summary: "The milliseconds of a duration.",
    params: { interval: duration },
    returns: "number",
    examples: [{ code: 'to_milliseconds(parse_duration(v("took")))', record: { took: "1.25s" }, gives: "1250" }],
    run: ({ interval }) => interval.milliseconds,
  }),
  expression({
    name: "human_readable_seconds",
    summary: "Spells a number of seconds out in weeks, days, hours, minutes and seconds.",
    params: { seconds: numeric },
    returns: "text",
    examples: [{ code: "human_readable_seconds(90005)", gives: "1 day, 1 hour, 5 seconds" }],
    run: ({ seconds }) => spellSeconds(seconds instanceof Float ? seconds.value : Number(seconds)),
  }),
];
