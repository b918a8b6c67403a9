import type { LogRecord } from "../record/record.js";
import type { Value } from "../values/value.js";
import type { Diagnostics, Span } from "./diagnostics.js";
import type { Parts } from "./generation.js";
import type { Observer, Point } from "./observer.js";
import { branch, constant, type Expr, RECORD, sequence, type Site, type Step } from "./plan.js";
import type { Reasoning } from "./reasoning.js";
import type { Reason } from "./reasons.js";

/** Where in the text each operation and each argument of a plan was written. */
export type Origins = Map<Step | Expr, Span>;

const START: Site = { span: { start: 0, end: 0 }, label: "the rules" };

/** Rewrites a plan so that it reports to an observer. The generator knows nothing of this. */
export class Instrumentation {
  constructor(
    private readonly observer: Observer,
    private readonly origins: Origins,
    private readonly diagnostics: Diagnostics,
    private readonly reasoning: Reasoning | undefined,
  ) {}

  program(statements: readonly Step[]): Step[] {
    return [
      notify(START, (record) => this.observer.begin?.(record)),
      ...statements.map((statement) => this.operation(statement, undefined)),
      notify(START, (record) => this.observer.finish?.(record)),
    ];
  }

  private operation(step: Step, parent: Point | undefined): Step {
    const { observer } = this;
    const point = this.declare("operation", this.origins.get(step)!, parent);
    const enter = (record: LogRecord) => {
      if (observer.skip) record.onSkippedWrite = (write) => observer.skip?.(point, record, write);
      observer.enter?.(point, record);
    };
    const leave = (record: LogRecord) => observer.leave?.(point, record);
    return sequence([notify(siteOf(point), enter), this.body(step, point), notify(siteOf(point), leave)]);
  }

  private step(step: Step, point: Point): Step {
    return this.origins.has(step) ? this.operation(step, point) : this.body(step, point);
  }

  private body(step: Step, point: Point): Step {
    const { observer } = this;
    const tapCall = <T>(call: Expr, listener: (record: LogRecord, result: T) => void) =>
      tap(this.value(call, point), call.kind === "call" ? call.site : siteOf(point), listener);
    switch (step.kind) {
      case "sequence":
        return sequence(step.steps.map((inner) => this.step(inner, point)));
      case "branch": {
        const arms = step.arms.map(([test, inner]) => [this.condition(test, point), this.step(inner, point)] as const);
        return branch(arms, this.step(step.otherwise, point));
      }
      case "drop":
        return sequence([notify(siteOf(point), (record) => observer.drop?.(point, record)), step]);
      case "effect":
        return { ...step, call: this.value(step.call, point) };
      case "emit":
        return { ...step, call: tapCall(step.call, (record, sent: LogRecord) => observer.emit?.(point, record, sent)) };
      case "split": {
        // An observer sees all the parts at once.
        const makeAll = (parts: Parts) => Array.from({ length: parts.length }, (_, index) => parts.at(index));
        const all: Expr = { kind: "call", callee: constant(makeAll), args: [step.call], site: siteOf(point) };
        return { ...step, call: tapCall(all, (record, parts: LogRecord[]) => observer.split?.(point, record, parts)) };
      }
      case "await":
        return { ...step, call: tapCall(step.call, (record, answer) => answer && observer.wait?.(point, record)) };
    }
  }

  private condition(expr: Expr, parent: Point): Expr {
    const span = this.origins.get(expr);
    // The condition of `e_drop()` is a default, which has no text of its own.
    if (!span || (span.start === parent.span.start && span.end === parent.span.end)) return this.value(expr, parent);
    const point = this.declare("condition", span, parent);
    const explain = this.reasoning?.ofOutcome(expr, span, parent.kind === "condition");
    const decide = (record: LogRecord, holds: boolean) => {
      if (explain) this.tell(point, record, explain(record, holds));
      this.observer.decide?.(point, record, holds);
    };
    return tap(this.value(expr, point), siteOf(point), decide);
  }

  private value(expr: Expr, point: Point): Expr {
    let observed = this.operands(expr, point);
    const explain = expr.kind === "call" && this.reasoning?.ofCall(expr);
    if (explain && observed.kind === "call") {
      const tell = (record: LogRecord) => this.tell(point, record, explain(record));
      // A call that can change the record has it for its first argument, so this runs before it does.
      observed =
        observed.args[0] === RECORD
          ? { ...observed, args: [tap(RECORD, observed.site, tell), ...observed.args.slice(1)] }
          : tap(observed, observed.site, tell);
    }
    const judge = this.reasoning?.ofResult(expr);
    if (judge)
      observed = tap(observed, siteOf(point), (record, result: Value) =>
        this.tell(point, record, judge(record, result)),
      );
    const show = point.kind === "condition" && this.reasoning?.ofTerm(expr, point.span);
    return show
      ? tap(observed, siteOf(point), (record, value: Value) => this.tell(point, record, show(value)))
      : observed;
  }

  /** Finds the conditions inside a value: the sides of `and`, the test of `op_if`. */
  private operands(expr: Expr, point: Point): Expr {
    const values = (items: readonly Expr[]) => items.map((item) => this.value(item, point));
    switch (expr.kind) {
      case "call":
        return { ...expr, callee: this.value(expr.callee, point), args: values(expr.args) };
      case "array":
      case "object":
        return { ...expr, items: values(expr.items) };
      case "choice":
        return {
          ...expr,
          condition: this.condition(expr.condition, point),
          whenTrue: this.value(expr.whenTrue, point),
          whenFalse: this.value(expr.whenFalse, point),
        };
      case "first":
        if (expr.skipped === null) return { ...expr, items: values(expr.items) };
        return { ...expr, items: expr.items.map((item) => this.condition(item, point)) };
      default:
        return expr;
    }
  }

  private tell(point: Point, record: LogRecord, reasons: readonly Reason[]): void {
    if (reasons.length > 0) this.observer.reason?.(point, record, reasons);
  }

  private declare(kind: Point["kind"], span: Span, parent: Point | undefined): Point {
    const text = this.diagnostics.redactedText().slice(span.start, span.end);
    const point = { kind, span, text, parent, ...this.diagnostics.position(span.start) };
    this.observer.declare?.(point);
    return point;
  }
}

/** Where a record is said to have failed if its time runs out inside the observer. */
function siteOf({ span, kind }: Point): Site {
  return { span, label: `the ${kind}` };
}

function notify(site: Site, listener: (record: LogRecord) => void): Step {
  return { kind: "effect", call: { kind: "call", callee: constant(listener), args: [RECORD], site } };
}

/** Gives what `expr` gives, and shows it to `listener` on the way. */
function tap<T>(expr: Expr, site: Site, listener: (record: LogRecord, result: T) => void): Expr {
  const pass = (record: LogRecord, result: T) => (listener(record, result), result);
  return { kind: "call", callee: constant(pass), args: [RECORD, expr], site };
}
