import { createRequire } from "node:module";
import { hasCode, LoglatheError, messageOf, RuleError } from "../runtime/errors.js";
import { lazyPackage } from "../runtime/lazy.js";

/** The clients pass on only the words of Node's errors, and not their codes. */
const TLS_MISMATCH =
  /self.signed certificate|(first|issuer) certificate|match certificate|certificate (has expired|is not yet)|not support (SSL|secure) conn/i;
/** So much of a secret's start is no coincidence. */
const TELLING_CHARACTERS = 12;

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

/** Whether the same try would fail again until somebody changes the rules, the settings or the data. */
export function isLasting(error: unknown): boolean {
  return hasCode(error, "store", "value", "limit", "memory") || TLS_MISMATCH.test(messageOf(error));
}

/** The one way in which a client's error becomes text. Servers do quote what they were sent. */
export function describeFailure({ name, secrets = [] }: Store, error: unknown): string {
  let message = messageOf(error);
  if (error instanceof RuleError && error.hint) message += `; ${error.hint}`;
  const longestFirst = secrets.filter((secret) => secret) as string[];
  for (const secret of longestFirst.sort((one, other) => other.length - one.length)) message = conceal(secret, message);
  return `${name}: ${message}`;
}

/** Servers cut a long name or password short when they quote it, so its start counts as the secret too. */
function conceal(secret: string, message: string): string {
  const start = secret.slice(0, TELLING_CHARACTERS);
  let concealed = "";
  let copied = 0;
  for (let at = message.indexOf(start); at !== -1; at = message.indexOf(start, copied)) {
    concealed += `${message.slice(copied, at)}***`;
    copied = at;
    while (copied < message.length && message[copied] === secret[copied - at]) copied++;
  }
  return concealed + message.slice(copied);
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
