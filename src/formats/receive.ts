import type { Envelope } from "../record/envelope.js";
import type { Field } from "../record/field.js";
import { renameArrivedMarks } from "../record/marks.js";
import { LogRecord } from "../record/record.js";
import { limitError, currentLimits } from "../runtime/limits.js";

/** A record in a request, as its codec found it. */
export interface Arrival extends Envelope {
  readonly start: number;
  readonly end: number;
  /** Why the rules must not see it, where the codec knows of a reason. */
  readonly fault: string | undefined;
}

/** The record that the rules get. One that is over a limit has failed already, and passes on as it came. */
export function receive(fields: Field[], position: number, arrival: Arrival): LogRecord {
  const record = LogRecord.received(fields, position, arrival);
  const message = arrival.fault ?? sizeFault(arrival.end - arrival.start, fields.length);
  if (message !== undefined) record.error = { message, line: 0, column: 0 };
  renameArrivedMarks(record);
  return record;
}

function sizeFault(bytes: number, fields: number): string | undefined {
  if (bytes > currentLimits().record_bytes) return limitError("record_bytes", "the record").message;
  return fields > currentLimits().fields ? limitError("fields", "the record").message : undefined;
}
