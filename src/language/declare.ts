import type { LogRecord } from "../record/record.js";
import { withoutSpan } from "../values/span.js";
import type { Value } from "../values/value.js";
import type { Resource } from "./cells.js";
import type { Context } from "./context.js";
import type { Bound, Declaration, Invocation, Signature } from "./declaration.js";
import { INVALID } from "./folding.js";
import type { Parts, TakeAnswer } from "./generation.js";
import {
  type Arguments,
  type Inputs,
  isRepeated,
  type Parameter,
  type Parameters,
  type Repeated,
  type Settings,
} from "./parameter.js";
import { constant, DROP, type Expr, type PlannedArgument, RECORD, sequence, type Step } from "./plan.js";
import type { Explain, Reason } from "./reasons.js";

/**
 * The ways to declare a function. Each takes `run`, which gets all arguments, or `prepare`, which gets those that are
 * not `perRecord` and returns the function to run. `prepare` is called at compile time where its arguments are constant,
 * when a resource among them changes, and otherwise whenever they differ from the last record's.
 * No function may change its arguments: a constant is shared by all records.
 */

type Computation<P extends Parameters> = Signature<P> & {
  /** Gives different results for the same arguments, as a clock does, and so is never computed ahead. */
  readonly isVolatile?: boolean;
  /** Where it is given a `Span`, it may give one. That becomes a string unless its taker too `takesSpan`. */
  readonly givesSpan?: boolean;
} & Remarked<P> &
  (
    | { readonly run: (args: Arguments<P>, context: Context) => Value }
    | { readonly prepare: (settings: Settings<P>, context: Context) => (inputs: Inputs<P>) => Value }
  );

interface Remarked<P extends Parameters> {
  /** For `--explain`: what a writer may not expect of these arguments. */
  readonly remarks?: (args: Arguments<NoInfer<P>>, context: Context) => readonly Reason[];
}

interface Explained<Args> {
  /** For `--explain`: why a condition comes out as it does, or why an extraction writes nothing. */
  readonly explain?: (args: Args, context: Context) => Explain;
}

type OnRecord<P extends Parameters, Result> = Signature<P> &
  Explained<Settings<NoInfer<P>>> &
  (
    | { readonly run: (record: LogRecord, args: Arguments<P>, context: Context) => Result }
    | {
        readonly prepare: (
          settings: Settings<P>,
          context: Context,
          isComputed: (name: keyof P) => boolean,
        ) => (record: LogRecord, inputs: Inputs<P>) => Result;
      }
  );

const READS_ANY = () => ({ reads: "any" }) as const;

/** Computes a value from its arguments alone. */
export function expression<P extends Parameters>(spec: Computation<P>): Declaration<P> {
  const lower = (invocation: Invocation): Expr => {
    const { callee, args } = implement(spec, invocation);
    const needsTimeLimit = Object.values(spec.params).some(
      (parameter) => !isRepeated(parameter) && parameter.needsTimeLimit,
    );
    const site = { ...invocation.site, needsTimeLimit };
    const plain: Expr = spec.isVolatile
      ? { kind: "call", callee, args, site }
      : invocation.folder.call(callee, args, site);
    const call = remarked<P>(plain, spec, invocation);
    if (!spec.givesSpan || call.kind !== "call") return call;
    return { kind: "call", callee: constant(withoutSpan), args: [call], site, asSpan: call };
  };
  return { ...signature(spec), kind: "expression", lower };
}

/** Computes a value from the record. */
export function reader<P extends Parameters>(spec: OnRecord<P, Value>): Declaration<P> {
  const effects = spec.effects ?? READS_ANY;
  return { ...signature(spec), effects, kind: "expression", lower: (invocation) => callOnRecord(spec, invocation) };
}

/** Changes the record. */
export function operation<P extends Parameters>(spec: OnRecord<P, void>): Declaration<P> {
  return operationOf(spec, (call) => ({ kind: "effect", call }));
}

/** Changes the record. As a statement it also runs over a record that has failed, which then has its `error`. */
export function guard<P extends Parameters>(spec: OnRecord<P, void>): Declaration<P> {
  return operationOf(spec, (call) => ({ kind: "effect", call, isGuard: true }));
}

/** Gives the records that go on in place of this one: `record.copy()` makes a part. */
export function splitter<P extends Parameters>(spec: OnRecord<P, Parts>): Declaration<P> {
  return operationOf(spec, (call) => ({ kind: "split", call }));
}

/** Gives a record to send out at once. Unless it `continues`, nothing more runs on this one. */
export function emitter<P extends Parameters>(spec: OnRecord<P, LogRecord> & { continues: boolean }): Declaration<P> {
  const toStep = (call: Expr) => sequence([{ kind: "emit", call }, ...(spec.continues ? [] : [DROP])]);
  return { ...operationOf(spec, toStep), effects: spec.effects ?? READS_ANY };
}

/**
 * Changes the record at once, or gives a promise, which never rejects, of the function that does. Every record of the
 * batch runs until it waits before any promise is awaited, so a microtask can send the batch's keys together.
 * Where that function throws, the record fails; with an `UnavailableError`, the batch. The arguments of `connect` must
 * be constant.
 */
export function lookup<P extends Parameters>(
  spec: Signature<P> &
    Explained<Arguments<NoInfer<P>>> & {
      readonly connect: (
        settings: Settings<P>,
        context: Context,
      ) => (record: LogRecord, inputs: Inputs<P>) => Promise<TakeAnswer> | undefined;
    },
): Declaration<P> {
  const lower = (invocation: Invocation): Step => {
    const isInput = (name: string) => spec.params[name]!.isPerRecord === true;
    const callee = openExternal(spec.connect, invocation, (name) => !isInput(name));
    const call = invocation.folder.call(callee, [RECORD, argumentObject(invocation, isInput)], invocation.site);
    return { kind: "await", call: explained(call, spec, invocation, () => true) };
  };
  return { ...signature(spec), kind: "operation", lower };
}

/** Outside data. Its arguments must be constant, so no record can choose a host, a path or a query. */
export function resource<P extends Parameters>(
  spec: Signature<P> & {
    readonly open: (args: Arguments<P>, context: Context) => Resource;
    readonly isLocalFile?: boolean;
  },
): Declaration<P> {
  return {
    ...signature(spec),
    isResource: true,
    kind: "expression",
    lower: (invocation) => followResource(spec.open, invocation, spec.isLocalFile),
  };
}

export function followResource(
  open: (args: never, context: Context) => Resource,
  invocation: Invocation,
  isLocalFile = false,
): Expr {
  const opened = openExternal(open, invocation, () => true);
  if (opened.kind !== "constant") return INVALID;
  const resource = opened.value as Resource;
  const isSkipped = invocation.context.loadsFilesOnly && !isLocalFile;
  const followed = isSkipped ? { start: () => Promise.resolve(), close: () => resource.close() } : resource;
  return { kind: "cell", cell: invocation.folder.cells.follow(followed) };
}

/** Calls `open` now, with the arguments that say where to reach. Gives a constant, or else reports why not. */
function openExternal(open: Prepare, invocation: Invocation, includes: (name: string) => boolean): Expr {
  const { args, folder, site, context } = invocation;
  if (context.isOffline) {
    folder.diagnostics.report(
      "offline",
      site.span,
      `${site.label} reaches a file or a store, which is turned off here`,
    );
    return INVALID;
  }
  const settings = folder.evaluateNow(argumentObject(invocation, includes));
  if (settings.kind === "constant" || settings === INVALID) {
    return folder.check(constant(open), [settings, constant(context)], site);
  }
  const varying = Object.keys(args).filter((name) => includes(name) && (args[name] as Expr).kind !== "constant");
  const hint = 'a record must not choose a host, a path or a query; use a literal, "${name}" or res_local';
  folder.diagnostics.report("badConstant", site.span, `${site.label}: ${varying.join(" and ")} must be constant`, hint);
  return INVALID;
}

type Unevaluated<T> = [NonNullable<T>] extends [Step] ? T : Expr;
type UnevaluatedItem<T> = [T] extends [readonly [infer A, infer B]]
  ? readonly [Unevaluated<A>, Unevaluated<B>]
  : Unevaluated<T>;
type UnevaluatedArguments<P> = {
  readonly [Name in keyof P]: P[Name] extends Parameter<infer T>
    ? Unevaluated<T>
    : P[Name] extends Repeated<infer T>
      ? readonly UnevaluatedItem<T>[]
      : never;
};
type Macro<P extends Parameters, Result> = Signature<P> & {
  readonly expand: (args: UnevaluatedArguments<P>, invocation: Invocation) => Result;
};

/** Decides which of its arguments are evaluated, as `op_if` does. */
export function expressionMacro<P extends Parameters>(spec: Macro<P, Expr> & Remarked<P>): Declaration<P> {
  const lower = (invocation: Invocation) => remarked<P>(expand(spec, invocation), spec, invocation);
  return { ...signature(spec), kind: "expression", lower };
}

/** Decides which operations run, as `e_if` does. */
export function operationMacro<P extends Parameters>(spec: Macro<P, Step>): Declaration<P> {
  return { ...signature(spec), kind: "operation", lower: (invocation) => expand(spec, invocation) };
}

function expand<P extends Parameters, Result>(spec: Macro<P, Result>, invocation: Invocation): Result {
  return spec.expand(invocation.args as UnevaluatedArguments<P>, invocation);
}

function signature<P extends Parameters>(spec: Signature<P>): Signature<P> {
  const { name, summary, details, isExtension, params, examples } = spec;
  const { returns, effects, tests, check, checkAsCondition, conceals, readsParams } = spec;
  return {
    name,
    summary,
    details,
    isExtension,
    params,
    examples,
    returns,
    effects,
    tests,
    check,
    checkAsCondition,
    conceals,
    readsParams,
  };
}

type Prepare = (settings: never, context: Context) => unknown;
type Implementation = Signature &
  Explained<never> &
  (
    | { readonly run: unknown }
    | { readonly prepare: (settings: never, context: Context, isComputed: (name: PropertyKey) => boolean) => unknown }
  );

function operationOf<P extends Parameters>(
  spec: Implementation & Signature<P>,
  toStep: (call: Expr) => Step,
): Declaration<P> {
  return { ...signature(spec), kind: "operation", lower: (invocation) => toStep(callOnRecord(spec, invocation)) };
}

function callOnRecord(spec: Implementation, invocation: Invocation): Expr {
  const { callee, args } = implement(spec, invocation);
  const plain = invocation.folder.call(callee, [RECORD, ...args], invocation.site);
  const call = explained(plain, spec, invocation, (name) => !spec.params[name]!.isPerRecord);
  if (call.kind !== "call" || spec.returns !== "field") return call;
  return { ...call, fields: invocation.args[Object.keys(spec.params)[0]!] as PlannedArgument };
}

function remarked<P extends Parameters>(call: Expr, { remarks }: Remarked<P>, invocation: Invocation): Expr {
  return remarks
    ? explained(call, { explain: (args, context) => () => remarks(args, context) }, invocation, () => true)
    : call;
}

function explained(
  call: Expr,
  { explain }: Explained<never>,
  invocation: Invocation,
  includes: (name: string) => boolean,
): Expr {
  if (!explain || call.kind !== "call") return call;
  const { context } = invocation;
  const args = Object.fromEntries(Object.entries(invocation.args).filter(([name]) => includes(name)));
  const preparer = () => rememberLast((given) => explain(given, context));
  return { ...call, explanation: { args: args as Record<string, PlannedArgument>, preparer } };
}

/** The function to call for each record, and what to call it with. */
function implement(spec: Implementation, invocation: Invocation): { callee: Expr; args: Expr[] } {
  const { folder, site, context } = invocation;
  if ("run" in spec)
    return { callee: constant(spec.run), args: [argumentObject(invocation, () => true), constant(context)] };
  const settings = argumentObject(invocation, (name) => !spec.params[name]!.isPerRecord);
  const inputs = argumentObject(invocation, (name) => spec.params[name]!.isPerRecord === true);
  const isComputed = (name: PropertyKey) => (invocation.args[name as string] as Expr).kind !== "constant";
  const prepareAnew = (given: never) => spec.prepare(given, context, isComputed);
  // A cell is prepared only when it changes, and remembering would keep the table of a failed refresh in memory.
  const prepare = settings.kind === "cell" ? prepareAnew : rememberLast(prepareAnew);
  return { callee: folder.check(constant(prepare), [settings], site), args: [inputs] };
}

function argumentObject({ args, folder }: Invocation, includes: (name: string) => boolean): Expr {
  const toExpr = (bound: Bound): Expr => (Array.isArray(bound) ? folder.array(bound.map(toExpr)) : (bound as Expr));
  const included = Object.entries(args).filter(([name]) => includes(name));
  return folder.object(included.map(([name, bound]) => [name, toExpr(bound)]));
}

function rememberLast<T>(prepare: (settings: never) => T): (settings: Record<string, unknown>) => T {
  let last: { settings: Record<string, unknown>; prepared: T } | undefined;
  return (settings) => {
    if (!last || !isSame(last.settings, settings)) last = { settings, prepared: prepare(settings as never) };
    return last.prepared;
  };
}

function isSame(one: Record<string, unknown>, other: Record<string, unknown>): boolean {
  for (const name in one) if (one[name] !== other[name]) return false;
  return true;
}
