// Apache's default error log: `[TIME] [MODULE:LEVEL] [pid PID:tid THREAD] CAUSE: [client ADDRESS:PORT] MESSAGE`.
// Version 2.2 has no module, process or port.
import { arenaMark } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { byteSet, type Cursor, DIGITS, LETTERS } from "./cursor.js";
import { SERVER_ESCAPES } from "./escapes.js";
import { type Format, keysOf } from "./format.js";
import { joinRanges } from "./join.js";
import type { Line } from "./line.js";
import { skipClock, skipMonthAndDay } from "./times.js";

const KEYS = keysOf("timestamp", "module", "severity", "pid", "thread", "client", "port", "message");
const NAME = byteSet(/[\w.-]/);
const ADDRESS = byteSet(/[^\] ]/);

export const apacheError: Format = {
  names: Object.values(KEYS),
  read: (line) =>
    line.skip(Ascii.OpenBracket) &&
    line.take(KEYS.timestamp, skipTime) &&
    line.skipText("] [") &&
    takeLevel(line) &&
    takeMessage(line, line.attempt(takeProcess)),
};

/** `Sat Mar 14 09:30:00.123456 2026`. */
function skipTime(line: Cursor): boolean {
  return (
    line.skipAll(LETTERS) &&
    line.skip(Ascii.Space) &&
    skipMonthAndDay(line) &&
    line.skipSpaces() &&
    skipClock(line) &&
    line.skipShape(" 0000")
  );
}

function takeLevel(line: Line): boolean {
  const colon = line.endOfRun(line.position, NAME);
  if (line.byteAt(colon) === Ascii.Colon) {
    if (colon > line.position) line.addUnlessDash(KEYS.module, line.position, colon);
    line.position = colon + 1;
  }
  return line.takeAll(KEYS.severity, NAME) && line.skip(Ascii.CloseBracket);
}

function takeProcess(line: Line): boolean {
  return (
    line.skipText(" [pid ") &&
    line.takeAll(KEYS.pid, DIGITS) &&
    (!line.skipText(":tid ") || line.takeAll(KEYS.thread, DIGITS)) &&
    line.skip(Ascii.CloseBracket)
  );
}

/** A source file and the system's error can stand before the client. They stay at the start of the message. */
function takeMessage(line: Line, hasPort: boolean): boolean {
  line.skipSpaces();
  const start = line.position;
  const bracket = (line.position = line.find(Ascii.OpenBracket, start));
  const mayBeClient = bracket === start || line.hasTextAt(bracket - 2, ": ");
  if (!mayBeClient || !takeClient(line, hasPort)) return line.add(KEYS.message, start, line.end, SERVER_ESCAPES);
  if (bracket === start) return line.takeRest(KEYS.message, SERVER_ESCAPES);
  return line.add(KEYS.message, joinRanges(start, bracket, line.position, line.end), arenaMark(), SERVER_ESCAPES);
}

/** Apache puts no brackets around an IPv6 address, so only its version tells whether the last number is a port. */
function takeClient(line: Line, hasPort: boolean): boolean {
  if (!line.skipText("[client ")) return false;
  const start = line.position;
  if (!line.skipAll(ADDRESS) || !line.skip(Ascii.CloseBracket)) return false;
  const end = line.position - 1;
  line.skip(Ascii.Space);
  const port = line.startOfRun(start, end, DIGITS);
  if (!hasPort || port === end || line.byteAt(port - 1) !== Ascii.Colon) return line.add(KEYS.client, start, end);
  return line.add(KEYS.client, start, port - 1) && line.add(KEYS.port, port, end);
}
