import { type Blocks, type Entry, type Mapping, MAX_DEPTH, type Node } from "../tree.js";
import { Scanner, type Token } from "./scanner.js";

/** Reads HCL's arguments, blocks and literal values. Throws a `ConfigError` at the first mistake of syntax. */
export function parseHcl(text: string, file: string): Mapping {
  return new Parser(new Scanner(text, file)).body(undefined, 0);
}

class Parser {
  private token: Token;

  constructor(private readonly scanner: Scanner) {
    this.token = scanner.next();
  }

  /** A block's contents, or the file's where there is no `opening`. */
  body(opening: Token | undefined, depth: number): Mapping {
    const entries: Entry[] = [];
    const blocksByType = new Map<string, Blocks>();
    while (!this.isAtEnd(opening, "}", depth)) {
      const { kind, text: key, line } = this.advance();
      if (kind !== "name") this.scanner.fail(line, "expected the name of an argument or a block");
      if (this.accept("=")) {
        entries.push({ key, line, value: this.value(depth + 1) });
      } else {
        let blocks = blocksByType.get(key);
        if (!blocks) {
          blocksByType.set(key, (blocks = { kind: "blocks", line, blocks: [] }));
          entries.push({ key, line, value: blocks });
        }
        blocks.blocks.push({ labels: this.labels(), body: this.body(this.advance(), depth + 1) });
      }
      if (!this.isAtLineEnd() && !this.isAt("}")) this.fail("expected the end of the line");
    }
    return { kind: "map", line: opening?.line ?? 1, entries };
  }

  private labels(): string[] {
    const labels: string[] = [];
    while (this.token.kind === "string" || this.token.kind === "name") labels.push(this.advance().text);
    if (!this.isAt("{")) this.fail("expected = and a value, or { to open a block");
    return labels;
  }

  private value(depth: number): Node {
    if (this.isAt("[")) return this.list(this.advance(), depth);
    if (this.isAt("{")) return this.map(this.advance(), depth);
    const { kind, text, line } = this.advance();
    if (kind === "string") return { kind: "scalar", line, text };
    if (kind === "number") return { kind: "scalar", line, text: numberText(text) };
    if (kind !== "name") this.scanner.fail(line, "expected a value");
    if (text === "null") return { kind: "null", line };
    if (text === "true" || text === "false") return { kind: "scalar", line, text };
    this.scanner.fail(line, "text needs quotes; variables and functions are not supported");
  }

  private list(opening: Token, depth: number): Node {
    const items: Node[] = [];
    while (!this.isAtEnd(opening, "]", depth)) {
      items.push(this.value(depth + 1));
      this.skipNewlines();
      if (!this.accept(",") && !this.isAt("]") && !this.isAtLineEnd()) this.fail("expected a comma or ]");
    }
    return { kind: "list", line: opening.line, items };
  }

  private map(opening: Token, depth: number): Node {
    const entries: Entry[] = [];
    while (!this.isAtEnd(opening, "}", depth)) {
      const { kind, text, line } = this.advance();
      if (kind === "mark") this.scanner.fail(line, "expected a key");
      if (!this.accept("=") && !this.accept(":")) this.fail("expected = or : after the key");
      entries.push({ key: kind === "number" ? numberText(text) : text, line, value: this.value(depth + 1) });
      if (!this.accept(",") && !this.isAt("}") && !this.isAtLineEnd()) this.fail("expected a comma, a new line or }");
    }
    return { kind: "map", line: opening.line, entries };
  }

  /** Takes the mark that closes `opening`, if it is next. */
  private isAtEnd(opening: Token | undefined, closing: string, depth: number): boolean {
    if (depth > MAX_DEPTH) this.fail("the file is too deeply nested");
    this.skipNewlines();
    if (!opening) return this.token.kind === "end";
    if (this.token.kind === "end") this.scanner.fail(opening.line, `this ${opening.text} is never closed`);
    return this.accept(closing);
  }

  private skipNewlines(): void {
    while (this.token.kind === "newline") this.advance();
  }

  private isAtLineEnd(): boolean {
    return this.token.kind === "newline" || this.token.kind === "end";
  }

  private isAt(mark: string): boolean {
    return this.token.kind === "mark" && this.token.text === mark;
  }

  private accept(mark: string): boolean {
    const isThere = this.isAt(mark);
    if (isThere) this.advance();
    return isThere;
  }

  private advance(): Token {
    const { token } = this;
    this.token = this.scanner.next();
    return token;
  }

  private fail(message: string): never {
    this.scanner.fail(this.token.line, message);
  }
}

/** A number as HCL converts it to a string: every digit kept, with no needless zero. */
function numberText(written: string): string {
  const [, sign, whole, fraction = "", exponent = "0"] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(written)!;
  const shift = Number(exponent);
  if (Math.abs(shift) > 400) return written;
  const padding = "0".repeat(Math.abs(shift));
  const digits = padding + whole! + fraction + padding;
  const point = padding.length + whole!.length + shift;
  const before = digits.slice(0, point).replace(/^0+/, "") || "0";
  const after = digits.slice(point, [...digits].findLastIndex((digit) => digit !== "0") + 1);
  return sign! + before + (after && `.${after}`);
}
