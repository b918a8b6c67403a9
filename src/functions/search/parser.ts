import { type Key, keyOf } from "../../record/key.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { compilePattern } from "../../values/regex/pattern.js";
import { numberIn } from "./number.js";
import type { Comparison, Numeric, Query, Test } from "./query.js";
import type { Wildcard } from "./wildcard.js";

const DEEPEST = 200;

const SPACE = /\s*/y;
const AND = /&&|and(?![^\s("!)])/iy;
const OR = /\|\||or(?![^\s("!)])/iy;
const NOT = /!|not(?![^\s("!)])/iy;
const OPEN = /\(/y;
const CLOSE = /\)/y;
const OPERATOR = /[=~<>!]=|[:<=>]/y;
/** The colon in a name of protocol data needs no backslash, where an operator follows that name. */
const FIELD =
  /(?!["!])((?:__(?:tag|scope|attr|meta)__:)?(?:\\.|(?!&&|\|\||[~!]=)[^\\\s():<=>])+)\s*([=~<>!]=|[:<=>])/sy;
const QUOTED = /"((?:\\.|[^\\"])*)"/sy;
const BARE = /(?:\\.|(?!&&|\|\|)[^\s()])+/sy;
const RANGE = /\[\s*([^\s,\]]+)(?:\s*,\s*|\s+to\s+)([^\s,\]]+)\s*\]/iy;
const BRACKETED_WORD = /\[[^\s,\]]*\]/y;

/** A wildcard, an escape, or a run of plain text. Outside quotes any punctuation can be escaped. */
const QUOTED_PIECES = /\\([*?"\\])|[^*?\\]+|./gs;
const BARE_PIECES = /\\(\W)|[^*?\\]+|./gs;

/** The field and operator that a value belongs to: `level:` in `level: (warn or error)`. */
interface Subject {
  readonly key: Key | undefined;
  readonly operator: string;
}

const ANY_FIELD: Subject = { key: undefined, operator: ":" };

export function parseQuery(source: string): Query {
  return new Parser(source).parse();
}

/** A term as the query spells it. */
export interface WrittenTerm {
  readonly start: number;
  readonly valueStart: number;
  readonly end: number;
  readonly field: string | undefined;
  readonly text: string;
  readonly isQuoted: boolean;
  /** It stands in the brackets of `field: (…)`. */
  readonly isGrouped: boolean;
  /** What stands between it and the term before. */
  readonly joiner: "and" | "or" | "none";
}

/** The query, and its terms in the order of the text. */
export function readQuery(source: string): { query: Query; terms: readonly WrittenTerm[] } {
  const terms: WrittenTerm[] = [];
  return { query: new Parser(source, terms).parse(), terms };
}

class Parser {
  private joiner: WrittenTerm["joiner"] = "and";
  private termStart = 0;
  private position = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly terms?: WrittenTerm[],
  ) {}

  parse(): Query {
    const query = this.disjunction(ANY_FIELD);
    if (this.sees(CLOSE)) this.fail("unbalanced parenthesis");
    return query;
  }

  /** Terms side by side are alternatives too. */
  private disjunction(subject: Subject): Query {
    const operands = [this.conjunction(subject)];
    while (!this.sees(CLOSE) && this.position < this.source.length) {
      this.joiner = this.acceptKeyword(OR) ? "or" : "none";
      operands.push(this.conjunction(subject));
    }
    return operands.length === 1 ? operands[0]! : { kind: "or", operands };
  }

  private conjunction(subject: Subject): Query {
    const operands = [this.negation(subject)];
    while (this.acceptKeyword(AND)) {
      this.joiner = "and";
      operands.push(this.negation(subject));
    }
    return operands.length === 1 ? operands[0]! : { kind: "and", operands };
  }

  private negation(subject: Subject): Query {
    let isNegated = false;
    while (this.acceptKeyword(NOT)) isNegated = !isNegated;
    const operand = this.term(subject);
    return isNegated ? { kind: "not", operand } : operand;
  }

  private term(subject: Subject): Query {
    this.termStart = this.position;
    const [, name, operator] = this.accept(FIELD) ?? [];
    if (name !== undefined && operator !== undefined) {
      if (operator === "!=") this.fail("there is no operator !=", this.position - 2, "write: not field == value");
      return this.value({ key: keyOf(name.replace(/\\(.)/gs, "$1")), operator });
    }
    if (this.sees(AND) || this.sees(OR)) this.fail("expected a term", this.position, 'quote a word such as "and"');
    if (this.sees(OPERATOR)) {
      this.fail("expected a field name", this.position, "a name is never quoted: a backslash escapes its characters");
    }
    return this.value(subject);
  }

  private value(subject: Subject): Query {
    if (!this.accept(OPEN)) {
      const valueStart = this.position;
      const test = this.test(subject);
      const { termStart: start, position: end, joiner } = this;
      const [field, text] = [subject.key?.name, this.source.slice(valueStart, end)];
      const isGrouped = field !== undefined && start === valueStart;
      this.terms?.push({ start, valueStart, end, field, text, isQuoted: text.startsWith('"'), isGrouped, joiner });
      return { kind: "term", key: subject.key, test };
    }
    const start = this.position - 1;
    if (++this.depth > DEEPEST) this.fail(`parentheses nested more than ${DEEPEST} deep`, start);
    const query = this.disjunction(subject);
    if (!this.accept(CLOSE)) this.fail("missing ) for the parenthesis", start);
    this.depth--;
    return query;
  }

  private test({ key, operator }: Subject): Test {
    const start = this.position;
    if (key && operator === ":" && this.source[start] === "[" && !this.sees(BRACKETED_WORD)) return this.range(start);
    const isQuoted = this.source[start] === '"';
    const text = isQuoted
      ? (this.accept(QUOTED)?.[1] ?? this.fail('missing " for the quotation'))
      : (this.accept(BARE)?.[0] ?? this.fail("expected a term"));
    // The vendor's own articles write `os=iOS` for `os==iOS`.
    if (operator === ":" || operator === "==" || (operator === "=" && Number.isNaN(numberIn(text)))) {
      const wildcard = wildcardOf(text, isQuoted ? QUOTED_PIECES : BARE_PIECES);
      return { kind: operator === ":" ? "contains" : "equals", wildcard };
    }
    // To a regular expression too, \" is a quotation mark.
    if (operator === "~=") return { kind: "regex", pattern: compilePattern(text) };
    return { kind: "compare", operator: operator as Comparison, bound: this.number(text, start) };
  }

  private range(start: number): Test {
    const [, low, high] =
      this.accept(RANGE) ?? this.fail("expected a range such as [1, 9]", start, "text can be quoted");
    const lowest = low === "*" ? -Infinity : this.number(low!, start);
    return { kind: "range", lowest, highest: high === "*" ? Infinity : this.number(high!, start) };
  }

  private number(text: string, position: number): Numeric {
    const number = numberIn(text);
    if (Number.isNaN(number)) this.fail(`expected a number, got ${excerpt(text)}`, position, "== compares text");
    return number;
  }

  /** Before an operator, `and`, `or` and `not` are names of fields. */
  private acceptKeyword(keyword: RegExp): boolean {
    return this.sees(keyword) !== null && !this.sees(FIELD) && this.accept(keyword) !== null;
  }

  private accept(token: RegExp): RegExpExecArray | null {
    const match = this.sees(token);
    if (match) this.position += match[0].length;
    return match;
  }

  /** Passes over white space, but not over the token. */
  private sees(token: RegExp): RegExpExecArray | null {
    SPACE.lastIndex = this.position;
    SPACE.test(this.source);
    token.lastIndex = this.position = SPACE.lastIndex;
    return token.exec(this.source);
  }

  private fail(cause: string, position = this.position, hint?: string): never {
    const codePoints = [...this.source.slice(0, position)].length;
    throw new RuleError(`${cause} at position ${codePoints} of ${excerpt(this.source)}`, hint);
  }
}

function wildcardOf(text: string, pieces: RegExp): Wildcard {
  let run = [""];
  const runs = [run];
  for (const [piece, escaped] of text.matchAll(pieces)) {
    if (piece === "*") runs.push((run = [""]));
    else if (piece === "?") run.push("");
    else run[run.length - 1] += escaped ?? piece;
  }
  return runs;
}
