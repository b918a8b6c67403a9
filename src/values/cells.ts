import { keepTape, tapeEnd, tapeStart } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Row } from "../kernel/layout.js";
import { withScratch } from "../kernel/lease.js";
import type { CsvFormat } from "./csv.js";
import { Span } from "./span.js";
import { encodeUtf8 } from "./utf8.js";

/** The cells of a row of delimited text, as ranges. */
export class Cells {
  constructor(
    /** The first one's row. */
    readonly first: number,
    readonly length: number,
    readonly hasOpenQuote: boolean,
  ) {}

  at(index: number): Span {
    const { words } = kernel;
    const row = this.first + index * Row.Size;
    return new Span(words[row + Row.Start]!, words[row + Row.End]!, words[row + Row.Kind]!);
  }
}

/** Cuts text as Python's `csv` cuts a row, except that a line break inside the text is part of its cell. */
export function cellCutter({ sep, quote, lstrip }: CsvFormat): (text: Span) => Cells {
  const [separator, quotation] = [packed(sep), packed(quote)];
  return ({ start, end, kind }) => {
    const hasOpenQuote = kernel.call.cutCells(start, end, kind, separator, quotation, lstrip ? 1 : 0) === 1;
    const count = (tapeEnd() - tapeStart()) / Row.Size;
    return new Cells(keepTape(), count, hasOpenQuote);
  };
}

/** The same for a string. */
export function cutRow(text: string, format: CsvFormat): string[] {
  return withScratch(() => {
    const cells = cellCutter(format)(Span.of(text));
    return Array.from({ length: cells.length }, (_, index) => cells.at(index).text());
  });
}

/** A character's bytes as one number. */
function packed(character: string): number {
  return encodeUtf8(character).reduceRight((word, byte) => (word << 8) | byte, 0);
}
