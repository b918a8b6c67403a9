// nginx's error log: `2026/03/14 09:30:00 [LEVEL] PID#TID: *CONNECTION MESSAGE, client: …, server: …, request: "…"`.
import { Ascii } from "../../kernel/ascii.js";
import { byteSet, type Cursor, DIGITS, LETTERS } from "./cursor.js";
import { type Format, keysOf } from "./format.js";
import type { Line } from "./line.js";

const KEYS = keysOf("timestamp", "severity", "pid", "tid", "cid", "message", "excess", "zone", "client", "server");
const QUOTED_KEYS = keysOf("request", "subrequest", "upstream", "host", "referer");
/** In the order in which nginx writes them. */
const QUOTED = Object.values(QUOTED_KEYS).map((key) => {
  return { key, label: `, ${key === QUOTED_KEYS.referer ? "referrer" : key.name}: "` };
});
const EXCESS = ", excess: ";
const CLIENT = ", client: ";
const BARE = byteSet(/[^, ]/);
const IN_QUOTES = byteSet(/[^"]/);

export const nginxError: Format = {
  names: [...Object.values(KEYS), ...Object.values(QUOTED_KEYS)],
  read: (line) =>
    line.take(KEYS.timestamp, skipTime) &&
    line.skipText(" [") &&
    line.takeAll(KEYS.severity, LETTERS) &&
    line.skipText("] ") &&
    line.takeAll(KEYS.pid, DIGITS) &&
    line.skipText("#") &&
    line.takeAll(KEYS.tid, DIGITS) &&
    line.skip(Ascii.Colon) &&
    takeMessage(line),
};

function skipTime(line: Cursor): boolean {
  return line.skipShape("0000/00/00 00:00:00");
}

function takeConnection(line: Line): boolean {
  return line.skipText(" *") && line.takeAll(KEYS.cid, DIGITS) && line.isBreakAt(line.position);
}

/** A context that cannot be read to its end, as that of a line which nginx has cut short, stays in the message. */
function takeMessage(line: Line): boolean {
  line.attempt(takeConnection);
  line.skipSpaces();
  return line.attempt(takeWithExcess) || line.attempt(takeWithContext) || line.takeRest(KEYS.message);
}

/** `limiting requests, excess: 5.250 by zone "api"`. For a request that is only delayed, a comma follows the number. */
function takeWithExcess(line: Line): boolean {
  return (
    takeMessageUpTo(line, line.findText(EXCESS, line.position)) &&
    line.skipText(EXCESS) &&
    line.takeAll(KEYS.excess, BARE) &&
    (line.skipText(' by zone "') || line.skipText(', by zone "')) &&
    line.takeAll(KEYS.zone, IN_QUOTES) &&
    line.skip(Ascii.Quote) &&
    takeContext(line)
  );
}

function takeWithContext(line: Line): boolean {
  let start = line.findText(CLIENT, line.position);
  while (start < line.end && !startsContext(line, start)) start = line.findText(CLIENT, start + 1);
  return takeMessageUpTo(line, start) && takeContext(line);
}

function startsContext(line: Cursor, position: number): boolean {
  const afterClient = line.endOfRun(position + CLIENT.length, BARE);
  return afterClient === line.end || line.hasTextAt(afterClient, ", server:");
}

function takeMessageUpTo(line: Line, end: number): boolean {
  line.add(KEYS.message, line.position, end);
  line.position = end;
  return end < line.end;
}

function takeContext(line: Line): boolean {
  if (line.skipText(CLIENT)) line.takeAll(KEYS.client, BARE);
  if (line.skipText(", server:") && line.skip(Ascii.Space)) line.takeAll(KEYS.server, BARE);
  return QUOTED.every(({ label }, index) => !line.skipText(label) || takeQuoted(line, index)) && line.isAtEnd;
}

/** nginx escapes nothing here, so a quote closes a value only where the line ends or a later label follows. */
function takeQuoted(line: Line, index: number): boolean {
  const start = line.position;
  const closes = (after: number) =>
    after === line.end || QUOTED.some(({ label }, other) => other > index && line.hasTextAt(after, label));
  let quote = line.find(Ascii.Quote, start);
  while (quote < line.end && !closes(quote + 1)) quote = line.find(Ascii.Quote, quote + 1);
  line.position = quote;
  return line.skip(Ascii.Quote) && line.add(QUOTED[index]!.key, start, quote);
}
