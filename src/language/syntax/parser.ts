import { RuleError } from "../../runtime/errors.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { Float, isInt, type Value } from "../../values/value.js";
import type { Diagnostics, Span } from "../diagnostics.js";
import { Cursor, SyntaxFault } from "./cursor.js";
import { readNumber, readString } from "./literals.js";
import { KEYWORD_HINTS, OPERATOR_HINTS } from "./hints.js";
import { type Token, tokenize } from "./tokens.js";
import type { Call, Comparison, Name, Node } from "./tree.js";

const COMPARISONS: readonly Comparison[] = ["==", "!=", "<", "<=", ">", ">="];

/** The statements of a program. One that does not parse is reported and left out, and parsing goes on after it. */
export function parse(diagnostics: Diagnostics, commentMarks: readonly string[], allowsAdjacentCalls = false): Node[] {
  return new Parser(new Cursor(tokenize(diagnostics.text, commentMarks)), diagnostics).program(allowsAdjacentCalls);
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
        if (!this.cursor.take(";") && !this.cursor.endsStatement && !mayGoOn)
          throw this.unexpected("the end of the line");
        statements.push(statement);
      } catch (fault) {
        if (!(fault instanceof SyntaxFault)) throw fault;
        this.diagnostics.report(fault.problem, fault.span, fault.message, fault.hint);
        this.cursor.skipStatement(this.diagnostics.text);
      }
    }
    return statements;
  }

  private disjunction(): Node {
    return this.chain("or", () => this.chain("and", () => this.negation()));
  }

  private chain(kind: "and" | "or", operand: () => Node): Node {
    const first = operand();
    const items = [first];
    while (this.cursor.take(kind)) items.push(operand());
    return items.length === 1 ? first : { kind, items, span: this.cursor.spanFrom(first.span) };
  }

  private negation(): Node {
    if (++this.depth > currentLimits().rule_depth) {
      throw new SyntaxFault("tooLarge", this.cursor.next, limitError("rule_depth", "this rule").message);
    }
    const not = this.cursor.take("not");
    const node: Node = not
      ? { kind: "not", operand: this.negation(), span: this.cursor.spanFrom(not) }
      : this.comparison();
    this.depth--;
    return node;
  }

  /** As in Python, `a < b < c` is `a < b and b < c`. */
  private comparison(): Node {
    const first = this.arithmetic();
    const links: Node[] = [];
    for (let left = first; ;) {
      const kind = COMPARISONS.find((symbol) => this.cursor.take(symbol));
      if (!kind) break;
      const right = this.arithmetic();
      links.push({ kind, left, right, span: this.cursor.spanFrom(left.span) });
      left = right;
    }
    return links.length > 1
      ? { kind: "and", items: links, span: this.cursor.spanFrom(first.span) }
      : (links[0] ?? first);
  }

  private arithmetic(): Node {
    const first = this.signed();
    const parts = [first];
    while (OPERATOR_HINTS.has(this.cursor.next.text) && !this.cursor.endsStatement) {
      const operator = this.cursor.advance();
      const second = operator.text === "not" ? this.cursor.take("in") : this.cursor.take("not");
      const spelled = second ? `${operator.text} ${second.text}` : operator.text;
      this.refuse(this.cursor.spanFrom(operator), `the operator ${spelled} is`, OPERATOR_HINTS.get(operator.text));
      parts.push(this.signed());
    }
    return parts.length === 1 ? first : { kind: "unsupported", parts, span: this.cursor.spanFrom(first.span) };
  }

  private signed(): Node {
    const sign = this.cursor.take("-") ?? this.cursor.take("+");
    const operand = this.postfix();
    if (!sign) return operand;
    const span = this.cursor.spanFrom(sign);
    if (operand.kind === "literal" && (isInt(operand.value) || operand.value instanceof Float)) {
      return { kind: "literal", value: sign.text === "-" ? negate(operand.value) : operand.value, span };
    }
    this.refuse(sign, "a sign before anything but a number is", "use op_neg");
    return { kind: "unsupported", parts: [operand], span };
  }

  private postfix(): Node {
    const atom = this.atom();
    const node = atom.kind === "name" && this.cursor.take("(") ? this.call(atom) : atom;
    const { next } = this.cursor;
    if (this.cursor.sees("."))
      throw unsupported(next, "attributes and methods are", "call a function: str_upper(v(…))");
    if (this.cursor.sees("[")) throw unsupported(next, "subscripts are", "use op_index, op_slice or dct_get");
    return node;
  }

  private call(callee: Name): Call {
    const positional: Node[] = [];
    const keywords: Call["keywords"][number][] = [];
    this.separated(")", () => {
      const { next, afterNext } = this.cursor;
      if (next.text === "*" || next.text === "**") throw unsupported(next, "unpacking is", "write each argument out");
      if (next.kind === "name" && afterNext?.text === "=") {
        const keyword = toName(this.cursor.advance());
        this.cursor.advance();
        keywords.push({ keyword, value: this.disjunction() });
      } else if (keywords.length > 0 && next.kind !== "end" && this.diagnostics.text[next.start - 1] !== "\n") {
        throw new SyntaxFault("syntax", next, "a positional argument cannot follow a named one");
      } else if (keywords.length > 0) {
        throw this.unexpected("a named argument");
      } else {
        positional.push(this.disjunction());
      }
    });
    return { kind: "call", callee, positional, keywords, span: this.cursor.spanFrom(callee.span) };
  }

  private atom(): Node {
    const { next } = this.cursor;
    if (this.cursor.endsStatement) throw this.unexpected("a value");
    if (next.kind === "string") return this.strings();
    if (next.kind === "number") return { kind: "literal", value: read(this.cursor.advance(), readNumber), span: next };
    if (next.kind === "name" && !KEYWORD_HINTS.has(next.text)) return toName(this.cursor.advance());
    if (this.cursor.take("(")) return this.parenthesized(next);
    if (this.cursor.take("[")) return { kind: "list", items: this.items("]"), span: this.cursor.spanFrom(next) };
    if (this.cursor.take("{")) return this.dict(next);
    throw this.unexpected("a value");
  }

  /** Adjacent string literals join. */
  private strings(): Node {
    const first = this.cursor.advance();
    const { isBytes, content } = read(first, readString);
    let joined = content;
    while (this.cursor.next.kind === "string" && !this.cursor.endsStatement) {
      const token = this.cursor.advance();
      const more = read(token, readString);
      if (more.isBytes !== isBytes) throw new SyntaxFault("syntax", token, "text and bytes literals cannot be joined");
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
    if (!this.cursor.take(",")) throw this.unexpected(", or )");
    return { kind: "tuple", items: [first, ...this.items(")")], span: this.cursor.spanFrom(opening) };
  }

  private dict(opening: Token): Node {
    const entries = this.separated("}", () => {
      const key = this.disjunction();
      if (this.cursor.sees(",") || this.cursor.sees("}")) throw unsupported(opening, "sets are", "write a list: […]");
      if (!this.cursor.take(":")) throw this.unexpected(":");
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
      if (!this.cursor.take(",") && !this.cursor.sees(closing)) throw this.unexpected(`, or ${closing}`);
    }
    return items;
  }

  private unexpected(expected: string): SyntaxFault {
    return this.cursor.unexpected(expected, this.diagnostics.text);
  }

  private refuse(span: Span, subject: string, hint: string | undefined): void {
    this.diagnostics.report("unsupported", span, unsupported(span, subject, hint).message, hint);
  }
}

function unsupported(span: Span, subject: string, hint: string | undefined): SyntaxFault {
  return new SyntaxFault("unsupported", span, `${subject} not part of the language`, hint);
}

function toName(token: Token): Name {
  return { kind: "name", name: token.text, span: token };
}

function read<T>(token: Token, reader: (text: string) => T): T {
  try {
    return reader(token.text);
  } catch (error) {
    throw error instanceof RuleError ? new SyntaxFault("syntax", token, error.message, error.hint) : error;
  }
}

function negate(number: number | bigint | Float): Value {
  if (number instanceof Float) return new Float(-number.value);
  return typeof number === "bigint" ? -number : 0 - number;
}
