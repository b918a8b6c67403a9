import { describeInvisible } from "../invisible.js";
import { ConfigError } from "../mistakes.js";

export interface Token {
  readonly kind: "name" | "number" | "string" | "mark" | "newline" | "end";
  /** For a string, what it stands for. */
  readonly text: string;
  readonly line: number;
}

const SPACE = /[ \t\r]+|(?:#|\/\/)[^\n]*/y;
const NAME = /[\p{ID_Start}_][\p{ID_Continue}-]*/uy;
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const MARK = /[{}[\]=:,]/y;
const HEREDOC = /<<-?[\p{ID_Continue}][\p{ID_Continue}-]*[ \t]*\n/uy;
const LINE = /[^\n]*\n?/y;
const PLAIN_TEXT = /[^"\\\n]+/y;
const ESCAPE = /\\(?:[nrt"\\]|u[\da-fA-F]{4}|U[\da-fA-F]{8})/y;
const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };

/** HCL text as tokens. */
export class Scanner {
  private position = 0;
  private line = 1;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  next(): Token {
    while (this.take(SPACE) || this.skipBlockComment());
    const { line } = this;
    const character = this.text[this.position];
    if (character === undefined) return { kind: "end", text: "", line };
    if (character === "\n") return { kind: "newline", text: this.take(LINE)!, line };
    if (character === '"') return { kind: "string", text: this.quoted(), line };
    let text;
    if ((text = this.take(NAME))) return { kind: "name", text, line };
    if ((text = this.take(NUMBER))) return { kind: "number", text, line };
    if ((text = this.take(MARK))) return { kind: "mark", text, line };
    if ((text = this.take(HEREDOC))) return { kind: "string", text: this.heredoc(text.trim(), line), line: line + 1 };
    if ("'“”‘’".includes(character)) this.fail(line, 'text stands between straight double quotes (")');
    const invisible = describeInvisible(this.text.slice(this.position, this.position + 2));
    if (invisible) this.fail(line, `this line ${invisible}`);
    this.fail(line, "this character cannot stand here; text needs quotes, and expressions are not supported");
  }

  fail(line: number, message: string): never {
    throw new ConfigError(this.file, [{ line, message }]);
  }

  private skipBlockComment(): boolean {
    if (!this.text.startsWith("/*", this.position)) return false;
    const end = this.text.indexOf("*/", this.position + 2);
    if (end === -1) this.fail(this.line, "this comment is never closed with */");
    this.advance(this.text.slice(this.position, end + 2));
    return true;
  }

  private quoted(): string {
    let text = "";
    for (this.position++; this.text[this.position] !== '"';) text += this.take(PLAIN_TEXT) ?? this.escape();
    this.position++;
    return text;
  }

  private escape(): string {
    if (this.text[this.position] !== "\\")
      this.fail(this.line, "this text is not closed on its line; for several lines use <<EOF");
    const escape = this.take(ESCAPE) ?? this.fail(this.line, "this escape is unknown; write a backslash as \\\\");
    if (escape.length === 2) return ESCAPED[escape[1]!]!;
    const codePoint = parseInt(escape.slice(2), 16);
    const isCharacter = codePoint <= 0x10ffff && (codePoint < 0xd800 || codePoint > 0xdfff);
    return isCharacter ? String.fromCodePoint(codePoint) : this.fail(this.line, "this escape is no Unicode character");
  }

  private heredoc(opening: string, line: number): string {
    const isIndented = opening.startsWith("<<-");
    const delimiter = opening.slice(isIndented ? 3 : 2);
    const lines: string[] = [];
    for (;;) {
      const text = this.take(LINE) || this.fail(line, `this text is never closed with a line that is ${delimiter}`);
      if (text.trim() !== delimiter) {
        lines.push(text);
        continue;
      }
      // The delimiter's line end also ends the argument.
      if (text.endsWith("\n")) [this.position, this.line] = [this.position - 1, this.line - 1];
      return (isIndented ? unindent(lines) : lines).join("");
    }
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const text = pattern.exec(this.text)?.[0];
    if (text) this.advance(text);
    return text;
  }

  private advance(text: string): void {
    this.position += text.length;
    for (const character of text) if (character === "\n") this.line++;
  }
}

/** Removes the indentation that all lines but the blank ones share. */
function unindent(lines: readonly string[]): string[] {
  const isBlank = (line: string) => line.trim() === "";
  const shared = lines.reduce(
    (least, line) => (isBlank(line) ? least : Math.min(least, line.search(/[^ \t]/))),
    Infinity,
  );
  return lines.map((line) => (isBlank(line) ? line : line.slice(shared)));
}
