import type { Declaration } from "../../language/declaration.js";
import { optional } from "../../language/parameter.js";
import { checked } from "../../language/types.js";
import { toDateTime } from "../../values/time/parse.js";
import { toUnixTime } from "../../values/time/unix.js";
import { clocked, time, timeZone } from "../datetime/declare.js";

const zoneOrLocal = checked(timeZone.type, (value, context) =>
  timeZone.convert(value === "Local" || value === null ? context.timezone : value, context),
);

function parseTimestamp(name: string, unit: string, perSecond: number, gives: string): Declaration {
  return clocked({
    name,
    summary: `Reads a time in any usual spelling, and gives its Unix time in whole ${unit}.`,
    details: "A time that has no zone is in `tz`. `Local` is the default zone.",
    params: { value: time, tz: optional(zoneOrLocal, "Local") },
    returns: "number",
    examples: [{ code: `${name}("2024-03-09 17:05:42.123456", "Europe/Paris")`, gives }],
    run: ({ value, tz }, clock) => toUnixTime(toDateTime(value, clock, tz), tz, perSecond),
  });
}

export const BLS_TIME_FUNCTIONS: readonly Declaration[] = [
  parseTimestamp("dt_parsetimestamp", "seconds", 1, "1710000342"),
  parseTimestamp("dt_parsetimestamp_milli", "milliseconds", 1000, "1710000342123"),
  parseTimestamp("dt_parsetimestamp_micro", "microseconds", 1_000_000, "1710000342123456"),
];
