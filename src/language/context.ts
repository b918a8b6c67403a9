import type { Limits } from "../runtime/limits.js";
import type { WarningListener } from "../runtime/warnings.js";
import type { Value } from "../values/value.js";
import type { StoreSettings } from "./stores.js";

/**
 * One vendor's version of the language: a table of names over the shared implementations. To the compiler `Declared` is
 * a `Declaration`; a function can only ask whether another exists.
 */
export interface Dialect<Declared = unknown> {
  readonly name: string;
  readonly commentMarks: readonly string[];
  /** Whether a statement may follow a call on the same line, with nothing between them. */
  readonly allowsAdjacentCalls?: boolean;
  readonly isTrue: (value: Value) => boolean;
  /** Loads no more than it must, where `functions` loads all. */
  find(name: string): Declared | undefined;
  /** As `find`, but it never loads all, so it suits words that may be no function. */
  findLikely(name: string): Declared | undefined;
  readonly functions: ReadonlyMap<string, Declared>;
  readonly constants: ReadonlyMap<string, Value>;
  /** Why a function cannot be called here. */
  explainMissing(name: string): MissingFunction;
  /** Advice that names the functions of SLS, with this dialect's in their place; undefined where it lacks one. */
  readonly respell: (advice: string) => string | undefined;
}

export interface MissingFunction {
  readonly message: string;
  readonly hint: string | undefined;
  /** The name of the function that is most likely meant. */
  readonly meant?: string;
}

/** What a function may know of the program that it is part of. */
export interface Context<Declared = unknown> {
  readonly dialect: Dialect<Declared>;
  /** The job parameters, which `${name}` and `res_local` read. */
  readonly params: ReadonlyMap<string, string>;
  /** The IANA name of the zone that acts as Python's local one. */
  readonly timezone: string;
  /** Milliseconds since 1970. Tests of rules fix it. */
  readonly now: () => number;
  /** For `withLimits` around work on values that happens outside a batch. */
  readonly limits: Limits;
  readonly stores: StoreSettings;
  /** No function may reach a file or a store. */
  readonly isOffline: boolean;
  /** Of the resources, only local files are loaded. */
  readonly loadsFilesOnly: boolean;
  /** Whether a record that fails goes on, as it came. */
  readonly passesFailures: boolean;
  /** Set while an argument is converted that the rule does not spell out, but computes. */
  readonly isComputed?: true;
  /** Tells the user of a doubt about the data. A message that has been given before is not repeated. */
  readonly warn: WarningListener;
  /** Registers what `close()` of the program must release. */
  readonly onClose: (release: () => void | Promise<void>) => void;
}
