import { createRequire } from "node:module";
import { LoglatheError, messageOf, RuleError } from "../runtime/errors.js";
import { lazyPackage } from "../runtime/lazy.js";

/** Something outside that holds data. */
export interface Store {
  /** As logs and metrics show it. */
  readonly name: string;
  /** What no message may show. */
  readonly secrets?: readonly (string | null | undefined)[];
}

/** The store answered, and said no, or gave what the rules cannot use. Asking again at once would not help. */
export class StoreError extends LoglatheError {
  override readonly name = "StoreError";

  constructor(message: string, options?: ErrorOptions) {
    super("store", message, options);
  }
}

export function isLasting(error: unknown): boolean {
  return error instanceof StoreError || error instanceof RuleError;
}

/** The one way in which a client's error becomes text. Servers do quote what they were sent. */
export function describeFailure({ name, secrets = [] }: Store, error: unknown): string {
  // Node reports the failure of each of a host's addresses, under an empty message.
  let message = messageOf(error instanceof AggregateError ? (error.errors as unknown[])[0] : error);
  if (error instanceof RuleError && error.hint) message += `; ${error.hint}`;
  const longestFirst = secrets.filter((secret) => secret) as string[];
  for (const secret of longestFirst.sort((one, other) => other.length - one.length)) {
    message = message.replaceAll(secret, "***");
  }
  return `${name}: ${message}`;
}

/** An optional peer dependency. That it is missing is told now, at compile time; it is loaded when first used. */
export function peerPackage<T>(name: string): () => T {
  try {
    createRequire(import.meta.url).resolve(name);
  } catch {
    throw new RuleError(`the package ${name} is not installed`, `run \`npm install ${name}\` beside loglathe`);
  }
  return lazyPackage<T>(name);
}
