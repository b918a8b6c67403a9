import { finishesWithin } from "../runtime/deadline.js";
import { markedIfBug, messageOf, RuleError } from "../runtime/errors.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import { nearest } from "../values/nearest.js";
import { checkedSize } from "../values/size.js";
import type { Value } from "../values/value.js";
import type { Cells } from "./cells.js";
import type { Diagnostics, Fix, Span } from "./diagnostics.js";
import { constant, type Expr, type Site } from "./plan.js";

/** Stands for an expression whose mistake is reported. What is built on it is not checked again. */
export const INVALID: Expr = { kind: "array", items: [] };

type Callable = (...args: unknown[]) => unknown;

const apply = ([target, ...values]: unknown[]) => (target as Callable)(...values);

/** Builds expressions, doing at once all that depends on constants alone. */
export class ConstantFolder {
  /** One call has run out of time. Others that might are left to the records, so that compiling waits once at most. */
  private hasTimedOut = false;

  constructor(
    readonly diagnostics: Diagnostics,
    readonly cells: Cells,
    /** Takes the values of parameters out of a message about the rules at `span`. */
    private readonly parameters: { conceal(message: string, span: Span): string },
  ) {}

  /** Where it fails on constants, each record that gets there will fail, as at the vendors: a warning says so. */
  call(callee: Expr, args: readonly Expr[], site: Site): Expr {
    return this.foldCall(callee, args, site, "alwaysFails");
  }

  /** As `call`, but failing on constants is a mistake in the rule. */
  check(callee: Expr, args: readonly Expr[], site: Site): Expr {
    return this.foldCall(callee, args, site, "badConstant");
  }

  array(items: readonly Expr[]): Expr {
    return this.fold(items, (values) => values) ?? { kind: "array", items };
  }

  object(entries: readonly (readonly [string, Expr])[]): Expr {
    const names = entries.map(([name]) => name);
    const items = entries.map(([, item]) => item);
    const build = (values: unknown[]) => Object.fromEntries(names.map((name, index) => [name, values[index]]));
    return this.fold(items, build) ?? { kind: "object", names, items };
  }

  /** Computes now, once, what would be computed for each record only because it reads the clock. */
  evaluateNow(expr: Expr): Expr {
    const evaluateAll = (items: readonly Expr[]) => items.map((item) => this.evaluateNow(item));
    if (expr === INVALID) return expr;
    if (expr.kind === "call") return this.check(this.evaluateNow(expr.callee), evaluateAll(expr.args), expr.site);
    if (expr.kind === "array") return this.array(evaluateAll(expr.items));
    if (expr.kind === "object") return this.object(evaluateAll(expr.items).map((item, at) => [expr.names[at]!, item]));
    return expr;
  }

  private foldCall(callee: Expr, args: readonly Expr[], site: Site, problem: "alwaysFails" | "badConstant"): Expr {
    const unfolded: Expr = { kind: "call", callee, args, site };
    const inputs = [callee, ...args];
    if (site.needsTimeLimit && this.hasTimedOut && !inputs.includes(INVALID)) return unfolded;
    try {
      return this.fold(inputs, site.needsTimeLimit ? (values) => this.applyInTime(values) : apply) ?? unfolded;
    } catch (error) {
      const conceal = (text: string) => this.parameters.conceal(text, site.span);
      const hint = error instanceof RuleError ? error.hint && conceal(error.hint) : undefined;
      const source = this.diagnostics.text.slice(site.span.start, site.span.end);
      const message = markedIfBug(error, `${site.label}: ${conceal(messageOf(error))}`);
      if (problem === "badConstant") {
        this.diagnostics.report(problem, site.span, message, hint, fixOfSlip(source, site.span, message, hint));
        return INVALID;
      }
      this.diagnostics.report(problem, site.span, message, hint ?? "every record that gets here will fail");
      return unfolded;
    }
  }

  private applyInTime(values: unknown[]): unknown {
    let result: unknown;
    // A query can give a list that shares its items many times over, which would stall whatever is folded next.
    if (finishesWithin(currentLimits().record_milliseconds, () => checkedSize((result = apply(values)) as Value)))
      return result;
    this.hasTimedOut = true;
    throw limitError("record_milliseconds", "the time spent on constants");
  }

  private fold(inputs: readonly Expr[], compute: (values: unknown[]) => unknown): Expr | undefined {
    if (inputs.includes(INVALID)) return INVALID;
    if (inputs.every((input) => input.kind === "constant")) return constant(compute(inputs.map(({ value }) => value)));
    if (!inputs.every((input) => input.kind === "constant" || input.kind === "cell")) return undefined;
    const cells = inputs.map((input) => (input.kind === "cell" ? input.cell : { value: input.value }));
    return { kind: "cell", cell: this.cells.derive(cells, compute) };
  }
}

/** For a hint "did you mean X?": the one word of the source that the message names, and that is a slip for X. */
function fixOfSlip(source: string, { start }: Span, message: string, hint = ""): Fix | undefined {
  const text = /^did you mean (\S+)\?$/.exec(hint)?.[1];
  if (text === undefined) return undefined;
  const slips = [...source.matchAll(/[\w-]+/g)].filter(
    ([word]) => word !== text && message.includes(word) && nearest(word, [text]),
  );
  if (slips.length !== 1) return undefined;
  const { 0: word, index } = slips[0]!;
  return { span: { start: start + index, end: start + index + word.length }, text };
}
