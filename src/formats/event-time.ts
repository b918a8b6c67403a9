import type { WrittenTexts } from "../record/envelope.js";
import { TIME, TIME_NS_PART } from "../record/protocol-names.js";
import { acceptedText } from "../record/protocol-values.js";
import { excerpt, RuleError } from "../runtime/errors.js";

const UNIX_TIME = /^(\d{1,16})(?:\.(\d*))?$/;

export const TIME_NAMES: readonly string[] = [TIME, TIME_NS_PART];

export interface EventTime {
  readonly seconds: number;
  readonly nanoseconds: number;
}

/** An envelope that has an event time. */
export interface Timed {
  /** As it came. */
  time(): EventTime | undefined;
}

/** Unix seconds, with or without a fraction. `latest` is the last second that the protocol can carry. */
export function parseEventTime(text: string, latest = Infinity, name = TIME): EventTime {
  const [, whole, fraction = ""] = UNIX_TIME.exec(text) ?? [];
  if (whole === undefined || Number(whole) > latest) {
    throw new RuleError(`${name} must be Unix seconds from 0 to ${latest}, not ${excerpt(text)}`);
  }
  return { seconds: Number(whole), nanoseconds: Number(fraction.slice(0, 9).padEnd(9, "0")) };
}

export function isTimeName(name: string): boolean {
  return name === TIME || name === TIME_NS_PART;
}

/** `Envelope.read` for the two names of the event time. */
export function readTime(envelope: Timed, name: string, written: WrittenTexts | undefined): string | undefined {
  if (name === TIME) return envelope.time()?.seconds.toString();
  const changed = changedTime(envelope, written);
  return (changed === undefined ? envelope.time() : changed)?.nanoseconds.toString();
}

/** `Envelope.accept` for the same. */
export function acceptTime(name: string, text: string, latest: number): string {
  if (name === TIME) parseEventTime(text, latest);
  return acceptedText(name, text);
}

/**
 * The time that rules gave a record; null where they dropped it. Undefined where they left it, or wrote the second
 * that it had: it then keeps its nanoseconds.
 */
export function changedTime(envelope: Timed, written: WrittenTexts | undefined): EventTime | null | undefined {
  const text = written?.get(TIME);
  const part = written?.get(TIME_NS_PART);
  if (part === undefined && !text) return text === null ? null : undefined;
  const own = envelope.time();
  const time =
    text === undefined || text === own?.seconds.toString() ? own : text === null ? null : parseEventTime(text);
  if (part === undefined || (part === null && !time)) return time === own ? undefined : time;
  if (!time) throw new RuleError(`${TIME_NS_PART} was set on a record that has no ${TIME}`);
  return { seconds: time.seconds, nanoseconds: Number(part) };
}
