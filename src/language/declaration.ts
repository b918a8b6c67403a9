import type { Value } from "../values/value.js";
import type { Behaviour } from "./checks/behaviour.js";
import type { Context } from "./context.js";
import type { ConstantFolder } from "./folding.js";
import type { CheckedArguments, Parameters } from "./parameter.js";
import type { Expr, Site, Step } from "./plan.js";
import type { StoreOptions } from "./stores.js";
import type { Call } from "./syntax/tree.js";

export type Json = null | boolean | number | string | readonly Json[] | JsonObject;
export type JsonObject = { readonly [name: string]: Json };

/** Shown in the reference, and run by a test. */
export interface Example {
  /** An expression, or for an operation a whole program. */
  readonly code: string;
  readonly record?: JsonObject;
  readonly params?: Readonly<Record<string, string>>;
  readonly stores?: StoreOptions;
  /**
   * For an expression, the text that a field would get: null for `None`, a pattern where it varies. For an operation,
   * the record or records, with a route as `__output__`. Left out where the example needs an outside store.
   */
  readonly gives?: string | null | RegExp | JsonObject | readonly JsonObject[];
}

/** All that is said of a function, beside what it does. */
export interface Signature<P extends Parameters = Parameters> extends Behaviour<CheckedArguments<NoInfer<P>>> {
  readonly name: string;
  /** One line. */
  readonly summary: string;
  /** What a user needs to know beyond the summary and the examples. */
  readonly details?: string;
  /** loglathe's own, which no vendor has. Declared in a family of SLS, it works in every dialect. */
  readonly isExtension?: boolean;
  readonly params: P;
  readonly examples: readonly [Example, ...Example[]];
}

/** A converted argument. A repeated parameter has a list of them, or of pairs of them. */
export type Bound = Expr | Step | null | readonly Bound[];

/** One call of a function, as the compiler hands it to the declaration. */
export interface Invocation {
  readonly args: Readonly<Record<string, Bound>>;
  /** As it is written, for a function whose arguments mean something else when they are named. */
  readonly call: Call;
  readonly site: Site;
  readonly folder: ConstantFolder;
  readonly context: Context;
}

/** How a function that is another under a new signature hands its arguments on. */
export interface AliasOf {
  readonly target: Declaration;
  /** For each parameter of the target that it has, its own name for it. */
  readonly ownNames: ReadonlyMap<string, string>;
  readonly fixed: Readonly<Record<string, Value | undefined>>;
}

export type Declaration<P extends Parameters = Parameters> = Signature<P> & {
  readonly aliasOf?: AliasOf;
  readonly isResource?: boolean;
} & (
    | { readonly kind: "expression"; readonly lower: (invocation: Invocation) => Expr }
    | { readonly kind: "operation"; readonly lower: (invocation: Invocation) => Step }
  );

/** A family is a chapter of the reference. */
export interface Family {
  readonly name: string;
  readonly functions: readonly Declaration[];
}
