import { type ProtoReader, tagOf, VARINT } from "../../kernel/protobuf-reader.js";
import { RuleError } from "../../runtime/errors.js";
import type { EventTime } from "../event-time.js";
import type { ProtoWriter } from "./writer.js";

const SECONDS = tagOf(1, VARINT);
const NANOS = tagOf(2, VARINT);

/** The `google.protobuf.Timestamp` on which `outer` stands. */
export function readTimestamp(outer: ProtoReader): EventTime {
  const time = { seconds: 0, nanoseconds: 0 };
  for (const reader = outer.inner(); reader.next();) {
    if (reader.tag === SECONDS) time.seconds = Number(reader.int64());
    else if (reader.tag === NANOS) time.nanoseconds = Number(reader.int64());
  }
  return time;
}

export function writeTimestamp(writer: ProtoWriter, tag: number, { seconds, nanoseconds }: EventTime): void {
  const opened = writer.open(tag);
  if (seconds !== 0) writer.int64(SECONDS, seconds);
  if (nanoseconds !== 0) writer.int64(NANOS, nanoseconds);
  writer.close(opened);
}

/** RFC 3339 in UTC, with 0, 3, 6 or 9 digits of fraction, as Vector and protobuf's JSON print it. */
export function formatTimestamp({ seconds, nanoseconds }: EventTime): string {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime()) || nanoseconds < 0) throw new RuleError("a timestamp is out of range");
  const digits = String(nanoseconds % 1e9).padStart(9, "0");
  const fraction = digits.replace(/(?:000)+$/, "");
  return `${date.toISOString().slice(0, -5)}${fraction && "."}${fraction}Z`;
}
