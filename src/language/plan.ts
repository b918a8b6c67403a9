import type { Span } from "./diagnostics.js";
import type { Cell } from "./cells.js";
import type { Explain } from "./reasons.js";

/** What a program does, between its syntax tree and its JavaScript. Names, arity and constants are settled. */

/** Where an error is reported, and what it is called there: `ct_int`, `ct_int(base)`. */
export interface Site {
  readonly span: Span;
  readonly label: string;
  /** Even on constants, the call is made only under a time limit. */
  readonly needsTimeLimit?: boolean;
}

export type Expr =
  | { readonly kind: "constant"; readonly value: unknown }
  /** Constant between two refreshes of a resource. */
  | { readonly kind: "cell"; readonly cell: Cell }
  | { readonly kind: "record" }
  | {
      readonly kind: "call";
      readonly callee: Expr;
      readonly args: readonly Expr[];
      readonly site: Site;
      /** Gives the same text as a `Span`, and makes no string. */
      readonly asSpan?: Expr;
      /** Where it gives the text of a field, as `v` does, the names that it tries. */
      readonly fields?: PlannedArgument;
      readonly explanation?: Explanation;
    }
  | { readonly kind: "array"; readonly items: readonly Expr[] }
  | { readonly kind: "object"; readonly names: readonly string[]; readonly items: readonly Expr[] }
  /** Evaluates only the side that the boolean `condition` picks. */
  | { readonly kind: "choice"; readonly condition: Expr; readonly whenTrue: Expr; readonly whenFalse: Expr }
  /** The first item that is not `skipped`, else `skipped`; the items after it are not evaluated. */
  | { readonly kind: "first"; readonly skipped: null | boolean; readonly items: readonly Expr[] };

export type CallExpr = Extract<Expr, { kind: "call" }>;

export type PlannedArgument = Expr | readonly PlannedArgument[];

/** How to explain a call. Nothing of it is computed unless the program is being explained. */
export interface Explanation {
  readonly args: Readonly<Record<string, PlannedArgument>>;
  readonly preparer: () => (args: Record<string, unknown>) => Explain;
}

export type Step =
  | { readonly kind: "sequence"; readonly steps: readonly Step[] }
  /** Runs the step of the first arm whose condition holds. */
  | { readonly kind: "branch"; readonly arms: readonly (readonly [Expr, Step])[]; readonly otherwise: Step }
  | { readonly kind: "drop" }
  /** `call` changes the record. One that `isGuard`, and is a statement, also runs over a record that has failed. */
  | { readonly kind: "effect"; readonly call: Expr; readonly isGuard?: true }
  /** `call` gives a record to send out; this one goes on. */
  | { readonly kind: "emit"; readonly call: Expr }
  /** `call` gives the records that go on in place of this one. */
  | { readonly kind: "split"; readonly call: Expr }
  /** `call` gives a promise where the record has to wait for a remote answer. */
  | { readonly kind: "await"; readonly call: Expr };

export const RECORD: Expr = { kind: "record" };
export const DROP: Step = { kind: "drop" };
export const NOTHING: Step = sequence([]);

/** The steps that are written without brackets. */
export const NAMED_STEPS: ReadonlyMap<string, Step> = new Map([
  ["DROP", DROP],
  ["KEEP", NOTHING],
]);

export function constant(value: unknown): Expr {
  return { kind: "constant", value };
}

export function sequence(steps: readonly Step[]): Step {
  return { kind: "sequence", steps };
}

export function branch(arms: readonly (readonly [Expr, Step])[], otherwise = NOTHING): Step {
  return { kind: "branch", arms, otherwise };
}

export function choice(condition: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  if (condition.kind === "constant") return condition.value ? whenTrue : whenFalse;
  return { kind: "choice", condition, whenTrue, whenFalse };
}

/** `and` skips `true`, `or` skips `false`, `op_coalesce` skips `None`. */
export function firstOtherThan(skipped: null | boolean, items: readonly Expr[]): Expr {
  const open = items.filter((item) => item.kind !== "constant" || item.value !== skipped);
  const [first = constant(skipped)] = open;
  return first.kind === "constant" || open.length === 1 ? first : { kind: "first", skipped, items: open };
}

export function operandsOf(expr: Expr): readonly Expr[] {
  if (expr.kind === "call") return [expr.callee, ...expr.args];
  if (expr.kind === "choice") return [expr.condition, expr.whenTrue, expr.whenFalse];
  return "items" in expr ? expr.items : [];
}
