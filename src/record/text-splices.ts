// Replaces parts of a row's text. The rest keeps its bytes, and in a JSON string its escapes too.
import { copyToArena, reserveArena } from "../kernel/arena.js";
import { Ascii } from "../kernel/ascii.js";
import { kernel } from "../kernel/kernel.js";
import { Kind, Register, Row } from "../kernel/layout.js";
import { checkValueSize } from "../runtime/limits.js";
import { quoteJson } from "../values/json/format.js";
import { Span } from "../values/span.js";
import { encodeUtf8 } from "../values/utf8.js";
import { formOf } from "./row-values.js";
import { setRange } from "./row-writes.js";

/** `text` takes the place of the bytes from `start` to `end`. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** `text` is what `spanOf` gave for the row. The splices lie in it, in order and between whole characters. */
export function spliceText(row: number, text: Span, splices: readonly Splice[]): void {
  if (formOf(row) !== Kind.Escaped || text.kind & Kind.Surrogates) return setSpliced(row, text, splices);
  const start = kernel.words[row + Row.Start]!;
  const end = kernel.words[row + Row.End]!;
  const escaped = new EscapedPositions(start, text.start);
  const respelt = splices.map((splice) => ({
    start: escaped.of(splice.start),
    end: escaped.of(splice.end),
    text: quoteJson(splice.text).slice(1, -1),
  }));
  // An escaped row has its quotes on either side of its range.
  const string = join(start - 1, end + 1, respelt);
  setRange(row, Kind.Escaped | Kind.Wide, string + 1, kernel.words[Register.ArenaTop]! - 1);
}

/** Gives the row the text with its splices, whatever it held. */
export function setSpliced(row: number, { start, end, kind }: Span, splices: readonly Splice[]): void {
  const joined = join(start, end, splices);
  setRange(row, Kind.AnyText | (kind & Kind.Surrogates), joined, kernel.words[Register.ArenaTop]!);
}

/** Puts text into the arena with the bytes that its lone surrogates stand for. */
export function bytesOf(text: string): Span {
  if (text.isWellFormed()) return Span.of(text);
  return new Span(copyToArena(encodeUtf8(text)), kernel.words[Register.ArenaTop]!, Kind.AnyText);
}

/** Appends the result to the arena, and gives its start. */
function join(start: number, end: number, splices: readonly Splice[]): number {
  const ranges = [start];
  let size = end - start;
  for (const splice of splices) {
    const added = bytesOf(splice.text);
    ranges.push(splice.start, added.start, added.end, splice.end);
    size += added.end - added.start - (splice.end - splice.start);
  }
  ranges.push(end);
  // Only what is added counts, so that a record over its limit can still be redacted.
  checkValueSize(size - (end - start));
  const joined = reserveArena(size);
  const { bytes, words } = kernel;
  for (let index = 0, target = joined; index < ranges.length; index += 2) {
    bytes.copyWithin(target, ranges[index]!, ranges[index + 1]);
    target += ranges[index + 1]! - ranges[index]!;
  }
  words[Register.ArenaTop] = joined + size;
  return joined;
}

/** Follows a JSON string and its unescaped text side by side, forward only. */
class EscapedPositions {
  constructor(
    private escaped: number,
    private plain: number,
  ) {}

  of(position: number): number {
    const { bytes } = kernel;
    let { escaped, plain } = this;
    while (plain < position) {
      if (bytes[escaped] !== Ascii.Backslash || bytes[escaped + 1] !== Ascii.LowerU) {
        escaped += bytes[escaped] === Ascii.Backslash ? 2 : 1;
        plain++;
        continue;
      }
      const length = Math.max(1, Math.clz32(~bytes[plain]! << 24));
      // A character of four bytes is escaped as two surrogates.
      escaped += length === 4 ? 12 : 6;
      plain += length;
    }
    this.plain = plain;
    return (this.escaped = escaped);
  }
}
