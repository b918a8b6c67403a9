import type { Declaration } from "../../language/declaration.js";
import { optional } from "../../language/parameter.js";
import { fromText, numeric } from "../../language/types.js";
import { cached } from "../../runtime/cache.js";
import { currentTime } from "../../values/time/clock.js";
import { compileJavaPattern } from "../../values/time/java-pattern.js";
import { toDateTime } from "../../values/time/parse.js";
import { fromUnixTime, toUnixTime } from "../../values/time/unix.js";
import { clocked, time, timeZone } from "../datetime/declare.js";
import { checkJavaFormat } from "../datetime/format-mistakes.js";
import { checkWrittenZ } from "../datetime/mistakes.js";

const PLAIN_PATTERN = "yyyy-MM-dd HH:mm:ss";

const compilePattern = cached((pattern) => compileJavaPattern(pattern || PLAIN_PATTERN));
const format = optional({ ...fromText("Java time pattern", compilePattern), check: checkJavaFormat }, "");
const zone = optional(timeZone, "UTC+00:00");

export const CLS_TIME_FUNCTIONS: readonly Declaration[] = [
  clocked({
    name: "dt_str",
    summary: `Writes a time by a pattern of Java's \`DateTimeFormatter\`, by default \`${PLAIN_PATTERN}\`.`,
    details: "A time that has no zone is taken to be in `zone`, and any other is converted to it. `UTC+8` is east.",
    params: { data: time, format, zone },
    returns: "text",
    check: ({ format, zone }, checker) => checkWrittenZ(undefined, format, zone, checker),
    examples: [
      {
        code: 'dt_str("2024-03-09T16:05:42Z", format="d MMM yyyy, h:mm a", zone="UTC+8")',
        gives: "10 Mar 2024, 12:05 AM",
      },
    ],
    run: ({ data, format, zone }, clock) => format(toDateTime(data, clock, zone), zone),
  }),
  clocked({
    name: "dt_to_timestamp",
    summary: "The Unix time in milliseconds. A time that has no zone is in `zone`.",
    params: { data: time, zone },
    returns: "number",
    examples: [{ code: 'dt_to_timestamp("2024-03-09 17:05:42.25", zone="Europe/Paris")', gives: "1710000342250" }],
    run: ({ data, zone }, clock) => toUnixTime(toDateTime(data, clock, zone), zone, 1000),
  }),
  clocked({
    name: "dt_from_timestamp",
    summary: `Writes a Unix time in milliseconds as \`${PLAIN_PATTERN}\`, in \`zone\`.`,
    params: { data: numeric, zone },
    returns: "text",
    examples: [{ code: 'dt_from_timestamp(1710000342250, zone="UTC-5")', gives: "2024-03-09 11:05:42" }],
    run: ({ data, zone }) => compilePattern(PLAIN_PATTERN)(fromUnixTime(data, zone, 1000), zone),
  }),
  clocked({
    name: "dt_now",
    summary: "The current time in `zone`, written as by `dt_str`.",
    params: { format, zone },
    returns: "text",
    check: ({ format, zone }, checker) => checkWrittenZ(undefined, format, zone, checker),
    examples: [{ code: 'dt_now(format="HH:mmXXX", zone="UTC+8")', gives: /^\d\d:\d\d\+08:00$/ }],
    run: ({ format, zone }, clock) => format(currentTime(clock, zone), zone),
  }),
];
