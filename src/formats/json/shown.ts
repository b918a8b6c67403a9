import { Ascii } from "../../kernel/ascii.js";
import { ERROR_MARK, keyOf, OUTPUT_MARK } from "../../record/key.js";
import { describeError } from "../../record/marks.js";
import { protocolTexts } from "../../record/protocol-texts.js";
import type { LogRecord, RecordError } from "../../record/record.js";
import { messageOf } from "../../runtime/errors.js";
import { JsonWriter } from "./writer.js";

/** A record as tools show it, whatever its protocol. Unlike its rows, this lasts. */
export interface ShownRecord {
  readonly position: number;
  /** A line of NDJSON, with the protocol data first and the marks last, as fields. Empty for a passenger. */
  readonly line: Buffer;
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
  return { position, line, output, error };
}

export function toNdjson(records: readonly ShownRecord[]): Buffer {
  return Buffer.concat(records.map(({ line }) => line));
}

function writeLine(record: LogRecord): void {
  const { envelope, envelopeChanges, output, error } = record;
  const before = protocolTexts(record);
  const after = [
    [OUTPUT_MARK.name, output ?? null] as const,
    [ERROR_MARK.name, error ? describeError(error) : null] as const,
  ];
  const fields = record.fields.copy();
  envelope?.prepareToShow?.(fields, envelopeChanges);
  for (const [name, text] of [...before, ...after]) if (text !== null) fields.remove(keyOf(name).id);
  writer.byte(Ascii.OpenBrace);
  writeTexts(before);
  writer.members(fields);
  writeTexts(after);
  writer.close(Ascii.CloseBrace);
  writer.byte(Ascii.Newline);
}

function writeTexts(members: readonly (readonly [name: string, text: string | null])[]): void {
  for (const [name, text] of members) {
    if (text === null) continue;
    writer.string(name);
    writer.byte(Ascii.Colon);
    writer.string(text);
    writer.byte(Ascii.Comma);
  }
}
