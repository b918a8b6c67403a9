// What a log may say of errors and verdicts. Their own words can quote a record, a password or the next hop.
import { constants } from "node:os";
import { CompileError, type Diagnostic } from "../language/diagnostics.js";
import type { Verdict } from "../transport/transport.js";
import { hasCode, UnavailableError } from "../runtime/errors.js";
import { ConfigError } from "../config/mistakes.js";
import type { Facts } from "./log.js";
import { WorkerLost } from "../workers/faults.js";

const MOST_MISTAKES = 20;

const CONNECTION_CODES = new Set([
  ...Object.keys(constants.errno),
  "ENOTFOUND",
  "EAI_AGAIN",
  "CERT_HAS_EXPIRED",
  "DEPTH_ZERO_SELF_SIGNED_CERT",
  "ERR_TLS_CERT_ALTNAME_INVALID",
  "UNABLE_TO_VERIFY_LEAF_SIGNATURE",
]);

/** A listener or the admin server cannot have its address. */
export class ListenError extends Error {
  override readonly name = "ListenError";
}

export function describeFailure(error: unknown): Facts {
  if (error instanceof CompileError) {
    return {
      error: "the rules do not compile; loglathe check explains why",
      mistakes: describeDiagnostics(error.diagnostics),
    };
  }
  if (error instanceof ConfigError) {
    const mistakes = error.mistakes.slice(0, MOST_MISTAKES).map(({ line, message }) => ({ line, message }));
    return { error: "the configuration has mistakes", file: error.file, mistakes };
  }
  if (!(error instanceof Error)) return { error: typeof error };
  const isOurs = hasCode(error, "file", "unavailable") || error instanceof ListenError || error instanceof WorkerLost;
  if (isOurs) return { error: error.message };
  const frames = error.stack?.split("\n").slice(error.message.split("\n").length);
  return {
    error: error.name,
    code: (error as NodeJS.ErrnoException).code,
    stack: frames?.map((frame) => frame.trim()),
  };
}

export function describeDiagnostics(diagnostics: readonly Diagnostic[]): Facts[] {
  return diagnostics.slice(0, MOST_MISTAKES).map(({ code, line, column }) => ({ code, line, column }));
}

export function describeVerdict(verdict: Exclude<Verdict, { kind: "taken" }>): Facts {
  if (verdict.kind === "partial") return { rejected: verdict.rejected };
  const { cause, reason } = verdict;
  if (cause !== "next_hop" && cause !== "not_ready") return { cause, reason };
  const [, answer] = /^the next hop answered (HTTP \d+|[A-Z_]+)/.exec(reason) ?? [];
  return { cause, answer, code: reason.match(/[A-Z_]{5,}/g)?.findLast((word) => CONNECTION_CODES.has(word)) };
}
