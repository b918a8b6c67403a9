import type { LogRecord } from "../record/record.js";
import { STARS } from "../runtime/concealment.js";
import { excerpt } from "../runtime/errors.js";
import { isLoadPostponed } from "../runtime/lazy.js";
import { Span as TextSpan } from "../values/span.js";
import { toText } from "../values/text.js";
import { Opaque, typeName, type Value } from "../values/value.js";
import type { Resolution, ResolvedCall } from "./checks/arguments.js";
import type { Diagnostics, Span } from "./diagnostics.js";
import { Evaluation } from "./evaluation.js";
import { aboutTrueText, nearMissFinder } from "./near-misses.js";
import type { ParameterValues } from "./parameter-values.js";
import type { CallExpr, Expr } from "./plan.js";
import type { Explain, Reason } from "./reasons.js";
import { type ExplainResult, explainResult } from "./result-reasons.js";

const QUOTED = /"(?:\\.|[^"\\])*"/g;
const LONGEST_VALUE = 100;

/** Finds the reasons that an observer is given, and keeps the values of parameters out of them. */
export class Reasoning {
  private readonly written = new Map<Expr, Span>();
  private readonly calls = new Map<Expr, ResolvedCall>();

  constructor(
    { values, calls }: Resolution,
    private readonly diagnostics: Diagnostics,
    private readonly parameters: ParameterValues,
  ) {
    for (const [node, expr] of values) {
      const { span } = node;
      if (expr.kind !== "call" && expr.kind !== "choice" && expr.kind !== "first") continue;
      this.written.set(expr, span);
      const call = calls.get(node);
      if (call && !this.calls.has(expr)) this.calls.set(expr, call);
      if (call && expr.kind === "call" && expr.asSpan && expr.fields) this.calls.set(expr.asSpan, call);
      if (expr.kind === "call" && expr.asSpan) this.written.set(expr.asSpan, span);
    }
  }

  /** What the function's own `explain` says. */
  ofCall({ explanation, site }: CallExpr): Explain | undefined {
    if (!explanation) return undefined;
    const source = this.parameters.areReadIn(site.span) ? this.source(site.span) : undefined;
    const args = Object.entries(explanation.args);
    const prepare = explanation.preparer();
    return (record: LogRecord) => {
      const reasons = orNothing(() => {
        const values = new Evaluation(record);
        return prepare(Object.fromEntries(args.map(([name, given]) => [name, values.ofArgument(given)])))(record);
      });
      return source === undefined ? reasons : reasons.map((reason) => onlyAsSpelt(reason, source));
    };
  }

  /** What the result shows of a call that has nothing to say for itself. */
  ofResult(expr: Expr): ExplainResult | undefined {
    const call = this.calls.get(expr);
    const explain = call && !this.parameters.areReadIn(this.written.get(expr)!) && explainResult(expr, call);
    if (!explain) return undefined;
    const own = expr.kind === "call" ? this.ofCall(expr) : undefined;
    return (record, result) => (own?.(record).length ? [] : orNothing(() => explain(record, result)));
  }

  /** Tells the value of an expression that is written inside the condition at `condition`. */
  ofTerm(expr: Expr, condition: Span): ((value: Value) => readonly Reason[]) | undefined {
    const span = this.written.get(expr);
    if (!span || this.parameters.areReadIn(span)) return undefined;
    const isWhole = span.start === condition.start && span.end === condition.end;
    const isRead = expr.kind === "call" && expr.fields !== undefined;
    const term = this.source(span).replace(/\s*\n\s*/g, " ");
    const shown = term.length > LONGEST_VALUE ? `${term.slice(0, LONGEST_VALUE)}…` : term;
    return (value) => {
      // The outcome of a condition, and the absence of a field, have lines of their own.
      if ((isWhole && typeof value === "boolean") || (isRead && value === null)) return [];
      return orNothing(() => [{ text: `${shown} is ${showValue(value)}` }]);
    };
  }

  /** What a writer may not expect of the outcome. A part of a condition is not judged again by itself. */
  ofOutcome(condition: Expr, span: Span, isPart: boolean): (record: LogRecord, holds: boolean) => readonly Reason[] {
    const findNearMisses = isPart ? undefined : nearMissFinder(condition, this.source(span), this.diagnostics.respell);
    // The conversion of a value to a truth.
    const [operand] = condition.kind === "call" ? condition.args : [];
    const read = operand?.kind === "call" && operand.fields && operand;
    return (record, holds) =>
      orNothing(() => {
        const value = read && holds && new Evaluation(record).of(read);
        return typeof value === "string" ? aboutTrueText(value) : (findNearMisses?.(record, holds) ?? []);
      });
  }

  private source({ start, end }: Span): string {
    return this.diagnostics.redactedText().slice(start, end);
  }
}

/** Being explained must not fail a record. Where the call itself fails, it is about to say why. */
function orNothing(find: () => readonly Reason[]): readonly Reason[] {
  try {
    return find();
  } catch (error) {
    if (isLoadPostponed()) throw error;
    return [];
  }
}

/** Hides each term, name and value that the rule does not spell out, since a parameter may have given it. */
function onlyAsSpelt({ text, holds, below, symptom }: Reason, source: string): Reason {
  const hide = (quoted: string) => (source.includes(quoted.slice(1, -1)) ? quoted : `"${STARS}"`);
  const isTerm = holds !== undefined && !below?.some((inner) => inner.holds !== undefined);
  return {
    text: isTerm && !source.includes(text) ? STARS : text.replace(QUOTED, hide),
    holds,
    symptom: symptom && { ...symptom, text: symptom.text.replace(QUOTED, hide) },
    below: below?.map((inner) => onlyAsSpelt(inner, source)),
  };
}

function showValue(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "string" || value instanceof TextSpan) return excerpt(toText(value), LONGEST_VALUE);
  const text = toText(value);
  const shown = text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
  return value instanceof Opaque || value instanceof Uint8Array ? `${shown} (${typeName(value)})` : shown;
}
