// What CEF and LEEF share: a header of values between bars, and then pairs.
import { Ascii } from "../../kernel/ascii.js";
import type { Key } from "../../record/key.js";
import { BLANKS, byteSet, DIGITS } from "./cursor.js";
import { type Escapes, escapesOf } from "./escapes.js";
import type { Line } from "./line.js";

const HEADER_ESCAPES = escapesOf("|");
const VERSION = byteSet(/[\d.]/);

export class EventHeader {
  constructor(
    private readonly marker: string,
    /** The format's version is the first. */
    private readonly keys: readonly Key[],
  ) {}

  /** Moves to the version, over any syslog header. Devices spell those in too many ways to insist on one. */
  skipToVersion(line: Line): boolean {
    do {
      line.position = line.findText(this.marker, line.position);
      if (!line.skipText(this.marker)) return false;
      // A relay that takes the marker for a tag puts a space after it.
      line.skip(Ascii.Space);
    } while (DIGITS[line.byteAt(line.position)] !== 1);
    return line.byteAt(line.endOfRun(line.position, VERSION)) === Ascii.Bar;
  }

  take(line: Line): boolean {
    for (const key of this.keys) {
      const start = line.endOfRun(line.position, BLANKS);
      line.position = line.findUnescaped(Ascii.Bar, start);
      line.add(key, start, line.startOfRun(start, line.position, BLANKS), HEADER_ESCAPES);
      if (!line.skip(Ascii.Bar)) return false;
    }
    return true;
  }

  /** A pair must not pass for a value of the header, such as the severity. */
  addPair(line: Line, name: number, start: number, end: number, escapes?: Escapes): void {
    if (!this.keys.some(({ id }) => id === name)) line.add(name, start, end, escapes);
  }
}
