// Finds the missing fields that made a call fail. All of it runs after the failure, so other records pay nothing.
import type { Key } from "../record/key.js";
import { describeMissing } from "../record/missing-field.js";
import type { LogRecord } from "../record/record.js";
import { excerpt, hasCode, messageOf } from "../runtime/errors.js";
import { type AbsentValue, absentValuesIn } from "./absent-values.js";
import { Evaluation } from "./evaluation.js";
import { type CallExpr, type Expr, operandsOf, type Site, type Step } from "./plan.js";

/** What a missing field is supposed to hold, to see whether the call would still fail. */
const TRIAL_VALUE = "1";
const ABOUT_NONE = /\bNone(?:Type)?\b/;
const PLAIN_NAME = /^[\p{L}\p{N}_.:@#/-]+$/u;
const MOST_SUSPECTS = 8;

export class MissingFields {
  /** The calls whose arguments read a field. A function's preparation can share its site. */
  private readonly calls = new Map<Site, CallExpr[]>();

  constructor(
    steps: readonly Step[],
    private readonly text: string,
  ) {
    for (const expr of steps.flatMap(expressionsOf)) this.index(expr);
  }

  /** A clause for each field whose absence caused `error`. */
  behind(error: unknown, site: Site, record: LogRecord): string[] {
    if (!hasCode(error, "value")) return [];
    const source = this.text.slice(site.span.start, site.span.end);
    const keys = (this.calls.get(site) ?? []).flatMap((call) => causesOf(error.message, call, record));
    return Array.from(new Map(keys.map((key) => [key.name, key])).values(), (key) => {
      // A name from a record or a parameter is quoted, so that it is hidden wherever values are.
      const isSpelt = source.includes(`"${key.name}"`) || source.includes(`'${key.name}'`);
      return describeMissing(record, key, (name) => (isSpelt && PLAIN_NAME.test(name) ? name : excerpt(name)));
    });
  }

  /** Whether `expr` reads a field. */
  private index(expr: Expr): boolean {
    const reads = operandsOf(expr).filter((operand) => this.index(operand)).length > 0;
    if (expr.kind !== "call") return reads;
    // What is given the record may change it, and must not run again.
    if (reads && expr.args[0]?.kind !== "record")
      this.calls.set(expr.site, [...(this.calls.get(expr.site) ?? []), expr]);
    return reads || expr.fields !== undefined;
  }
}

function expressionsOf(step: Step): Expr[] {
  if (step.kind === "sequence") return step.steps.flatMap(expressionsOf);
  if (step.kind !== "branch") return step.kind === "drop" ? [] : [step.call];
  return [...step.arms.flatMap(([test, inner]) => [test, ...expressionsOf(inner)]), ...expressionsOf(step.otherwise)];
}

/** A field is a cause where its absence reaches the call, and a value in its place would have avoided the error. */
function causesOf(message: string, call: CallExpr, record: LogRecord): Key[] {
  const failureWith = (filled: readonly AbsentValue[]) => {
    const values = new Evaluation(record, new Map(filled.map(({ expr }) => [expr, TRIAL_VALUE])));
    let isReached = false;
    try {
      for (const operand of operandsOf(call)) values.of(operand);
      isReached = true;
      return void values.of(call);
    } catch (error) {
      // A trial that fails on its way to the call shows nothing.
      return isReached ? messageOf(error) : message;
    }
  };
  const isCuredBy = (filled: readonly AbsentValue[]) => {
    const failure = failureWith(filled);
    return failure === undefined || (ABOUT_NONE.test(message) && !ABOUT_NONE.test(failure));
  };

  const suspects = absentValuesIn(call, record).slice(0, MOST_SUSPECTS);
  if (suspects.length === 0 || failureWith([]) !== message || !isCuredBy(suspects)) return [];
  const isCause = (one: AbsentValue) => isCuredBy([one]) || !isCuredBy(suspects.filter((other) => other !== one));
  return (suspects.length === 1 ? suspects : suspects.filter(isCause)).flatMap(({ keys }) => keys);
}
