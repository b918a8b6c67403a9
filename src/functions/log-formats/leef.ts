// IBM's Log Event Extended Format: `LEEF:1.0|VENDOR|PRODUCT|VERSION|EVENT|key=value<tab>key=value`. In version 2 one
// more value of the header may name another delimiter than the tab.
import { Ascii } from "../../kernel/ascii.js";
import { readText } from "../../kernel/text.js";
import { keyOf } from "../../record/key.js";
import { BLANKS, byteSet, type Cursor } from "./cursor.js";
import { EventHeader } from "./event-header.js";
import type { Format } from "./format.js";
import type { Line } from "./line.js";
import { asBytes } from "./separator.js";

/** Named as CEF's values of the same meaning, so that one rule serves both. */
const HEADER = new EventHeader(
  "LEEF:",
  ["leefVersion", "deviceVendor", "deviceProduct", "deviceVersion", "deviceEventClassId"].map(keyOf),
);
const KEY = byteSet(/[\w.:@\x80-\xff-]/);
const DELIMITER = /^(?:0?x(?<hex>[\da-f]{1,4})|(?<character>[^=]?))$/iu;
const LONGEST_DELIMITER = "0x0009".length;

export const leef: Format = {
  read(line) {
    if (!HEADER.skipToVersion(line)) return false;
    const mayNameDelimiter = !line.hasTextAt(line.position, "1");
    return HEADER.take(line) && takeAttributes(line, (mayNameDelimiter && readDelimiter(line)) || "\t");
  },
};

/** Undefined or empty where the header names none. */
function readDelimiter(line: Line): string | undefined {
  const bar = line.find(Ascii.Bar, line.position);
  if (bar === line.end || bar > line.position + LONGEST_DELIMITER) return undefined;
  const found = DELIMITER.exec(readText(line.position, bar, line.kind))?.groups;
  if (!found) return undefined;
  line.position = bar + 1;
  return asBytes(found.character ?? String.fromCharCode(parseInt(found.hex!, 16)));
}

function takeAttributes(line: Line, delimiter: string): boolean {
  line.skipText(delimiter);
  while (!line.isAtEnd) {
    const key = line.endOfRun(line.position, BLANKS);
    const equals = equalsAfterKey(line, key, delimiter);
    if (equals === undefined) return false;
    line.position = nextAttribute(line, equals + 1, delimiter);
    HEADER.addPair(line, line.nameAt(key, equals), equals + 1, line.position);
    while (line.skipText(delimiter));
  }
  return true;
}

/** The format has no escapes, so a delimiter that no key follows is part of the value. */
function nextAttribute(line: Cursor, start: number, delimiter: string): number {
  for (let end = line.findText(delimiter, start); end < line.end;) {
    let next = end;
    while (line.hasTextAt(next, delimiter)) next += delimiter.length;
    next = line.endOfRun(next, BLANKS);
    if (next === line.end || equalsAfterKey(line, next, delimiter) !== undefined) return end;
    end = line.findText(delimiter, next);
  }
  return line.end;
}

function equalsAfterKey(line: Cursor, key: number, delimiter: string): number | undefined {
  let end = key;
  while (KEY[line.byteAt(end)] === 1 && !line.hasTextAt(end, delimiter)) end++;
  return end > key && line.byteAt(end) === Ascii.Equals ? end : undefined;
}
