// ArcSight's Common Event Format: `CEF:0|VENDOR|PRODUCT|VERSION|CLASS|NAME|SEVERITY|key=value key=two words`.
import { Ascii } from "../../kernel/ascii.js";
import { keyOf } from "../../record/key.js";
import { byteSet, type Cursor } from "./cursor.js";
import { escapesOf } from "./escapes.js";
import { EventHeader } from "./event-header.js";
import type { Format } from "./format.js";
import type { Line } from "./line.js";

const HEADER = new EventHeader(
  "CEF:",
  ["cefVersion", "deviceVendor", "deviceProduct", "deviceVersion", "deviceEventClassId", "name", "severity"].map(keyOf),
);
const ESCAPES = escapesOf("=nr");
/** Many devices do not escape `=`. One that follows anything but such a word, as in a URL, is part of the value. */
const KEY = byteSet(/[\w.:@[\]\x80-\xff-]/);

export const cef: Format = {
  read: (line) => HEADER.skipToVersion(line) && HEADER.take(line) && takeExtension(line),
};

function takeExtension(line: Line): boolean {
  for (line.skipSpaces(); !line.isAtEnd; line.skipSpaces()) {
    const key = line.position;
    if (!line.skipAll(KEY) || !line.skip(Ascii.Equals)) return false;
    const start = line.position;
    const quotes = skipQuoted(line) ? 1 : 0;
    if (quotes === 0) line.position = endOfValue(line, start);
    HEADER.addPair(line, line.nameAt(key, start - 1), start + quotes, line.position - quotes, ESCAPES);
  }
  return true;
}

/** The standard has no quotes, but devices put them around values in which they escape nothing. */
function skipQuoted(line: Cursor): boolean {
  if (!line.isAt(Ascii.Quote)) return false;
  const after = line.findUnescaped(Ascii.Quote, line.position + 1) + 1;
  const isWhole = after === line.end || startsPair(line, after);
  if (isWhole) line.position = after;
  return isWhole;
}

/** Of several spaces before a key, all but the last belong to the value. */
function endOfValue(line: Cursor, start: number): number {
  let space = line.find(Ascii.Space, start);
  while (space < line.end && !startsPair(line, space)) space = line.find(Ascii.Space, space + 1);
  return space;
}

function startsPair(line: Cursor, space: number): boolean {
  if (line.byteAt(space) !== Ascii.Space) return false;
  const keyEnd = line.endOfRun(space + 1, KEY);
  return keyEnd > space + 1 && line.byteAt(keyEnd) === Ascii.Equals;
}
