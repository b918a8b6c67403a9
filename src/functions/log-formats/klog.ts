// The header of Kubernetes' klog and of glog: `Lmmdd hh:mm:ss.uuuuuu THREAD FILE:LINE] MESSAGE`.
import { Ascii } from "../../kernel/ascii.js";
import { type Cursor, DIGITS } from "./cursor.js";
import { type Format, keysOf } from "./format.js";
import type { Line } from "./line.js";
import { skipClock } from "./times.js";

const KEYS = keysOf("level", "timestamp", "id", "file", "line", "message");
const LEVELS = new Map(["info", "warning", "error", "fatal"].map((name) => [name.toUpperCase().charCodeAt(0), name]));

export const klog: Format = {
  names: Object.values(KEYS),
  read: (line) =>
    takeLevel(line) &&
    line.take(KEYS.timestamp, skipTime) &&
    line.skipSpaces() &&
    line.takeAll(KEYS.id, DIGITS) &&
    line.skipSpaces() &&
    takeFile(line) &&
    line.takeAll(KEYS.line, DIGITS) &&
    line.skip(Ascii.CloseBracket) &&
    (line.skip(Ascii.Space) || line.isAtEnd) &&
    line.takeRest(KEYS.message),
};

function takeLevel(line: Line): boolean {
  const level = LEVELS.get(line.byteAt(line.position++));
  return level !== undefined && line.addValue(KEYS.level, level);
}

/** Newer versions of glog put the year first. */
function skipTime(line: Cursor): boolean {
  return (line.skipShape("0000 ") || line.skipShape("00000000 ")) && skipClock(line);
}

function takeFile(line: Line): boolean {
  const start = line.position;
  line.position = line.startOfRun(start, line.find(Ascii.CloseBracket, start), DIGITS);
  const colon = line.position - 1;
  return colon > start && line.byteAt(colon) === Ascii.Colon && line.add(KEYS.file, start, colon);
}
