import { hasCode, LoglatheError, RuleError } from "../../runtime/errors.js";
import { lazyModule } from "../../runtime/lazy.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { Float, isInt, type Value } from "../../values/value.js";
import type { Diagnostics } from "../diagnostics.js";
import { Cursor } from "./cursor.js";
import type { Explanation } from "./foreign.js";
import { KEYWORD_HINTS, OPERATOR_HINTS } from "./hints.js";
import { readNumber, readString } from "./literals.js";
import { type Token, tokenize } from "./tokens.js";
import type { Call, Comparison, Name, Node } from "./tree.js";
import type * as Unexpected from "./unexpected.js";

const unexpected = lazyModule<typeof Unexpected>("./unexpected.js", import.meta.url);

const COMPARISONS: readonly Comparison[] = ["==", "!=", "<", "<=", ">", ">="];

/** The statements of a program. One that does not parse is reported and left out, and parsing goes on after it. */
export function parse(diagnostics: Diagnostics, commentMarks: readonly string[], allowsAdjacentCalls = false): Node[] {
  const all = tokenize(diagnostics.text, commentMarks);
  const hasStraySign = all.some(({ kind, text }) => kind === "symbol" && /^[#/-]/.test(text));
  const tokens = hasStraySign ? unexpected().withoutForeignComments(all, diagnostics, commentMarks[0]!) : all;
  return new Parser(new Cursor(tokens), diagnostics).program(allowsAdjacentCalls);
}

/** Recursive descent over Python's expression grammar, one method for each level of precedence. */
class Parser {
  private depth = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly diagnostics: Diagnostics,
  ) {}

  program(allowsAdjacentCalls: boolean): Node[] {
    const statements: Node[] = [];
    while (this.cursor.next.kind !== "end") {
      this.cursor.startStatement();
      this.depth = 0;
      try {
        const statement = this.disjunction();
        const mayGoOn = allowsAdjacentCalls && statement.kind === "call" && this.cursor.next.kind === "name";
        if (!this.cursor.take(";") && !this.cursor.endsStatement && !mayGoOn) this.expected("the end of the line");
        statements.push(statement);
      } catch (error) {
        if (!hasCode(error, "syntax")) throw error;
        this.cursor.skipStatement(this.diagnostics.text);
      }
    }
    return statements;
  }

  private disjunction(): Node {
    return this.chain("or", () => this.chain("and", () => this.negation()));
  }

  private chain(kind: "and" | "or", operand: () => Node): Node {
    const start = this.cursor.next;
    const first = operand();
    const items = [first];
    while (this.cursor.take(kind)) items.push(operand());
    return items.length === 1 ? first : { kind, items, span: this.cursor.spanFrom(start) };
  }

  private negation(): Node {
    if (++this.depth > currentLimits().rule_depth) {
      const { message } = limitError("rule_depth", "this rule");
      this.fail({ problem: "tooLarge", span: this.cursor.next, message });
    }
    const not = this.cursor.take("not") ?? this.cursor.take("NOT");
    if (not?.text === "NOT") this.report(unexpected().unsupported(not, "the operator NOT is", "use not", "not"));
    const node: Node = not
      ? { kind: "not", operand: this.negation(), span: this.cursor.spanFrom(not) }
      : this.comparison();
    this.depth--;
    return node;
  }

  /** As in Python, `a < b < c` is `a < b and b < c`. */
  private comparison(): Node {
    const start = this.cursor.next;
    const first = this.arithmetic();
    const links: Node[] = [];
    for (let left = first; ;) {
      const kind = COMPARISONS.find((symbol) => this.cursor.take(symbol));
      if (!kind) break;
      if (kind === "<" && this.cursor.take(">")) {
        const span = this.cursor.spanFrom({ start: this.cursor.previous!.start - 1, end: 0 });
        this.fail(unexpected().unsupported(span, "the operator <> is", "use !=", "!="));
      }
      const right = this.arithmetic();
      links.push({ kind, left, right, span: this.cursor.spanFrom(left === first ? start : left.span) });
      left = right;
    }
    return links.length > 1 ? { kind: "and", items: links, span: this.cursor.spanFrom(start) } : (links[0] ?? first);
  }

  private arithmetic(): Node {
    const start = this.cursor.next;
    const first = this.signed();
    const parts = [first];
    const operators: Token[] = [];
    while (OPERATOR_HINTS.has(this.cursor.next.text) && !this.cursor.endsStatement) {
      if (!this.cursor.bracket) this.expected("the end of the line");
      const operator = this.cursor.advance();
      const second = this.cursor.take(operator.text === "not" ? "in" : "not");
      const text = second ? `${operator.text} ${second.text}` : operator.text;
      // After `&&` the `not` belongs to the operand.
      operators.push(OPERATOR_HINTS.has(text) ? { ...operator, ...this.cursor.spanFrom(operator), text } : operator);
      parts.push(this.signed());
    }
    if (operators.length === 0) return first;
    const span = this.cursor.spanFrom(start);
    for (const explanation of unexpected().explainOperation(span, operators, parts, this.diagnostics))
      this.report(explanation);
    return { kind: "unsupported", parts, span };
  }

  private signed(): Node {
    const sign = this.cursor.take("-") ?? this.cursor.take("+");
    const operand = this.postfix();
    if (!sign) return operand;
    const span = this.cursor.spanFrom(sign);
    if (operand.kind === "literal" && (isInt(operand.value) || operand.value instanceof Float)) {
      return { kind: "literal", value: sign.text === "-" ? negate(operand.value) : operand.value, span };
    }
    const meant = unexpected().explainStatement(this.diagnostics.text, sign.start);
    if (meant && sign === this.cursor.firstOfStatement) return (this.report(meant), operand);
    this.report(unexpected().unsupported(sign, "a sign before anything but a number is", "use op_neg"));
    return { kind: "unsupported", parts: [operand], span };
  }

  private postfix(): Node {
    const atom = this.atom();
    const node = atom.kind === "name" && this.cursor.take("(") ? this.call(atom) : atom;
    if (this.cursor.sees(".") || this.cursor.sees("["))
      this.fail(unexpected().explainAccess(node, this.cursor.next, this.diagnostics));
    return node;
  }

  private call(callee: Name): Call {
    const positional: Node[] = [];
    const keywords: Call["keywords"][number][] = [];
    this.separated(")", () => {
      const { next, afterNext } = this.cursor;
      if (next.text === "*" || next.text === "**")
        this.fail(unexpected().unsupported(next, "unpacking is", "write each argument out"));
      if (next.kind === "name" && afterNext?.text === "=") {
        const keyword = toName(this.cursor.advance());
        this.cursor.advance();
        keywords.push({ keyword, value: this.disjunction() });
      } else if (keywords.length > 0 && next.kind !== "end" && this.diagnostics.text[next.start - 1] !== "\n") {
        const hint = `put it first; to compare a field, write v("${keywords.at(-1)!.keyword.name}") == …`;
        this.fail({ problem: "syntax", span: next, message: "a positional argument cannot follow a named one", hint });
      } else if (keywords.length > 0) {
        this.expected("a named argument");
      } else {
        positional.push(this.disjunction());
      }
    });
    return { kind: "call", callee, positional, keywords, span: this.cursor.spanFrom(callee.span) };
  }

  private atom(): Node {
    const { next } = this.cursor;
    if (this.cursor.endsStatement) this.expected("a value");
    if (next.kind === "string") return this.strings();
    if (next.kind === "number")
      return { kind: "literal", value: this.read(this.cursor.advance(), readNumber), span: next };
    if (next.kind === "name" && !KEYWORD_HINTS.has(next.text)) return toName(this.cursor.advance());
    if (this.cursor.take("(")) return this.parenthesized(next);
    if (this.cursor.take("[")) return { kind: "list", items: this.items("]"), span: this.cursor.spanFrom(next) };
    if (this.cursor.take("{")) return this.dict(next);
    this.expected("a value");
  }

  /** Adjacent string literals join. */
  private strings(): Node {
    const first = this.cursor.advance();
    const { isBytes, content } = this.read(first, readString);
    let joined = content;
    while (this.cursor.next.kind === "string" && !this.cursor.endsStatement) {
      const token = this.cursor.advance();
      const more = this.read(token, readString);
      if (more.isBytes !== isBytes)
        this.fail({ problem: "syntax", span: token, message: "text and bytes literals cannot be joined" });
      joined += more.content;
    }
    return {
      kind: "literal",
      value: isBytes ? Buffer.from(joined, "latin1") : joined,
      span: this.cursor.spanFrom(first),
    };
  }

  private parenthesized(opening: Token): Node {
    if (this.cursor.take(")")) return { kind: "tuple", items: [], span: this.cursor.spanFrom(opening) };
    const first = this.disjunction();
    if (this.cursor.take(")")) return first;
    if (!this.cursor.take(",")) this.expected(", or )");
    return { kind: "tuple", items: [first, ...this.items(")")], span: this.cursor.spanFrom(opening) };
  }

  private dict(opening: Token): Node {
    const entries = this.separated("}", () => {
      const key = this.disjunction();
      if (this.cursor.sees(",") || this.cursor.sees("}"))
        this.fail(unexpected().unsupported(opening, "sets are", "write a list: […]"));
      if (!this.cursor.take(":")) this.expected(":");
      return [key, this.disjunction()] as const;
    });
    return { kind: "dict", entries, span: this.cursor.spanFrom(opening) };
  }

  private items(closing: string): Node[] {
    return this.separated(closing, () => this.disjunction());
  }

  private separated<T>(closing: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.cursor.take(closing)) {
      items.push(item());
      if (!this.cursor.take(",") && !this.cursor.sees(closing)) this.expected(`, or ${closing}`);
    }
    return items;
  }

  private read<T>(token: Token, reader: (text: string) => T): T {
    try {
      return reader(token.text);
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      this.fail({ problem: "syntax", span: token, message: error.message, hint: error.hint });
    }
  }

  private expected(what: string): never {
    this.fail(unexpected().explainUnexpected(what, this.cursor, this.diagnostics));
  }

  /** Ends the statement. Where all of it is in another language's manner, that is the better explanation. */
  private fail(explanation: Explanation): never {
    this.report(
      unexpected().explainStatement(this.diagnostics.redactedText(), this.cursor.firstOfStatement.start) ?? explanation,
    );
    throw new LoglatheError("syntax", explanation.message);
  }

  private report({ problem, span, message, hint, fix }: Explanation): void {
    this.diagnostics.report(problem, span, message, hint, fix);
  }
}

function toName(token: Token): Name {
  return { kind: "name", name: token.text, span: token };
}

function negate(number: number | bigint | Float): Value {
  if (number instanceof Float) return new Float(-number.value);
  return typeof number === "bigint" ? -number : 0 - number;
}
