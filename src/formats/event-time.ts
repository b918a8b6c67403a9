import type { Envelope, EnvelopeChanges } from "../record/envelope.js";
import { excerpt, RuleError } from "../runtime/errors.js";

export const TIME = "__time__";

const UNIX_TIME = /^(\d{1,16})(?:\.(\d*))?$/;

export interface EventTime {
  readonly seconds: number;
  readonly nanoseconds: number;
}

/** Unix seconds, with or without a fraction. `latest` is the last second that the protocol can carry. */
export function parseEventTime(text: string, latest: number): EventTime {
  const [, whole, fraction = ""] = UNIX_TIME.exec(text) ?? [];
  if (whole === undefined || Number(whole) > latest) {
    throw new RuleError(`${TIME} must be Unix seconds from 0 to ${latest}, not ${excerpt(text)}`);
  }
  return { seconds: Number(whole), nanoseconds: Number(fraction.slice(0, 9).padEnd(9, "0")) };
}

/**
 * The time that rules gave a record; null where they dropped it. Undefined where they left it, or wrote the second
 * that it had: it then keeps its nanoseconds.
 */
export function changedTime(
  envelope: Envelope,
  changes: EnvelopeChanges | undefined,
  latest: number,
): EventTime | null | undefined {
  const text = changes?.get(TIME);
  if (text === undefined || text === null) return text;
  return text === envelope.read(TIME) ? undefined : parseEventTime(text, latest);
}
