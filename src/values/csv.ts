import { Ascii } from "../kernel/ascii.js";
import { checkMemory } from "../runtime/memory.js";
import { ITEM_BYTES } from "./footprint.js";

/** The part of a Python `csv` dialect that rules can choose. */
export interface CsvFormat {
  /** One character. */
  readonly sep: string;
  /** One character. */
  readonly quote: string;
  /** Whether spaces at the start of a cell are dropped. */
  readonly lstrip: boolean;
}

export const COMMON_SEPARATORS = [",", ";", "\t", "|"];

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/**
 * Python's `csv.reader`, which refuses nothing: a quote inside a cell is text, and so is what follows a closing one.
 * The libraries for Node read such rows differently, or not at all.
 */
export class CsvReader {
  position = 0;
  /** Where a quote opened that ran to the end of the text, or into the middle of a cell on a later line. */
  unclosedQuote: number | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly format: CsvFormat,
  ) {}

  get isDone(): boolean {
    return this.position >= this.text.length;
  }

  /** An empty line has no cells. */
  row(): string[] {
    const { text } = this;
    const cells: string[] = [];
    if (!this.isAtRowEnd()) {
      cells.push(this.cell());
      while (!this.isAtRowEnd()) {
        this.position += this.format.sep.length;
        checkMemory(cells.push(this.cell()) * ITEM_BYTES);
      }
    }
    if (!this.isDone) this.position += text.startsWith("\r\n", this.position) ? 2 : 1;
    return cells;
  }

  private isAtRowEnd(): boolean {
    return this.isDone || isLineBreak(this.text.charCodeAt(this.position));
  }

  private cell(): string {
    const { text, format } = this;
    while (format.lstrip && !this.isDone && text.charCodeAt(this.position) === Ascii.Space) this.position++;
    const start = this.position;
    if (!this.isAt(format.quote, start)) return this.bare();
    const content = this.quoted();
    const rest = this.bare();
    if (rest.trim() !== "" && /[\r\n]/.test(content)) this.unclosedQuote ??= start;
    return content + rest;
  }

  private quoted(): string {
    const { text, position: opening } = this;
    const { quote } = this.format;
    let content = "";
    for (;;) {
      const start = this.position + quote.length;
      const end = text.indexOf(quote, start);
      if (end === -1) {
        this.unclosedQuote ??= opening;
        this.position = text.length;
        return content + text.slice(start);
      }
      this.position = end + quote.length;
      if (!this.isAt(quote, this.position)) return content + text.slice(start, end);
      content += text.slice(start, this.position);
    }
  }

  private bare(): string {
    const { text, position: start } = this;
    const { sep } = this.format;
    const lead = sep.charCodeAt(0);
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (isLineBreak(code) || (code === lead && this.isAt(sep, end))) break;
    }
    this.position = end;
    return text.slice(start, end);
  }

  private isAt(character: string, position: number): boolean {
    return position < this.text.length && this.text.codePointAt(position) === character.codePointAt(0);
  }
}

function isLineBreak(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}
