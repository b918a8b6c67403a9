import { hasCode, messageOf } from "../../runtime/errors.js";
import type { Refusal, RefusalCause, RetryCause, Verdict } from "../transport.js";

export const TAKEN: Verdict = { kind: "taken" };

export function later(cause: RetryCause, reason: string): Refusal {
  return { kind: "later", cause, reason };
}

export function never(cause: RefusalCause, reason: string): Refusal {
  return { kind: "never", cause, reason };
}

export const UNAUTHENTICATED = later("unauthenticated", "the token is missing or wrong");

export const ABANDONED = later("abandoned", "the shipper gave the request up before it was answered");

/** Carries a verdict out of the reading of a request. */
export class Refused extends Error {
  override readonly name = "Refused";

  constructor(readonly verdict: Refusal) {
    super(verdict.reason);
  }
}

export function isRefusal(verdict: Verdict): verdict is Refusal {
  return verdict.kind === "later" || verdict.kind === "never";
}

/** Only what is surely the request's own fault is refused for good. */
export function verdictOnError(error: unknown): Refusal {
  if (error instanceof Refused) return error.verdict;
  if (hasCode(error, "malformed")) return never("malformed", error.message);
  if (hasCode(error, "limit")) return never("too_large", error.message);
  return later("not_ready", messageOf(error));
}

/** The verdict on a request that went on in several parts, none of which has to be sent again. */
export function combine(one: Verdict, other: Verdict): Verdict {
  if (one.kind === "partial" && other.kind === "partial") return { ...one, rejected: one.rejected + other.rejected };
  return one.kind === "taken" || other.kind === "never" ? other : one;
}
