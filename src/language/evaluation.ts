import type { LogRecord } from "../record/record.js";
import type { Expr, PlannedArgument } from "./plan.js";

/** Computes expressions of a plan a second time, to explain them. None of them changes the record. */
export class Evaluation {
  /** An expression among `known` is not computed, and has the value given there. */
  constructor(
    private readonly record: LogRecord,
    private readonly known = new Map<Expr, unknown>(),
  ) {}

  of(expr: Expr): unknown {
    if (!this.known.has(expr)) this.known.set(expr, this.compute(expr));
    return this.known.get(expr);
  }

  ofArgument(argument: PlannedArgument): unknown {
    return "kind" in argument ? this.of(argument) : argument.map((item) => this.ofArgument(item));
  }

  private compute(expr: Expr): unknown {
    switch (expr.kind) {
      case "constant":
        return expr.value;
      case "cell":
        return expr.cell.value;
      case "record":
        return this.record;
      case "array":
        return expr.items.map((item) => this.of(item));
      case "object":
        return Object.fromEntries(expr.items.map((item, index) => [expr.names[index]!, this.of(item)]));
      case "call":
        return (this.of(expr.callee) as (...args: unknown[]) => unknown)(...expr.args.map((item) => this.of(item)));
      case "choice":
        return this.of(this.of(expr.condition) ? expr.whenTrue : expr.whenFalse);
      case "first": {
        const chosen = expr.items.find((item) => this.of(item) !== expr.skipped);
        return chosen ? this.of(chosen) : expr.skipped;
      }
    }
  }
}
