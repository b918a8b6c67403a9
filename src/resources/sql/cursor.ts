import type { Cell } from "../../values/table.js";
import type { ServerClock } from "./session.js";

/** It goes into a statement as it is, so it must need no escapes. MySQL's zero date is no time to compare with. */
const USABLE = /^(?!0000-)[\w :./+-]+$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d/;
const BEYOND_ISO_DATES = /^(\d{5,}-|infinity$)/;
/** Unix time has 10 digits in seconds, and 13, 16 or 19 in smaller units. */
const UNIX_SECONDS = /^(\d{10})(?:\d{3}){0,3}(?:\.\d+)?$/;
/** As in 20240309090542. */
const DIGITS_OF_A_TIME = /^2\d{13}$/;
const QUARTER_HOUR = 900_000;

/**
 * Tells whether the next refresh may start from a row's update time. It may not if that lies in the future: the rows
 * that change until then would all be missed. A mistake the other way only makes a refresh read more.
 */
export function cursorTest(clock: ServerClock, isZoned: boolean, utcOffset: string): (time: Cell) => time is string {
  const now = isZoned ? clock.session : clock.local;
  const unixNow = Date.parse(`${clock.session.replace(" ", "T")}${utcOffset}`) / 1000;
  const isFuture = (time: string) => {
    if (ISO_DATE.test(time)) return time.slice(0, now.length).replace("T", " ") > now;
    if (DIGITS_OF_A_TIME.test(time)) return time > now.replace(/\D/g, "");
    return BEYOND_ISO_DATES.test(time) || Number(UNIX_SECONDS.exec(time)?.[1]) > unixNow;
  };
  return (time): time is string => time !== null && USABLE.test(time) && !isFuture(time);
}

/** How far the server's zone is from the session's. When this changes, times without a zone may have gone back. */
export function zoneShift({ local, session }: ServerClock): number {
  const instant = (time: string) => Date.parse(`${time.replace(" ", "T")}Z`);
  return Math.round((instant(local) - instant(session)) / QUARTER_HOUR);
}
