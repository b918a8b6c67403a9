// RFC 5424, and the older layout that RFC 3164 describes. Files hold either without its priority.
import { Ascii } from "../../kernel/ascii.js";
import { byteSet, type Cursor, DIGITS } from "./cursor.js";
import { type Format, keysOf } from "./format.js";
import type { Line } from "./line.js";
import { takeStructuredData } from "./structured-data.js";
import { skipClock, skipIsoTime, skipMonthAndDay } from "./times.js";

const KEYS = keysOf(
  "facility",
  "severity",
  "version",
  "timestamp",
  "hostname",
  "appname",
  "procid",
  "msgid",
  "message",
);
const FACILITIES = [
  ..."kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clockd".split(" "),
  ...Array.from({ length: 8 }, (_, number) => `local${number}`),
];
const SEVERITIES = ["emerg", "alert", "crit", "err", "warning", "notice", "info", "debug"];
const HEADER_WORDS = [KEYS.hostname, KEYS.appname, KEYS.procid, KEYS.msgid];
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const HOSTNAME = byteSet(/[^ []/);
const TAG = byteSet(/[^ :[]/);
const PROCESS = byteSet(/[^ \]]/);

export const syslog: Format = {
  read(line) {
    const hasPriority = line.skipText("<");
    if (hasPriority && !takePriority(line)) return false;
    return (line.attempt(takeHeader5424) || takeHeader3164(line, hasPriority)) && line.takeRest(KEYS.message);
  },
};

function takePriority(line: Line): boolean {
  const start = line.position;
  if (!line.skipAll(DIGITS) || line.position > start + 3) return false;
  let priority = 0;
  for (let digit = start; digit < line.position; digit++) priority = 10 * priority + line.byteAt(digit) - Ascii.Zero;
  const facility = FACILITIES[priority >> 3];
  if (facility === undefined || !line.skipText(">")) return false;
  return line.addValue(KEYS.facility, facility) && line.addValue(KEYS.severity, SEVERITIES[priority & 7]!);
}

function takeHeader5424(line: Line): boolean {
  const hasStart =
    line.take(KEYS.version, skipVersion) &&
    line.skipSpaces() &&
    (line.skip(Ascii.Minus) || line.take(KEYS.timestamp, skipIsoTime));
  if (!hasStart) return false;
  for (const key of HEADER_WORDS) if (!line.skipSpaces() || !line.takeWord(key)) return false;
  line.skipSpaces();
  // Some senders leave structured data out altogether. What is none stays in the message.
  if (!line.isBreakAt(line.position + 1) || !line.skip(Ascii.Minus)) while (line.attempt(takeStructuredData));
  line.skipSpaces();
  line.skipText(BYTE_ORDER_MARK);
  return true;
}

function skipVersion(line: Cursor): boolean {
  return line.skipShape("0") && (line.isAt(Ascii.Space) || line.skipShape("0"));
}

/** A program that logs to the local socket sends no host name, and some devices send no tag. */
function takeHeader3164(line: Line, hasPriority: boolean): boolean {
  line.skipSpaces();
  // Many logs that are no syslog start with a time in RFC 3339, so that alone is not enough.
  const needsTag = !hasPriority && DIGITS[line.byteAt(line.position)] === 1;
  if (!line.take(KEYS.timestamp, skipTime3164)) return false;
  line.skip(Ascii.Colon);
  if (!line.skipSpaces()) return line.isAtEnd && !needsTag;
  if (takeHostname(line)) line.skipSpaces();
  if (!isAtSecurityEvent(line) && !line.attempt(takeTag) && needsTag) return false;
  line.skipSpaces();
  return true;
}

/** `Mar 14 09:30:00`, from some devices with a year before the clock; or RFC 3339, as rsyslog writes its files. */
function skipTime3164(line: Cursor): boolean {
  if (!skipMonthAndDay(line)) return skipIsoTime(line);
  line.skipShape(" 0000");
  return line.skipSpaces() && skipClock(line);
}

/** A word is a tag if it has a process id or ends in a colon, unless that is the `::` of an IPv6 address. */
function takeHostname(line: Line): boolean {
  const start = line.position;
  const end = line.endOfRun(start, HOSTNAME);
  if (!line.isBreakAt(end) || isAtSecurityEvent(line)) return false;
  if (line.byteAt(end - 1) === Ascii.Colon && line.byteAt(end - 2) !== Ascii.Colon) return false;
  line.position = end;
  return line.addUnlessDash(KEYS.hostname, start, end);
}

/** These look like a tag, but are the start of the message. */
function isAtSecurityEvent(line: Cursor): boolean {
  return line.hasTextAt(line.position, "CEF:") || line.hasTextAt(line.position, "LEEF:");
}

/** `sshd[812]:`, `kernel:`, `sshd[812]`, or the colon alone. */
function takeTag(line: Line): boolean {
  const start = line.position;
  if (!line.skipAll(TAG)) return line.skip(Ascii.Colon);
  line.addUnlessDash(KEYS.appname, start, line.position);
  if (!line.skip(Ascii.OpenBracket)) return line.skip(Ascii.Colon);
  const hasProcess = line.takeAll(KEYS.procid, PROCESS) && line.skip(Ascii.CloseBracket);
  return hasProcess && (line.skip(Ascii.Colon) || line.isBreakAt(line.position));
}
