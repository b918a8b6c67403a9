import type { Span } from "../diagnostics.js";
import type { Token } from "./tokens.js";

const OPENING = new Set(["(", "[", "{"]);
const CLOSING = new Set([")", "]", "}"]);

/** Walks the tokens, and knows the open brackets: outside them a new line ends the statement. */
export class Cursor {
  private index = 0;
  private statementStart = 0;
  private open: Token[] = [];

  constructor(private readonly tokens: readonly Token[]) {}

  get next(): Token {
    return this.tokens[this.index]!;
  }

  get afterNext(): Token | undefined {
    return this.tokens[this.index + 1];
  }

  get previous(): Token | undefined {
    return this.index > this.statementStart ? this.tokens[this.index - 1] : undefined;
  }

  get firstOfStatement(): Token {
    return this.tokens[this.statementStart]!;
  }

  /** The innermost bracket that is open. */
  get bracket(): Token | undefined {
    return this.open.at(-1);
  }

  get endsStatement(): boolean {
    return this.index > this.statementStart && this.open.length === 0 && this.next.startsLine;
  }

  startStatement(): void {
    this.statementStart = this.index;
    this.open = [];
  }

  sees(text: string): boolean {
    return this.next.text === text && !this.endsStatement;
  }

  advance(): Token {
    const token = this.next;
    if (OPENING.has(token.text)) this.open.push(token);
    if (CLOSING.has(token.text)) this.open.pop();
    if (token.kind !== "end") this.index++;
    return token;
  }

  take(text: string): Token | undefined {
    return this.sees(text) ? this.advance() : undefined;
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom(first: Span): Span {
    return { start: first.start, end: this.tokens[this.index - 1]!.end };
  }

  /** After a mistake, goes to where the next statement most likely starts. */
  skipStatement(source: string): void {
    if (this.index === this.statementStart) this.advance();
    while (this.next.kind !== "end" && !this.looksLikeStatement(source)) this.advance();
  }

  /** A name, or the dot of another language's path, at the left margin, where no argument is awaited. */
  looksLikeStatement(source: string): boolean {
    const { kind, text, start, startsLine } = this.next;
    const previous = this.tokens[this.index - 1]?.text ?? "";
    if ((kind !== "name" && text !== ".") || !startsLine) return false;
    if (previous === ":" || OPENING.has(previous) || (previous === "," && this.open.length > 0)) return false;
    return source[start - 1] === "\n" || (this.open.length === 0 && this.afterNext?.text === "(");
  }
}
