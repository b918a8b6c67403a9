// The common and the combined log format of Apache's mod_log_config, which nginx and most other servers write too.
import { Ascii } from "../../kernel/ascii.js";
import { column, columns, number, takeQuoted } from "./columns.js";
import { byteSet, type Cursor, DIGITS, LETTERS } from "./cursor.js";
import { SERVER_ESCAPES } from "./escapes.js";
import { type Format, keysOf } from "./format.js";
import type { Line } from "./line.js";
import { request } from "./request.js";
import { skipClock, skipIsoTime, skipOffset } from "./times.js";

const KEYS = keysOf("vhost", "port", "host", "identity", "user", "timestamp");
const IN_VHOST = byteSet(/[^: ]/);
const IN_TIME = byteSet(/[^[]/);

/** In quotes, or a bare `-`. Anything else is a column of the server's own, and is passed over with all after it. */
const header = (name: string) =>
  column(name, (line, key) => {
    if (line.isAt(Ascii.Quote)) return takeQuoted(line, key, SERVER_ESCAPES);
    line.position = line.hasTextAt(line.position, "- ") ? line.position + 1 : line.end;
    return true;
  });

const AFTER_TIME = columns(
  [
    request({ whole: "message", method: "method", target: "path", protocol: "protocol" }, SERVER_ESCAPES),
    number("status"),
    number("size"),
  ],
  [header("referrer"), header("agent")],
);

export const access: Format = {
  names: [...Object.values(KEYS), ...AFTER_TIME.names],
  read: (line) =>
    (line.attempt(takeClient) || (takeVirtualHost(line) && takeClient(line))) &&
    line.skipText(" [") &&
    line.take(KEYS.timestamp, skipTime) &&
    line.skipText("] ") &&
    AFTER_TIME.read(line),
};

/** `example.com:443`, which Apache's `vhost_combined` puts first. */
function takeVirtualHost(line: Line): boolean {
  return (
    line.takeAll(KEYS.vhost, IN_VHOST) && line.skip(Ascii.Colon) && line.takeAll(KEYS.port, DIGITS) && line.skipSpaces()
  );
}

function takeClient(line: Line): boolean {
  return line.take(KEYS.host, skipAddresses) && line.skipSpaces() && takeIdentityAndUser(line);
}

/** A server behind a proxy often logs X-Forwarded-For as the host, and that can be a list. */
function skipAddresses(line: Cursor): boolean {
  if (!line.skipWord()) return false;
  while (line.byteAt(line.position - 1) === Ascii.Comma && line.skipSpaces() && line.skipWord());
  return true;
}

/** A client chooses its user name, which can hold spaces and brackets, but no quote that is not escaped. */
function takeIdentityAndUser(line: Line): boolean {
  const hasIdentity = !line.hasTextAt(line.position, "- ");
  if (!line.takeWord(KEYS.identity) || !line.skipSpaces()) return false;
  const start = line.position;
  const end = line.startOfRun(start, line.findText('] "', start), IN_TIME) - " [".length;
  // Four words before the time are another layout, such as one that starts with the virtual host.
  if (end <= start || (hasIdentity && line.find(Ascii.Space, start, end) < end)) return false;
  const isEmpty = line.hasTextAt(start, '"" [');
  line.position = end;
  return line.addUnlessDash(KEYS.user, isEmpty ? end : start, end, SERVER_ESCAPES);
}

function skipTime(line: Cursor): boolean {
  if (!line.skipShape("00/")) return skipIsoTime(line);
  // Some servers name the month in the language of their locale.
  return (
    line.skipAll(LETTERS) &&
    line.skipShape("/0000:") &&
    skipClock(line) &&
    (!line.skip(Ascii.Space) || skipOffset(line))
  );
}
