import type { Span } from "../diagnostics.js";
import type { Checker } from "./behaviour.js";

/** A condition that is one comparison with a number, by an operator, in a query, or by `op_gt` and its kin. */
const COMPARISON = /^([^<>]+?)\s*([<>])=?\s*(-?\d+(?:\.\d+)?)["')]*$/;
const CALL = /^op_([gl])[te]\((.+),\s*(-?\d+(?:\.\d+)?)\)$/;
const LONGEST = 200;

function thresholdOf(condition: string): { subject: string; isUpward: boolean; bound: number } | undefined {
  if (condition.length > LONGEST || /\b(?:op_)?(?:not|or)\b/i.test(condition)) return undefined;
  const [, subject, direction, bound] = COMPARISON.exec(condition.replace(CALL, asOperator)) ?? [];
  return subject ? { subject, isUpward: direction === ">", bound: Number(bound) } : undefined;
}

function asOperator(_: string, letter: string, subject: string, bound: string): string {
  return `${subject} ${letter === "g" ? ">" : "<"} ${bound}`;
}

/** Whether, by their spelling, every record that passes the threshold `later` passes `earlier` too. */
export function isShadowed(later: string, earlier: string): boolean {
  const [narrow, wide] = [thresholdOf(later), thresholdOf(earlier)];
  if (!narrow || !wide || narrow.subject !== wide.subject || narrow.isUpward !== wide.isUpward) return false;
  return narrow.isUpward ? narrow.bound > wide.bound : narrow.bound < wide.bound;
}

const MOST_COMPARED = 20;

/** For conditions of which the first true one wins. */
export function checkThresholds(
  conditions: readonly { span: Span; text?: string | undefined }[],
  checker: Checker,
): void {
  const compared = conditions.slice(0, MOST_COMPARED);
  const spellings = compared.map((condition) => condition.text ?? checker.source(condition));
  for (const [position, condition] of compared.entries()) {
    const earlier = spellings.slice(0, position).findIndex((each) => isShadowed(spellings[position]!, each));
    if (earlier === -1) continue;
    const message = `this never wins: whatever meets it meets ${checker.source(compared[earlier]!)}, which comes first`;
    checker.warn("constantCondition", condition, message, "put the strictest threshold first");
  }
}
