// The members of a `LogRecord` and of an `InstrumentationScope` that rules know as single values.
import { parseEventTime } from "../../formats/event-time.js";
import { DELIMITED, FIXED32, FIXED64, tagOf, VARINT } from "../../kernel/protobuf-reader.js";
import * as names from "../../record/protocol-names.js";
import { acceptedText } from "../../record/protocol-values.js";

/** The last whole second whose nanoseconds fit in 64 bits. */
export const LATEST_SECOND = 18_446_744_072;
export const SECOND = 1_000_000_000n;
/** The W3C's flags. The other bits of `flags` are reserved, and stay. */
const TRACE_FLAG_BITS = 0xffn;

/** A member as both encodings carry it: text, an id in hex, or a number. One that is empty or 0 is absent. */
export type Carried = string | bigint;

export interface Member {
  readonly name: string;
  readonly tag: number;
  readonly jsonName: string;
  readonly form: "text" | "id" | "number";
  /** The text that rules read. */
  show(carried: Carried): string | undefined;
  /** See `Envelope.accept`. */
  accept(text: string): string;
  /** What to carry in place of `old` for a text that was accepted, or dropped. */
  carry(text: string | null, old: Carried): Carried;
}

export const LOG_MEMBERS: readonly Member[] = [
  observedTime(names.OBSERVED_TIME, tagOf(11, FIXED64), "observedTimeUnixNano"),
  text(names.SEVERITY_TEXT, 3, "severityText"),
  number(names.SEVERITY_NUMBER, tagOf(2, VARINT), "severityNumber"),
  text(names.EVENT_NAME, 12, "eventName"),
  { ...text(names.TRACE_ID, 9, "traceId"), form: "id" },
  { ...text(names.SPAN_ID, 10, "spanId"), form: "id" },
  {
    ...number(names.TRACE_FLAGS, tagOf(8, FIXED32), "flags"),
    show: (flags) => String(BigInt(flags) & TRACE_FLAG_BITS),
    carry: (flags, old) => (BigInt(old) & ~TRACE_FLAG_BITS) | BigInt(flags ?? 0),
  },
];

export const SCOPE_MEMBERS: readonly Member[] = [
  text(names.SCOPE_NAME, 1, "name"),
  text(names.SCOPE_VERSION, 2, "version"),
];

/** Of a `ResourceLogs` and a `ScopeLogs`. Rules cannot name these, but `e_redact` searches them. */
export const RESOURCE_SCHEMA = text("__resource_schema_url__", 3, "schemaUrl");
export const SCOPE_SCHEMA = text("__scope_schema_url__", 3, "schemaUrl");

export const MEMBERS = new Map([...LOG_MEMBERS, ...SCOPE_MEMBERS].map((member) => [member.name, member]));

function text(name: string, field: number, jsonName: string): Member {
  const accept = (written: string) => acceptedText(name, written);
  const carry = (written: string | null) => written ?? "";
  return { name, tag: tagOf(field, DELIMITED), jsonName, form: "text", show: String, accept, carry };
}

function number(name: string, tag: number, jsonName: string): Member {
  const accept = (digits: string) => acceptedText(name, digits);
  return { name, tag, jsonName, form: "number", show: String, accept, carry: (digits) => BigInt(digits ?? 0) };
}

/** In Unix seconds, like the event time: to write the second that it has keeps its nanoseconds. */
function observedTime(name: string, tag: number, jsonName: string): Member {
  const show = (nanoseconds: Carried) => String(BigInt(nanoseconds) / SECOND);
  const accept = (time: string) => (parseEventTime(time, LATEST_SECOND, name), time);
  const carry = (time: string | null, old: Carried) => {
    if (time === show(old)) return old;
    const { seconds, nanoseconds } = parseEventTime(time ?? "0");
    return BigInt(seconds) * SECOND + BigInt(nanoseconds);
  };
  return { name, tag, jsonName, form: "number", show, accept, carry };
}
