import { excerpt, type RuleError } from "../../runtime/errors.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { type Argument, bindFunction } from "./functions.js";
import { COMPARATORS, isTruthy } from "./json-types.js";
import * as steps from "./steps.js";
import type { Query, Step } from "./steps.js";
import { syntaxError, type Token, tokenize } from "./tokens.js";

/** How tightly each operator binds. Whatever binds no tighter than `[]` ends a projection. */
const POWER = { pipe: 1, or: 2, and: 3, comparison: 4, flatten: 5, star: 6, filter: 7, dot: 8, not: 9, bracket: 10 };

const INFIX_POWERS = new Map<string, number>([
  ["|", POWER.pipe],
  ["||", POWER.or],
  ["&&", POWER.and],
  ...[...COMPARATORS.keys()].map((kind) => [kind, POWER.comparison] as const),
  ["[]", POWER.flatten],
  ["[?", POWER.filter],
  [".", POWER.dot],
  ["[", POWER.bracket],
]);

/** Reads an expression by precedence climbing, and builds its closures on the way. */
export class Parser {
  private readonly tokens: readonly Token[];
  private index = 0;
  private depth = 0;

  constructor(source: string) {
    this.tokens = tokenize(source);
  }

  whole(): Query {
    const query = this.expression();
    if (this.peek().kind !== "end") throw unexpected(this.peek());
    return query;
  }

  private expression(power = 0): Query {
    if (++this.depth > currentLimits().rule_depth) throw limitError("rule_depth", "the JMESPath");
    const first = this.operand(this.next());
    const rest: Step[] = [];
    while ((INFIX_POWERS.get(this.peek().kind) ?? 0) > power) rest.push(this.infix(this.next()));
    this.depth--;
    return steps.chain(first, rest);
  }

  private operand(token: Token): Query {
    const { kind, value } = token;
    switch (kind) {
      case "name":
        return this.take("(") ? this.call(token) : steps.member(value as string);
      case "quoted":
        return steps.member(value as string);
      case "literal":
        return () => value;
      case "@":
        return steps.identity;
      case "*":
        return this.projection(steps.memberValues, POWER.star);
      case "!": {
        const operand = this.expression(POWER.not);
        return (current) => !isTruthy(operand(current));
      }
      case "(":
        return this.enclosed(")");
      case "{":
        return this.multiselectHash();
      case "[":
        return this.isAtSubscript() ? this.subscript() : this.multiselectList();
      case "[]":
        return this.projection(steps.flattened, POWER.flatten);
      case "[?":
        return this.projection(steps.filtered(this.enclosed("]")), POWER.filter);
      default:
        throw unexpected(token);
    }
  }

  private infix(token: Token): Step {
    const { kind } = token;
    if (kind === ".") return this.take("*") ? this.projection(steps.memberValues, POWER.dot) : this.afterDot(POWER.dot);
    if (kind === "[") return this.subscript();
    if (kind === "[]" || kind === "[?") return this.operand(token);
    const right = this.expression(INFIX_POWERS.get(kind));
    if (kind === "|") return right;
    if (kind === "||") return (left, current) => (isTruthy(left) ? left : right(current));
    if (kind === "&&") return (left, current) => (isTruthy(left) ? right(current) : left);
    const comparator = COMPARATORS.get(kind)!;
    return (left, current) => comparator(left, right(current));
  }

  private projection(select: Query, power: number): Query {
    if (this.take(".")) return steps.projection(select, this.afterDot(power));
    const { kind } = this.peek();
    return steps.projection(select, kind === "[" || kind === "[?" ? this.expression(power) : steps.identity);
  }

  private afterDot(power: number): Query {
    if (this.take("[")) return this.multiselectList();
    if (this.take("{")) return this.multiselectHash();
    if (!["name", "quoted", "*"].includes(this.peek().kind)) throw unexpected(this.peek(), "a name");
    return this.expression(power);
  }

  private isAtSubscript(): boolean {
    const { kind } = this.peek();
    return kind === "number" || kind === ":" || (kind === "*" && this.tokens[this.index + 1]!.kind === "]");
  }

  /** After `[`: an index, a slice or `*`. */
  private subscript(): Query {
    const first = this.peek();
    if (!this.isAtSubscript()) throw unexpected(first, "an index, a slice or *]");
    const isWildcard = this.take("*");
    const bounds = [this.bound()];
    while (bounds.length < 3 && this.take(":")) bounds.push(this.bound());
    this.expect("]");
    if (isWildcard) return this.projection(steps.identity, POWER.star);
    const [start = null, stop = null, step = null] = bounds;
    if (bounds.length === 1) return steps.item(start!);
    if (step === 0) throw syntaxError("a slice with the step 0", first.position);
    return this.projection(steps.sliced(start, stop, step), POWER.star);
  }

  private bound(): number | null {
    return this.peek().kind === "number" ? (this.next().value as number) : null;
  }

  private multiselectList(): Query {
    return steps.listOf(this.separated(() => this.expression(), "]"));
  }

  private multiselectHash(): Query {
    const entry = () => {
      const key = this.next();
      if (key.kind !== "name" && key.kind !== "quoted") throw unexpected(key, "a name");
      this.expect(":");
      return [key.value as string, this.expression()] as const;
    };
    return steps.dictOf(this.separated(entry, "}"));
  }

  private call(name: Token): Query {
    const argument = (): Argument => ({ isReference: this.take("&"), query: this.expression() });
    return bindFunction(name, this.take(")") ? [] : this.separated(argument, ")"));
  }

  private enclosed(closing: string): Query {
    const query = this.expression();
    this.expect(closing);
    return query;
  }

  private separated<T>(read: () => T, closing: string): T[] {
    const items = [read()];
    while (this.take(",")) items.push(read());
    this.expect(closing);
    return items;
  }

  private peek(): Token {
    return this.tokens[this.index]!;
  }

  private next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.index++;
    return token;
  }

  private take(kind: string): boolean {
    if (this.peek().kind !== kind) return false;
    this.index++;
    return true;
  }

  private expect(kind: string): void {
    if (!this.take(kind)) throw unexpected(this.peek(), kind);
  }
}

function unexpected({ kind, text, position }: Token, expected?: string): RuleError {
  const found = kind === "end" ? "end" : excerpt(text);
  const hint = kind === "number" && !expected ? `a number needs backticks: \`${text}\`` : undefined;
  return syntaxError(expected ? `expected ${expected}, found ${found}` : `unexpected ${found}`, position, hint);
}
