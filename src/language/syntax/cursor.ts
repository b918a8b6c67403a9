import type { Problem, Span } from "../diagnostics.js";
import { CHARACTER_HINTS, KEYWORD_HINTS } from "./hints.js";
import type { Token } from "./tokens.js";

/** Ends the parsing of one statement. */
export class SyntaxFault extends Error {
  constructor(
    readonly problem: Problem,
    readonly span: Span,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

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

  /** The likeliest account of why the next token is not what was `expected`. */
  unexpected(expected: string, source: string): SyntaxFault {
    const token = this.next;
    const bracket = this.open.at(-1);
    if (token.kind === "unclosed string") return new SyntaxFault("syntax", token, "this string is never closed");
    if (bracket && (token.kind === "end" || this.looksLikeStatement(source))) {
      return new SyntaxFault("syntax", bracket, `this ${bracket.text} is never closed`);
    }
    if (this.endsStatement)
      return new SyntaxFault("syntax", this.tokens[this.index - 1]!, `expected ${expected} after this`);
    const keywordHint = KEYWORD_HINTS.get(token.text);
    if (keywordHint)
      return new SyntaxFault("unsupported", token, `${token.text} is not part of the language`, keywordHint);
    const found = token.kind === "string" || token.kind === "number" ? `a ${token.kind}` : token.text;
    return new SyntaxFault("syntax", token, `expected ${expected}, found ${found}`, CHARACTER_HINTS.get(token.text));
  }

  /** After a fault, goes to where the next statement most likely starts. */
  skipStatement(source: string): void {
    if (this.index === this.statementStart) this.advance();
    while (this.next.kind !== "end" && !this.looksLikeStatement(source)) this.advance();
  }

  /** A name at the left margin, where no argument is awaited. */
  private looksLikeStatement(source: string): boolean {
    const { kind, start, startsLine } = this.next;
    const previous = this.tokens[this.index - 1]?.text ?? "";
    if (kind !== "name" || !startsLine || previous === "," || previous === ":" || OPENING.has(previous)) return false;
    return source[start - 1] === "\n" || (this.open.length === 0 && this.afterNext?.text === "(");
  }
}
