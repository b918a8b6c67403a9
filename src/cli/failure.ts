import { OptionError } from "../engine/options.js";
import { CompileError } from "../language/diagnostics.js";
import { ConfigError } from "../config/mistakes.js";
import { hasCode, messageOf } from "../runtime/errors.js";
import { tell, warn } from "./print.js";

export const EXIT = { done: 0, fault: 1, usage: 2 } as const;

/** Tells the user what went wrong, and gives the exit status for it. */
export function reportFailure(error: unknown): number {
  if (error instanceof CompileError || error instanceof ConfigError) tell(error.message);
  else warn(messageOf(error));
  return hasCode(error, "usage") || error instanceof OptionError ? EXIT.usage : EXIT.fault;
}
