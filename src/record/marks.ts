import { NameTrait } from "../kernel/layout.js";
import { ERROR_MARK, isMark, type Key, keyOf, LOGSTORE_MARK, OUTPUT_MARK, PROJECT_MARK } from "./key.js";
import type { LogRecord, RecordError } from "./record.js";

/** What the rules say of a record, beside its fields. */
export type Marks = Pick<LogRecord, "output" | "destination" | "error">;

/** Renames the marks that a record arrives with, so that whoever wrote the log cannot steer its routing. */
export function renameArrivedMarks(record: LogRecord): void {
  if (!(record.fields.traits & NameTrait.Special)) return;
  for (const key of record.keys()) if (isMark(key)) moveAside(record, key);
}

export function hasMarks({ output, destination, error }: Marks): boolean {
  return output !== undefined || destination !== undefined || error !== undefined;
}

/** The marks that are set, as fields. */
export function markFields({ output, destination, error }: Marks): [key: Key, text: string][] {
  const fields: [Key, string][] = [];
  if (output !== undefined) fields.push([OUTPUT_MARK, output]);
  if (destination?.project !== undefined) fields.push([PROJECT_MARK, destination.project]);
  if (destination?.logstore !== undefined) fields.push([LOGSTORE_MARK, destination.logstore]);
  if (error) fields.push([ERROR_MARK, describeError(error)]);
  return fields;
}

/** For protocols that carry the marks as fields. */
export function writeMarks(record: LogRecord): void {
  if (record.destination || record.error) for (const [key, text] of markFields(record)) record.write(key, text);
  else if (record.output !== undefined) record.write(OUTPUT_MARK, record.output);
}

export function describeError({ message, line, column }: RecordError): string {
  return line === 0 ? message : `${message} (line ${line}, column ${column})`;
}

function moveAside(record: LogRecord, mark: Key): void {
  let aside = mark;
  // A record that has passed through before has the first choice of name already.
  while (record.has(aside)) aside = keyOf(`__input_${aside.name.slice(2)}`);
  if (aside !== mark) record.rename(mark, aside);
}
