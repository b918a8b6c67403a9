import { lazy } from "../../runtime/lazy.js";
import type { Clock } from "./clock.js";
import { DateTime, wallOf } from "./datetime.js";
import { likelyYear } from "./reading.js";
import { fraction, isDigit, NO_MATCH, offset, pairAt, Slot } from "./scanner.js";
import { compileStrptime } from "./strptime.js";
import { fixedZone, UTC } from "./zone.js";

/** A fast path for the spellings that most logs use. It gives what the phrases give, or undefined. */
export function parseCommonSpelling(text: string, clock: Clock): DateTime | undefined {
  if (text.length < SHORTEST) return undefined;
  if (text[4] === "-" || text[4] === "/") return parseYearFirst(text);
  const { access, syslog, mail, http, ctime } = layouts();
  if (isDigit(text.charCodeAt(0))) return access.tryParse(text);
  if (text[3] === ",") return mail.tryParse(text) ?? http.tryParse(text)?.labelled(UTC);
  return syslog.tryParse(text, (month, day) => likelyYear(month, day, clock)) ?? ctime.tryParse(text);
}

const SHORTEST = "Jun 3 02:41:26".length;

const layouts = lazy(() => {
  const compile = (format: string) => compileStrptime(format, { zone: UTC, now: Date.now });
  return {
    access: compile("%d/%b/%Y:%H:%M:%S %z"),
    syslog: compile("%b %d %H:%M:%S"),
    mail: compile("%a, %d %b %Y %H:%M:%S %z"),
    http: compile("%a, %d %b %Y %H:%M:%S GMT"),
    ctime: compile("%c"),
  };
});

const fields = new Int32Array(Slot.offset + 1);
const nanoseconds = fraction(9);

/** `2019-06-03T02:41:26.123+08:00`, with or without its fraction and offset, or with slashes, a space or a comma. */
function parseYearFirst(text: string): DateTime | undefined {
  const { length } = text;
  if (length < 19 || text[7] !== text[4] || text[13] !== ":" || text[16] !== ":") return undefined;
  if (text[10] !== " " && text[10] !== "T") return undefined;
  const year = pairAt(text, 0, length, 99) * 100 + pairAt(text, 2, length, 99);
  const month = pairAt(text, 5, length, 12);
  const day = pairAt(text, 8, length, 31);
  const hour = pairAt(text, 11, length, 23);
  const minute = pairAt(text, 14, length, 59);
  const second = pairAt(text, 17, length, 59);
  if (Number.isNaN(year + month + day + hour + minute + second)) return undefined;

  const hasFraction = length > 19 && (text[19] === "." || text[19] === ",");
  const end = hasFraction ? nanoseconds(text, 20, length, fields) : 19;
  if (end === NO_MATCH) return undefined;
  if (end < length && offset(text, text[end] === " " ? end + 1 : end, length, fields) !== length) return undefined;
  const zone = end < length ? fixedZone(fields[Slot.offset]!) : null;
  return new DateTime(
    wallOf(year, month, day, hour, minute, second),
    hasFraction ? fields[Slot.microsecond]! : 0,
    zone,
  );
}
