import type { Value } from "../values/value.js";
import type { Argument, CheckedCall, Checker } from "./checks/behaviour.js";
import type { Context } from "./context.js";
import type { Step } from "./plan.js";

/** What a function takes. Its argument is converted at compile time where it is constant, else for each record. */
export interface Parameter<T> {
  /** As the reference shows it. */
  readonly type: string;
  /** Throws a `RuleError` for a value that does not fit; the compiler adds the function's and parameter's names. */
  readonly convert: (value: Value, context: Context) => T;
  /** A constant that does not fit is a compile error, as for a pattern or a mode; else it fails each record. */
  readonly isChecked?: boolean;
  /** A credential, which diagnostics do not show. */
  readonly isSecret?: boolean;
  /** A small program, such as a pattern, that can take any time on a short text. */
  readonly needsTimeLimit?: boolean;
  /** Where the argument is a plain `v()`, `convert` gets the field's text as a `Span`. */
  readonly takesSpan?: boolean;
  /** The words that an editor offers for it, alone or as the items of a list. */
  readonly choices?: readonly string[];
  readonly default?: Value;
  /** A second keyword for it, where a vendor's manuals disagree. */
  readonly otherName?: string;
  readonly isPerRecord?: boolean;
  /** Warns of the mistakes that an argument of this type can have, in whichever function. */
  check?(this: void, argument: Argument, checker: Checker, call?: CheckedCall): void;
}

/** Takes the remaining positional arguments, in groups of `members`. What is declared after it must be named. */
export interface Repeated<T> {
  readonly members: readonly (readonly [name: string, parameter: Parameter<unknown>])[];
  readonly isRequired: boolean;
  readonly isPerRecord?: boolean;
  /** Carries the type alone. */
  readonly item?: T;
}

/** In the order of the signature. */
export type Parameters = Readonly<Record<string, Parameter<unknown> | Repeated<unknown>>>;

type Converted<P> = P extends Parameter<infer T> ? T : P extends Repeated<infer T> ? readonly T[] : never;
type PerRecord = { readonly isPerRecord: true };

export type Arguments<P> = { readonly [Name in keyof P]: Converted<P[Name]> };
/** What `prepare` gets. */
export type Settings<P> = {
  readonly [Name in keyof P as P[Name] extends PerRecord ? never : Name]: Converted<P[Name]>;
};
/** What the function that `prepare` returns gets. */
export type Inputs<P> = { readonly [Name in keyof P as P[Name] extends PerRecord ? Name : never]: Converted<P[Name]> };

type CheckedItem<T> = [T] extends [readonly [infer A, infer B]] ? readonly [Argument<A>, Argument<B>] : Argument<T>;
type Checked<P> =
  P extends Parameter<infer T> ? Argument<T> : P extends Repeated<infer T> ? readonly CheckedItem<T>[] : never;
export type CheckedArguments<P> = { readonly [Name in keyof P]: Checked<P[Name]> };

/** An operation as an argument. Only a macro can take one. */
export const step: Parameter<Step> = {
  type: "operation",
  convert: () => {
    throw new TypeError("an operation is not a value");
  },
};

/** With the default `null` the function gets null for `None`, given or not. */
export function optional<T>(parameter: Parameter<T>, fallback: null): Parameter<T | null>;
export function optional<T>(parameter: Parameter<T>, fallback: NonNullable<Value>): Parameter<T>;
export function optional<T>(parameter: Parameter<T>, fallback: Value): Parameter<T | null> {
  return { ...(fallback === null ? orNone(parameter) : parameter), default: fallback };
}

export function orNone<T>(parameter: Parameter<T>): Parameter<T | null> {
  const { convert } = parameter;
  return { ...parameter, convert: (value, context) => (value === null ? null : convert(value, context)) };
}

/** An optional parameter for which `""`, like `None`, means that it is not given. */
export function unlessEmpty<T>(parameter: Parameter<T>, fallback: "" | null = ""): Parameter<T | null> {
  return {
    ...parameter,
    default: fallback,
    convert: (value, context) => (value === "" || value === null ? null : parameter.convert(value, context)),
  };
}

/** In a function with `prepare`: what usually differs from record to record, and so is no part of the preparation. */
export function perRecord<P extends Parameter<unknown> | Repeated<unknown>>(parameter: P): P & PerRecord {
  return { ...parameter, isPerRecord: true };
}

/** `*values`: any number of arguments. */
export function rest<T>(parameter: Parameter<T>): Repeated<T> {
  return { members: [["", parameter]], isRequired: false };
}

/** `name, *more`: one argument at least. */
export function oneOrMore<T>(name: string, parameter: Parameter<T>): Repeated<T> {
  return { members: [[name, parameter]], isRequired: true };
}

/** `first, second, *more_pairs`: one pair at least. */
export function pairs<A, B>(first: [string, Parameter<A>], second: [string, Parameter<B>]): Repeated<readonly [A, B]> {
  return { members: [first, second], isRequired: true };
}

export function isRepeated(parameter: Parameters[string]): parameter is Repeated<unknown> {
  return "members" in parameter;
}
