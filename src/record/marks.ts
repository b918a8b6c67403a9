import { NameTrait } from "../kernel/layout.js";
import { ERROR_MARK, type Key, keyOf, OUTPUT_MARK } from "./key.js";
import type { LogRecord, RecordError } from "./record.js";

/** Renames the marks that a record arrives with, so that whoever wrote the log cannot steer its routing. */
export function renameArrivedMarks(record: LogRecord): void {
  if (!(record.fields.traits & NameTrait.Special)) return;
  for (const key of record.keys()) if (key.equals(OUTPUT_MARK) || key.equals(ERROR_MARK)) moveAside(record, key);
}

/** For protocols that carry the marks as fields. */
export function writeMarks(record: LogRecord): void {
  if (record.output !== undefined) record.write(OUTPUT_MARK, record.output);
  if (record.error !== undefined) record.write(ERROR_MARK, describeError(record.error));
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
