import type { Key } from "../../record/key.js";
import type { Mode } from "../../record/mode.js";
import type { LogRecord } from "../../record/record.js";
import { RuleError } from "../../runtime/errors.js";
import type { Table } from "../../values/table.js";
import type { Value } from "../../values/value.js";
import type { Renaming } from "./types.js";

/** A column of a table, and the field that gets its cell. */
export interface Output {
  readonly column: number;
  readonly key: Key;
}

export function outputsOf(table: Table, renamings: readonly Renaming[]): Output[] {
  return renamings.map(({ from, to }) => ({ column: table.column(from.name), key: to }));
}

export function missingWriter(outputs: readonly Output[], missing: Value, mode: Mode): (record: LogRecord) => void {
  const values = missingValues(outputs.length, missing);
  return (record) => outputs.forEach(({ key }, position) => record.write(key, values[position]!, mode));
}

/** `missing` is one value for all the outputs, or a list with one for each. */
export function missingValues(outputCount: number, missing: Value): readonly Value[] {
  const values = Array.isArray(missing) ? missing : Array<Value>(outputCount).fill(missing);
  if (values.length !== outputCount) {
    throw new RuleError(`missing needs a value for each output field: ${outputCount}, not ${values.length}`);
  }
  return values;
}
