import type { Key } from "../record/key.js";
import type { LogRecord } from "../record/record.js";
import { Evaluation } from "./evaluation.js";
import { type CallExpr, type Expr, operandsOf } from "./plan.js";

/** A value that stands for fields which the record lacks. */
export interface AbsentValue {
  readonly expr: Expr;
  readonly keys: readonly Key[];
}

/** Those that reach the call, and are not replaced on the way or only tested. */
export function absentValuesIn(call: CallExpr, record: LogRecord): AbsentValue[] {
  const values = new Evaluation(record);
  const missingKeys = ({ fields = [] }: CallExpr) => {
    const keys = [values.ofArgument(fields)].flat() as Key[];
    return keys.some((key) => record.text(key) !== null) ? [] : keys;
  };
  const lacksAny = (expr: Expr): boolean =>
    operandsOf(expr).some(lacksAny) || (expr.kind === "call" && missingKeys(expr).length > 0);
  const within = (expr: Expr): AbsentValue[] => {
    if (expr.kind === "choice") return within(values.of(expr.condition) ? expr.whenTrue : expr.whenFalse);
    if (expr.kind === "first") {
      if (expr.skipped !== null) return [];
      const chosen = expr.items.findIndex((item) => values.of(item) !== null);
      if (chosen === -1) return expr.items.flatMap(within);
      // A fallback that is computed answers for itself.
      const fallback = expr.items[chosen]!;
      return fallback.kind === "constant" ? expr.items.slice(0, chosen).flatMap(within) : within(fallback);
    }
    if (expr.kind !== "call") return operandsOf(expr).flatMap(within);
    if (expr.fields) {
      const keys = missingKeys(expr);
      if (keys.length === 0) return [];
      const fallback = expr.args[1]?.kind === "object" && expr.args[1].names.includes("default") && expr.args[1];
      const inFallback = fallback ? within(fallback) : [];
      return fallback && values.of(expr) !== null ? inFallback : [{ expr, keys }, ...inFallback];
    }
    if (expr.args[0]?.kind === "record") return [];
    // A function that gives `None` for `None`, as `json_select` does, may give that for the trial value too.
    const subject = subjectOf(expr);
    const passedOn = subject && values.of(expr) === null && values.of(subject) === null ? within(subject) : [];
    if (passedOn.length === 0) return operandsOf(expr).flatMap(within);
    return [{ expr, keys: passedOn.flatMap(({ keys }) => keys) }];
  };
  try {
    return lacksAny(call) ? operandsOf(call).flatMap(within) : [];
  } catch {
    // The failure was in an operand that shares the site.
    return [];
  }
}

/** The first argument. */
function subjectOf({ args: [first] }: CallExpr): Expr | undefined {
  return first?.kind === "object" ? first.items[0] : first;
}
