import { excerpt, RuleError } from "../../runtime/errors.js";
import { tryParseJson } from "../json/parse.js";
import type { Value } from "../value.js";

export interface Token {
  /** `name`, `quoted`, `literal`, `number`, `end`, or the punctuation itself. */
  readonly kind: string;
  readonly text: string;
  /** What a name, a literal or a number stands for. */
  readonly value: Value;
  readonly position: number;
}

const SPACE = /[ \t\n\r]*/y;
const LEXEME = /[a-zA-Z_]\w*|-?\d+|\[[\]?]|\|\||&&|[<>=!]=|[.*@,:(){}[\]|&<>!]/y;
const QUOTES = "\"'`";

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let position = skipSpace(source, 0);
  while (position < source.length) {
    const token = QUOTES.includes(source[position]!) ? readQuoted(source, position) : readPlain(source, position);
    tokens.push(token);
    position = skipSpace(source, position + token.text.length);
  }
  tokens.push({ kind: "end", text: "", value: null, position });
  return tokens;
}

export function syntaxError(problem: string, position: number, hint?: string): RuleError {
  return new RuleError(`${problem} at character ${position + 1} of the JMESPath`, hint);
}

function skipSpace(source: string, position: number): number {
  SPACE.lastIndex = position;
  SPACE.test(source);
  return SPACE.lastIndex;
}

function readPlain(source: string, position: number): Token {
  LEXEME.lastIndex = position;
  const [text] = LEXEME.exec(source) ?? [];
  if (text === undefined) {
    const character = String.fromCodePoint(source.codePointAt(position)!);
    const hint = character === "=" ? "did you mean ==?" : "a name with such a character needs double quotes";
    throw syntaxError(`unexpected ${excerpt(character)}`, position, hint);
  }
  if (/^[-\d]/.test(text)) return { kind: "number", text, value: Number(text), position };
  return { kind: /^\w/.test(text) ? "name" : text, text, value: text, position };
}

function readQuoted(source: string, position: number): Token {
  const quote = source[position]!;
  let end = position + 1;
  while (source[end] !== quote) {
    if (end >= source.length) throw syntaxError(`unclosed ${quote}`, position);
    end += source[end] === "\\" ? 2 : 1;
  }
  const text = source.slice(position, end + 1);
  const value =
    quote === '"' ? tryParseJson(text) : readLiteral(text.slice(1, -1).replaceAll(`\\${quote}`, quote), quote);
  if (value === undefined) throw syntaxError(`${excerpt(text)} is not JSON`, position);
  return { kind: quote === '"' ? "quoted" : "literal", text, value, position };
}

function readLiteral(content: string, quote: string): Value | undefined {
  if (quote === "'") return content;
  const value = tryParseJson(content);
  // An older JMESPath took `word` for a string, and the vendors' manuals still write it.
  return value === undefined ? tryParseJson(`"${content.trimStart()}"`) : value;
}
