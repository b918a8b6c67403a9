// `key=value key="two words" flag`, as Go's logfmt, logrus and slog write it, and the same with other separators.
import { Ascii } from "../../kernel/ascii.js";
import { BLANKS, type ByteSet, NOT_FOUND } from "./cursor.js";
import { escapesOf } from "./escapes.js";
import type { Format } from "./format.js";
import type { Line, PartName } from "./line.js";

/** Those of Go's strings and of JSON's. */
const ESCAPES = escapesOf(`"'/abtnvfrxuU`);

export class Logfmt implements Format {
  /** The bytes at which a key certainly goes on. */
  private readonly inKey: ByteSet = new Uint8Array(256).fill(1);

  constructor(
    private readonly pairSeparator: string,
    private readonly keySeparator: string,
  ) {
    for (const text of [pairSeparator, keySeparator, '"']) this.inKey[text.charCodeAt(0)] = 0;
  }

  /** Words alone are prose, so a line fits only if a key has a value. */
  read(line: Line): boolean {
    let hasValue = false;
    for (;;) {
      do this.skipBlanks(line);
      while (line.skipText(this.pairSeparator));
      if (line.isAtEnd) return hasValue;
      const name = this.readQuotedKey(line) ?? this.readBareKey(line);
      if (!name) return false;
      if (this.skipKeySeparator(line)) {
        if (!this.takeValue(line, name)) return false;
        hasValue = true;
      } else {
        line.addValue(name, true);
      }
    }
  }

  private readQuotedKey(line: Line): PartName | undefined {
    const start = line.position;
    const closing = closingQuote(line);
    if (closing === NOT_FOUND || closing === line.end || closing === start + 1) return undefined;
    line.position = closing + 1;
    if (!line.hasTextAt(line.position, this.keySeparator)) this.skipBlanks(line);
    if (line.hasTextAt(line.position, this.keySeparator)) return line.nameAt(start + 1, closing, ESCAPES);
    line.position = start;
    return undefined;
  }

  /** Undefined for one that is empty or has a quote in it: such a line is something else, JSON for example. */
  private readBareKey(line: Line): PartName | undefined {
    const start = line.position;
    let end = line.endOfRun(start, this.inKey);
    while (end < line.end && !line.hasTextAt(end, this.keySeparator) && !line.hasTextAt(end, this.pairSeparator)) {
      if (line.byteAt(end) === Ascii.Quote) return undefined;
      end = line.endOfRun(end + 1, this.inKey);
    }
    line.position = end;
    return end === start ? undefined : line.nameAt(start, line.startOfRun(start, end, BLANKS));
  }

  /** Where both separators fit, as `:` and `::` can, the longer counts. */
  private skipKeySeparator(line: Line): boolean {
    const endsPair = this.pairSeparator.length > this.keySeparator.length && this.isAtPairEnd(line);
    return !endsPair && line.skipText(this.keySeparator);
  }

  /** Quotes count only around a whole value. A double one that never closes means that the line was cut short. */
  private takeValue(line: Line, name: PartName): boolean {
    this.skipBlanks(line);
    const start = line.position;
    const closing = closingQuote(line);
    if (closing === line.end && line.isAt(Ascii.Quote)) return false;
    if (closing !== NOT_FOUND && closing < line.end) {
      line.position = closing + 1;
      this.skipBlanks(line);
      if (this.isAtPairEnd(line)) return line.add(name, start + 1, closing, ESCAPES);
    }
    line.position = line.findText(this.pairSeparator, start);
    return line.add(name, start, line.startOfRun(start, line.position, BLANKS));
  }

  private isAtPairEnd(line: Line): boolean {
    return line.isAtEnd || line.hasTextAt(line.position, this.pairSeparator);
  }

  /** Those before the next separator of pairs, which may be a blank itself. */
  private skipBlanks(line: Line): void {
    while (isAtBlank(line) && !this.isAtPairEnd(line)) line.position++;
  }
}

function isAtBlank(line: Line): boolean {
  return !line.isAtEnd && BLANKS[line.byteAt(line.position)] === 1;
}

/** `NOT_FOUND` where no quote opens, and the line's end where none closes. */
function closingQuote(line: Line): number {
  const quote = line.byteAt(line.position);
  return quote === Ascii.Quote || quote === Ascii.Apostrophe ? line.findUnescaped(quote, line.position + 1) : NOT_FOUND;
}
