import { Ascii } from "../values/ascii.js";
import { Field } from "../record/field.js";
import { ERROR_MARK, keyOf, OUTPUT_MARK } from "../record/key.js";
import { describeError } from "../record/marks.js";
import type { LogRecord } from "../record/record.js";
import { Output } from "../formats/bytes/output.js";
import { codecNamed } from "../shippers/codecs.js";
import { writeObject } from "../formats/json/writer.js";
import { Log as VectorLog } from "../shippers/vector/log.js";
import { leavingFields } from "../shippers/vector/log-writer.js";
import { hasCode, messageOf } from "../runtime/errors.js";
import type { RecordedBatch } from "./format.js";
import type { OnLoss } from "./segment.js";

/** Undefined for a request that the sidecar refused too. */
export async function recordsOf(batch: RecordedBatch, onLoss: OnLoss): Promise<readonly LogRecord[] | undefined> {
  try {
    return (await codecNamed(batch.codec)).decode(batch.request).records;
  } catch (error) {
    return leaveOut(batch, error, onLoss);
  }
}

/** Reports an error that is the request's own fault, and throws any other. */
export function leaveOut({ sequence }: RecordedBatch, error: unknown, onLoss: OnLoss): undefined {
  if (!hasCode(error, "malformed", "limit")) throw error;
  onLoss(`batch ${sequence} is left out: ${error.message}`);
}

/** A line for each record, whatever its protocol: with its protocol data first and its marks last, as fields. */
export function toNdjson(records: readonly LogRecord[]): Buffer {
  const output = new Output(records.length * 256);
  for (const record of records) {
    const start = output.length;
    try {
      writeObject(output, allFields(record));
    } catch (error) {
      // Values are decoded only now, and one may be malformed or nested too deeply.
      output.length = start;
      writeObject(output, [Field.holding(ERROR_MARK, `the record cannot be shown: ${messageOf(error)}`)]);
    }
    output.byte(Ascii.Newline);
  }
  return output.finish();
}

/** With the protocol data first and the marks last. */
export function allFields(record: LogRecord): Field[] {
  const { envelope, envelopeChanges, output, error } = record;
  const names = new Set([...(envelope?.names() ?? []), ...(envelopeChanges?.keys() ?? [])]);
  const before = [...names].flatMap((name) => record.get(keyOf(name)) ?? []);
  const after = [];
  if (output !== undefined) after.push(Field.holding(OUTPUT_MARK, output));
  if (error) after.push(Field.holding(ERROR_MARK, describeError(error)));
  for (const { key } of after) names.add(key.name);
  const fields = envelope instanceof VectorLog ? leavingFields(record, envelope) : record.fields;
  return [...before, ...fields.filter(({ key }) => !key.isSpecial || !names.has(key.name)), ...after];
}
