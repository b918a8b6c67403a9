// What a backend's answer over HTTP means, where it is no success.
import type { IncomingHttpHeaders } from "node:http";
import { later, never } from "../../transport/delivery/verdicts.js";
import { readStatus } from "../../transport/grpc/status-details.js";
import type { Refusal } from "../../transport/transport.js";

/** What OTLP says to retry, and besides a failed authentication and a time-out. */
const PASSING_STATUSES = new Set([401, 403, 407, 408, 429, 502, 503, 504]);
const CONTENT_TOO_LARGE = 413;
/** A proxy's page of errors can be of any length. */
const MOST_READ_BYTES = 64 * 1024;

export function refusalOf(status: number, headers: IncomingHttpHeaders, body: Buffer): Refusal {
  const words = wordsOf(headers["content-type"] ?? "", body.subarray(0, MOST_READ_BYTES));
  const reason = `the next hop answered HTTP ${status}${words && `: ${words}`}`;
  if (status >= 400 && !PASSING_STATUSES.has(status)) {
    return { ...never("next_hop", reason), mayBeTooLarge: status === CONTENT_TOO_LARGE };
  }
  return { ...later("next_hop", reason), retryAfterMilliseconds: delayOf(headers["retry-after"] ?? "") };
}

/** OTLP asks for a `google.rpc.Status`, but backends and their proxies also answer with text, or JSON of their own. */
function wordsOf(contentType: string, body: Buffer): string {
  const message = /protobuf/i.test(contentType) ? readStatus(body)?.message : messageInJson(body);
  return (message ?? String(body)).replace(/[\s\p{Cc}]+/gu, " ").trim();
}

function messageInJson(body: Buffer): string | undefined {
  try {
    const { message } = JSON.parse(String(body)) as { message?: unknown };
    return typeof message === "string" ? message : undefined;
  } catch {
    return undefined;
  }
}

/** `Retry-After` holds seconds or a date. Some backends give the seconds a fraction. */
function delayOf(retryAfter: string): number | undefined {
  if (/^\d{1,9}(\.\d+)?$/.test(retryAfter)) return Math.ceil(Number(retryAfter) * 1000);
  const date = retryAfter.endsWith(" GMT") ? Date.parse(retryAfter) : NaN;
  return Number.isNaN(date) ? undefined : Math.max(0, date - Date.now());
}
