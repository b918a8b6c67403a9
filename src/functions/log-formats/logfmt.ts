// `key=value key="two words" flag`, as Go's logfmt, logrus and slog write it, and the same with other separators.
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Id, Kind } from "../../kernel/layout.js";
import { BLANKS, type ByteSet, NOT_FOUND } from "./cursor.js";
import { escapesOf } from "./escapes.js";
import type { Format } from "./format.js";
import type { Line } from "./line.js";
import { Separator } from "./separator.js";

/** Those of Go's strings and of JSON's. */
const ESCAPES = escapesOf(`"'/abtnvfrxuU`);

export class Logfmt implements Format {
  /** The bytes at which a key certainly goes on. */
  private readonly inKey: ByteSet = new Uint8Array(256).fill(1);
  private readonly betweenPairs: Separator;
  private readonly afterKey: Separator;

  constructor(pairSeparator: string, keySeparator: string) {
    this.betweenPairs = new Separator(pairSeparator);
    this.afterKey = new Separator(keySeparator);
    for (const text of [pairSeparator, keySeparator, '"']) this.inKey[text.charCodeAt(0)] = 0;
  }

  /** Words alone are prose, so a line fits only if a key has a value. */
  read(line: Line): boolean {
    let hasValue = false;
    while (!line.isAtEnd) {
      if (this.betweenPairs.skip(line)) continue;
      if (this.takePlainPairs(line)) {
        hasValue = true;
        continue;
      }
      const first = line.byteAt(line.position);
      if (isBlank(first)) {
        line.position++;
        continue;
      }
      const name = (isQuote(first) && this.readQuotedKey(line, first)) || this.readBareKey(line);
      if (!name) return false;
      if (!this.skipKeySeparator(line)) line.addValue(name, true);
      else if (this.takeValue(line, name)) hasValue = true;
      else return false;
    }
    return hasValue;
  }

  /** A short cut through the kernel, for the usual pairs between separators of one byte. */
  private takePlainPairs(line: Line): boolean {
    const { betweenPairs, afterKey } = this;
    if (betweenPairs.size > 1 || afterKey.size > 1 || line.kind & Kind.Surrogates) return false;
    const start = line.position;
    line.position = kernel.call.cutPlainPairs(start, line.end, line.kind, betweenPairs.first, afterKey.first);
    line.hasOwnNames = true;
    return line.position > start;
  }

  private readQuotedKey(line: Line, quote: number): number {
    const start = line.position;
    const closing = line.findUnescaped(quote, start + 1);
    if (closing === line.end || closing === start + 1) return Id.None;
    line.position = closing + 1;
    if (!this.afterKey.isAt(line, line.position)) this.skipBlanks(line);
    if (this.afterKey.isAt(line, line.position)) return line.nameAt(start + 1, closing, ESCAPES);
    line.position = start;
    return Id.None;
  }

  /** `Id.None` for one that is empty or has a quote in it: such a line is something else, JSON for example. */
  private readBareKey(line: Line): number {
    const start = line.position;
    let end = line.endOfRun(start, this.inKey);
    while (end < line.end && !this.afterKey.isAt(line, end) && !this.betweenPairs.isAt(line, end)) {
      if (line.byteAt(end) === Ascii.Quote) return Id.None;
      end = line.endOfRun(end + 1, this.inKey);
    }
    line.position = end;
    return end === start ? Id.None : line.nameAt(start, line.startOfRun(start, end, BLANKS));
  }

  /** Where both separators fit, as `:` and `::` can, the longer counts. */
  private skipKeySeparator(line: Line): boolean {
    const endsPair = this.betweenPairs.size > this.afterKey.size && this.isAtPairEnd(line);
    return !endsPair && this.afterKey.skip(line);
  }

  /** Quotes count only around a whole value. A double one that never closes means that the line was cut short. */
  private takeValue(line: Line, name: number): boolean {
    this.skipBlanks(line);
    const start = line.position;
    const first = line.byteAt(start);
    if (isQuote(first)) {
      const closing = line.findUnescaped(first, start + 1);
      if (closing < line.end) {
        line.position = closing + 1;
        this.skipBlanks(line);
        if (this.isAtPairEnd(line)) return line.add(name, start + 1, closing, ESCAPES);
      } else if (first === Ascii.Quote) return false;
    }
    line.position = this.betweenPairs.find(line, start);
    return line.add(name, start, line.startOfRun(start, line.position, BLANKS));
  }

  private isAtPairEnd(line: Line): boolean {
    return line.isAtEnd || this.betweenPairs.isAt(line, line.position);
  }

  /** Those before the next separator of pairs, which may be a blank itself. */
  private skipBlanks(line: Line): void {
    while (isBlank(line.byteAt(line.position)) && !this.isAtPairEnd(line)) line.position++;
  }
}

function isBlank(byte: number): boolean {
  return byte <= Ascii.Space && byte !== NOT_FOUND && BLANKS[byte] === 1;
}

function isQuote(byte: number): boolean {
  return byte === Ascii.Quote || byte === Ascii.Apostrophe;
}
