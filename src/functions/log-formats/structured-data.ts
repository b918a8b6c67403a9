import { arenaMark } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { byteSet } from "./cursor.js";
import { escapesOf } from "./escapes.js";
import { joinRanges } from "./join.js";
import type { Line } from "./line.js";

const NAME = byteSet(/[^ ="\]]/);
const ESCAPES = escapesOf('"]');
/** The RFC allows 32 bytes. Each parameter's name repeats the id, so without a bound the names could grow quadratically. */
const LONGEST_ID = 128;

/** One element of RFC 5424's structured data, `[ID NAME="VALUE" …]`. Each parameter is a part named `ID.NAME`. */
export function takeStructuredData(line: Line): boolean {
  if (!line.skip(Ascii.OpenBracket)) return false;
  const id = line.position;
  if (!line.skipAll(NAME) || line.position > id + LONGEST_ID) return false;
  const idEnd = line.position;
  while (line.skipSpaces() && !line.isAt(Ascii.CloseBracket)) if (!takeParameter(line, id, idEnd)) return false;
  return line.skip(Ascii.CloseBracket);
}

function takeParameter(line: Line, id: number, idEnd: number): boolean {
  const start = line.position;
  if (!line.skipAll(NAME)) return false;
  // The space after the id is copied too, and becomes the dot.
  const name = joinRanges(id, idEnd + 1, start, line.position);
  kernel.bytes[name + idEnd - id] = Ascii.Dot;
  if (!line.skipText('="')) return false;
  const value = line.position;
  line.position = line.findUnescaped(Ascii.Quote, value);
  return line.add(line.nameAt(name, arenaMark()), value, line.position, ESCAPES) && line.skip(Ascii.Quote);
}
