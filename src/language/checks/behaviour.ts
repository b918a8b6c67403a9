import type { Mode } from "../../record/mode.js";
import type { Value } from "../../values/value.js";
import type { Context } from "../context.js";
import type { Span } from "../diagnostics.js";
import type { Problem } from "../problems.js";

/**
 * What a declaration tells the checker. All of it may be left out: the checker then assumes that the function can give
 * anything, and that an operation can read and change any field, so it warns of nothing that depends on either.
 */
export interface Behaviour<Args> {
  /** What it gives, `None` aside. `field` is the text of the field that it reads. Arguments stand for their kinds. */
  readonly returns?: Kind | "field" | { of(args: Args): Kind | readonly Argument[] | undefined }["of"];
  /** What it does to the record's fields. */
  effects?(this: void, args: Args): Effects;
  /** What is known of a record for which it is true. */
  tests?(this: void, args: Args): Test | undefined;
  /** Warns of the mistakes that are particular to it. */
  check?(this: void, args: Args, checker: Checker, call: CheckedCall): void;
  /** Warns where it is used as a condition, though it only looks like one. */
  checkAsCondition?(this: void, condition: Argument, checker: Checker): void;
  /** It is used to hide a value, as a digest is. */
  readonly conceals?: boolean;
  /** It gives a parameter of the program, which can be a secret and can differ from one deployment to the next. */
  readonly readsParams?: boolean;
}

export type Kind = "text" | "number" | "bool" | "list" | "dict" | "bytes" | "time";

/** An argument, or a part of one, as far as it is known before any record has come. */
export interface Argument<T = unknown> {
  /** For an argument that is left out, that of the call. */
  readonly span: Span;
  readonly isGiven: boolean;
  readonly kind: Kind | undefined;
  /** Its value, where that depends on no record, resource or parameter. */
  readonly constant: Value | undefined;
  /** That value as the function gets it. */
  readonly converted: T | undefined;
  /** The text of a string literal, with each `${name}` still in it. A message may quote this. */
  readonly text: string | undefined;
  /** The name, where it is the plain read of a field. */
  readonly field: string | undefined;
  readonly call: CheckedCall | undefined;
  /** The items of a list, the keys and values of a dict, the sides of `and`, or the given arguments of a call. */
  readonly parts: readonly Argument[];
  readonly operator: "and" | "or" | "not" | undefined;
  readonly test: Test | undefined;
  /** The same argument, with a part of its converted value in the place of the whole. */
  map<U>(pick: (converted: T) => U | undefined): Argument<U>;
}

/** An argument, a list of them, or a list of pairs. */
export type Nested = Argument | readonly Nested[];

/** What the checker reads of a declaration. */
export interface Callee extends Behaviour<Readonly<Record<string, Nested>>> {
  readonly name: string;
  readonly kind: "expression" | "operation";
  readonly params: object;
  readonly isResource?: boolean;
}

/** What the checker reads of a `Parameter`. */
export interface CheckedParameter {
  readonly type: string;
  readonly convert: (value: Value, context: Context) => unknown;
  readonly isChecked?: boolean;
  readonly isSecret?: boolean;
  readonly default?: Value;
  check?(this: void, argument: Argument, checker: Checker, call?: CheckedCall): void;
}

export interface CheckedCall {
  readonly declaration: Callee;
  /** The declaration, or for an alias that of its target. `args` has the names of this one. */
  readonly behaviour: Callee;
  readonly effects: Effects | undefined;
  readonly span: Span;
  readonly args: Readonly<Record<string, Nested>>;
  /** Those that are written out, in the order of the signature. */
  readonly given: readonly {
    readonly parameter: CheckedParameter;
    readonly argument: Argument;
    readonly isRepeated: boolean;
  }[];
}

export type Name = string | { readonly name: string } | null;

/** Fields, by the arguments that name them. An argument that is not constant stands for `any`. */
export type Names = "any" | Argument<Name | readonly Name[]> | readonly Names[];

export interface Effects {
  readonly reads?: Names;
  /** Those that it may write. */
  readonly writes?: Names;
  /** Pairs of a name and the value that it gets. */
  readonly sets?: readonly (readonly [Argument<Name>, Argument])[];
  /** Of `writes` and `sets`. By default they overwrite. */
  readonly mode?: Argument<Mode>;
  /** With `any` it may remove fields, or parts of them, that the checker cannot name. */
  readonly removes?: Names;
  /** All others are removed. */
  readonly keeps?: Names;
  readonly renames?: readonly (readonly [Argument<Name>, Argument<Name>])[];
  /** Whether the names of `removes`, `keeps` and `renames` are regular expressions too. */
  readonly arePatterns?: Argument<boolean>;
  /** At the top level of a program it also runs over a record that has failed, and hides the fields that this accepts. */
  readonly guards?: (name: string) => boolean;
  /** It can make a field's name of any word of a text. */
  readonly namesFromWords?: boolean;
  /** It makes a name of the keys of a path, with this between them. */
  readonly joinsKeys?: Argument;
}

/** A condition on the fields. An undefined operand is one that the checker cannot follow. */
export type Test =
  | { readonly kind: "has"; readonly field: string }
  | { readonly kind: "equals"; readonly field: string; readonly text: string }
  | { readonly kind: "not" | "and" | "or"; readonly operands: readonly (Test | undefined)[] };

export interface Advice {
  /** By default, "write" and the replacement. */
  readonly hint?: string;
  /** The right spelling, which a quick fix puts in the place of what the warning is about. */
  readonly write?: string;
  /** What `write` replaces, where that is more. */
  readonly over?: { readonly span: Span };
}

/** What a check can ask, and where it reports. Advice names the functions of SLS, and is put into the dialect's. */
export interface Checker {
  readonly context: Context;
  warn(problem: Problem, about: { readonly span: Span }, message: string, advice: string | Advice): void;
  /** As the rule spells it, without credentials. */
  source(part: { readonly span: Span }): string;
  /** Whether the pattern is found in its source. */
  isSpelt(pattern: RegExp, argument: Argument): boolean;
  /** Whether it reads a field to which the rules have written a number, or which is named like one. */
  readsNumber(argument: Argument): boolean;
}
