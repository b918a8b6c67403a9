import { Ascii } from "../../kernel/ascii.js";
import { hiddenAttributes } from "../../record/attributes.js";
import { ERROR_MARK, keyOf } from "../../record/key.js";
import { markFields } from "../../record/marks.js";
import type { LogRecord, RecordError } from "../../record/record.js";
import { textRow } from "../../record/row-writes.js";
import { attributeNames, protocolRows } from "../../record/shown-data.js";
import { messageOf } from "../../runtime/errors.js";
import { JsonWriter } from "./writer.js";

/** A record as tools show it, whatever its protocol. Unlike its rows, this lasts. */
export interface ShownRecord {
  readonly position: number;
  /** A line of NDJSON, with the protocol data first and the marks last, as fields. Empty for a passenger. */
  readonly line: Buffer;
  /** The fields of the line that are OTLP's attributes. */
  readonly attributes?: readonly string[];
  readonly output: string | undefined;
  readonly error: RecordError | undefined;
}

const writer = new JsonWriter();

export function show(record: LogRecord): ShownRecord {
  const { position, output, error } = record;
  if (record.arrival.isPassenger) return { position, line: Buffer.alloc(0), output, error };
  // All that is worked out on the way is released with the line, so the record must not remember it.
  const scope = record.workspace.beginScope();
  let line: Buffer;
  try {
    line = writer.aside(() => writeLine(record));
  } catch (reason) {
    // Values are decoded only now, and one may be malformed or nested too deeply.
    const members = { [ERROR_MARK.name]: `the record cannot be shown: ${messageOf(reason)}` };
    line = Buffer.from(`${JSON.stringify(members)}\n`);
  }
  record.workspace.endScope(scope, false);
  return { position, line, attributes: attributeNames(record), output, error };
}

export function toNdjson(records: readonly ShownRecord[]): Buffer {
  return Buffer.concat(records.map(({ line }) => line));
}

function writeLine(record: LogRecord): void {
  const { envelope, envelopeChanges, workspace } = record;
  const fields = record.fields.copy();
  const hidden = hiddenAttributes(record);
  const offsets = new Set(hidden.map(([, row]) => row - record.fields.first));
  if (offsets.size > 0) fields.retain((_, row) => !offsets.has(row - fields.first));
  const before = new Map([...protocolRows(record), ...hidden]);
  const marks = markFields(record);
  envelope?.prepareToShow?.(fields, envelopeChanges);
  for (const name of before.keys()) fields.remove(keyOf(name).id);
  for (const [key] of marks) fields.remove(key.id);
  writer.byte(Ascii.OpenBrace);
  for (const [name, row] of before) writer.member(name, workspace, row);
  writer.members(fields);
  for (const [{ name }, text] of marks) writer.member(name, workspace, textRow(workspace, text));
  writer.close(Ascii.CloseBrace);
  writer.byte(Ascii.Newline);
}
