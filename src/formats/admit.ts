import type { Arrival, Envelope } from "../record/envelope.js";
import type { FieldList } from "../record/field-list.js";
import { renameArrivedMarks } from "../record/marks.js";
import { LogRecord } from "../record/record.js";
import { currentLimits, limitError } from "../runtime/limits.js";
import type { Request } from "./codec.js";

export interface Admitted extends Arrival {
  /** Why the rules must not see the record, where its codec knows of a reason. */
  readonly fault?: string | undefined;
  /** Its marks travel beside its fields, which may therefore have any name. */
  readonly hasMarksApart?: boolean;
}

/** The one way in for every record. One that is over a limit has failed already, and passes on as it came. */
export function admit(request: Request, fields: FieldList, arrival: Admitted, envelope?: Envelope): LogRecord {
  const record = new LogRecord(fields, arrival, envelope);
  if (request.isTransformed) return record;
  const message = arrival.fault ?? sizeFault(arrival.end - arrival.start, fields.size);
  if (message !== undefined) record.error = { message, line: 0, column: 0 };
  if (!arrival.hasMarksApart) renameArrivedMarks(record);
  return record;
}

function sizeFault(bytes: number, fields: number): string | undefined {
  const limits = currentLimits();
  if (bytes > limits.record_bytes) return limitError("record_bytes", "the record").message;
  return fields > limits.fields ? limitError("fields", "the record").message : undefined;
}
