// What the result of any function can show, without the function's help.
import type { LogRecord } from "../record/record.js";
import { withoutSpan } from "../values/span.js";
import { isDict, type Value } from "../values/value.js";
import type { ResolvedCall } from "./checks/arguments.js";
import { Evaluation } from "./evaluation.js";
import { aboutTrueText } from "./near-misses.js";
import type { Expr, PlannedArgument } from "./plan.js";
import { miss, type Reason, surprise } from "./reasons.js";

export type ExplainResult = (record: LogRecord, result: Value) => readonly Reason[];

export function explainResult(
  expr: Expr,
  { declaration: { name, params, returns }, args }: ResolvedCall,
): ExplainResult | undefined {
  const fallback = expr.kind === "first" ? expr.items.at(-1) : (args.default as Expr | undefined);
  if (expr.kind === "first" || returns === "field") {
    const hasDefault = fallback?.kind === "constant" && typeof fallback.value === "string" && fallback.value !== "";
    const remark = surprise(
      `empty text is a value, so ${name} does not give its default; op_nullif(…, "") makes it None`,
    );
    return hasDefault ? (_, result) => (withoutSpan(result) === "" ? [remark] : []) : undefined;
  }
  const [firstName] = Object.keys(params);
  if (expr.kind !== "call" || firstName === undefined || expr.args[0]?.kind === "record") return undefined;
  const subject = args[firstName] as PlannedArgument;
  return (record, result) => {
    const values = new Evaluation(record);
    // The subject has been converted to a truth.
    const read =
      result === true && "kind" in subject && subject.kind === "call" && values.of(subject) === true && subject.args[0];
    const text = read && read.kind === "call" && read.fields && values.of(read);
    if (typeof text === "string") return aboutTrueText(text);
    const nothing = describeNothing(result);
    if (!nothing || describeNothing(values.ofArgument(subject) as Value)) return [];
    return [miss(`${name} gives ${nothing}${hintFor(result, values.ofArgument(subject))}`)];
  };
}

function describeNothing(value: Value): string | undefined {
  if (value === null) return "None";
  if (withoutSpan(value) === "") return "empty text";
  if (Array.isArray(value) && value.length === 0) return "an empty list";
  return isDict(value) && value.size === 0 ? "an empty dict" : undefined;
}

function hintFor(result: Value, subject: unknown): string {
  return result === "" && Array.isArray(subject)
    ? "; a separator at the start, or two in a row, leave an empty item"
    : "";
}
