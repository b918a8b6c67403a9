// What a log may say of errors and verdicts. Their own words can quote a record, a password or the next hop.
import { constants } from "node:os";
import { CompileError, type Diagnostic } from "../language/diagnostics.js";
import { SUMMARIES } from "../language/problems.js";
import { NEXT_HOP_CLOSED } from "../transport/delivery/verdicts.js";
import type { Verdict } from "../transport/transport.js";
import { hasCode, type LoglatheError, stackOf } from "../runtime/errors.js";
import { ConfigError } from "../config/mistakes.js";
import type { Facts } from "./log.js";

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
  if (hasCode(error, "worker")) return { error: error.message, worker: error.cause };
  if (isQuotable(error)) return { error: error.message };
  return { error: error.name, code: (error as NodeJS.ErrnoException).code, stack: stackOf(error) };
}

/** Whether an error's message is sure to hold nothing of a record or of the rules. */
export function isQuotable(error: unknown): error is LoglatheError {
  return hasCode(
    error,
    "file",
    "unavailable",
    "store",
    "memory",
    "platform",
    "listen",
    "worker",
    "limit",
    "malformed",
    "abandoned",
  );
}

export function describeDiagnostics(diagnostics: readonly Diagnostic[]): Facts[] {
  return diagnostics
    .slice(0, MOST_MISTAKES)
    .map(({ code, line, column }) => ({ code, meaning: SUMMARIES.get(code), line, column }));
}

export function describeVerdict(verdict: Exclude<Verdict, { kind: "taken" }>): Facts {
  if (verdict.kind === "partial") return { rejected: verdict.rejected };
  const { cause, reason } = verdict;
  if (cause !== "next_hop" || verdict === NEXT_HOP_CLOSED) return { cause, reason };
  const [, answer] = /^the next hop answered (HTTP \d+|[A-Z_]+)/.exec(reason) ?? [];
  if (/: nothing within \d+ ms$/.test(reason)) return { cause, answer: "none within next_hop.timeout" };
  return { cause, answer, code: reason.match(/[A-Z_]{5,}/g)?.findLast((word) => CONNECTION_CODES.has(word)) };
}
