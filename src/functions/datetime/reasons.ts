import { doubt, miss, type Reason } from "../../language/reasons.js";
import { microsecondsBetween } from "../../values/time/arithmetic.js";
import type { Clock } from "../../values/time/clock.js";
import type { DateTime } from "../../values/time/datetime.js";
import { toDateTime, unixTimeIn } from "../../values/time/parse.js";
import type { Zone } from "../../values/time/zone.js";
import type { Value } from "../../values/value.js";

function lacksZone(value: Value, tz: Zone | null, clock: Clock): boolean {
  const isOtherZone = tz !== null && tz.name !== "UTC" && tz.name !== clock.zone.name;
  return isOtherZone && typeof value === "string" && unixTimeIn(value) === undefined && !toDateTime(value, clock).zone;
}

/** For a function whose `tz` is the zone of its result alone. */
export function aboutTargetZone({ value, tz }: { value: Value; tz: Zone | null }, clock: Clock): Reason[] {
  if (!lacksZone(value, tz, clock)) return [];
  return [
    miss(
      `tz is the zone of the result, and a time without one is read in ${clock.zone.name}; dt_parse(…, tz=…) says where it is from`,
    ),
  ];
}

/** For a function that takes a time without a zone to be in `tz` already. */
export function aboutLabel({ value, tz }: { value: Value; tz: Zone | null }, clock: Clock): Reason[] {
  if (!lacksZone(value, tz, clock)) return [];
  return [miss("a time without a zone is taken to be in tz already, and is not moved; dt_astimezone moves it")];
}

export function aboutDifference(first: DateTime, second: DateTime, clock: Clock): Reason[] {
  return microsecondsBetween(second, first, clock.zone) < 0
    ? [miss("dt_diff is negative: it is the first time minus the second, so the later one comes first")]
    : [];
}

export function aboutYear(time: DateTime): Reason[] {
  const text = time.text();
  // A format for the time of day alone gives the first of January.
  return text.startsWith("1900-") && !text.startsWith("1900-01-01")
    ? [doubt("the format has no year, so the time is in 1900; dt_parse works the year out", /\byears?\s*=/)]
    : [];
}
