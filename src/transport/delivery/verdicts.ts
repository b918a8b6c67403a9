import { hasCode, LoglatheError, messageOf } from "../../runtime/errors.js";
import type { LaterCause, NeverCause, Refusal, Verdict } from "../transport.js";

export const TAKEN: Verdict = { kind: "taken" };

export function later(cause: LaterCause, reason: string): Refusal {
  return { kind: "later", cause, reason };
}

export function never(cause: NeverCause, reason: string): Refusal {
  return { kind: "never", cause, reason };
}

export const UNAUTHENTICATED = later("unauthenticated", "the token is missing or wrong");

export const ABANDONED = later("abandoned", "the shipper gave the request up before it was answered");

export const NEXT_HOP_CLOSED = later("next_hop", "the next hop was replaced by a reload");

export function abandonedError(): LoglatheError {
  return new LoglatheError("abandoned", ABANDONED.reason);
}

export function isRefusal(verdict: Verdict): verdict is Refusal {
  return verdict.kind === "later" || verdict.kind === "never";
}

/** Only what is surely the request's own fault is refused for good. */
export function verdictOnError(error: unknown): Refusal {
  if (hasCode(error, "malformed")) return never("malformed", error.message);
  if (hasCode(error, "limit")) return never("too_large", error.message);
  if (hasCode(error, "busy", "unauthenticated", "abandoned")) return later(error.code as LaterCause, error.message);
  return later("not_ready", messageOf(error));
}

/** The verdict on a request that went on in several messages. The worse one counts, and then the longer delay. */
export function combine(one: Verdict, other: Verdict): Verdict {
  if (one.kind === "partial" && other.kind === "partial") return { ...one, rejected: one.rejected + other.rejected };
  if (one.kind === "later" && other.kind === "later")
    return (other.retryAfterMilliseconds ?? 0) > (one.retryAfterMilliseconds ?? 0) ? other : one;
  return SEVERITY[other.kind] > SEVERITY[one.kind] ? other : one;
}

const SEVERITY = { taken: 0, partial: 1, never: 2, later: 3 };
