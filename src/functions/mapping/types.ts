import type { Parameter } from "../../language/parameter.js";
import { checked, fieldName, mismatch } from "../../language/types.js";
import type { Key } from "../../record/key.js";
import { RuleError } from "../../runtime/errors.js";
import { Table } from "../../values/table.js";

export interface Renaming {
  readonly from: Key;
  readonly to: Key;
}

/** One name, or a list of names and `(name, other_name)` pairs. */
export const renamings: Parameter<readonly Renaming[]> = checked(
  "name, or list of names and pairs",
  (value, context) => {
    return (Array.isArray(value) ? value : [value]).map((item) => {
      const pair = Array.isArray(item) ? item : [item, item];
      if (pair.length !== 2) throw new RuleError(`expected a pair of names, got ${pair.length}`);
      return { from: fieldName.convert(pair[0]!, context), to: fieldName.convert(pair[1]!, context) };
    });
  },
);

export const sources = (pairs: readonly Renaming[]) => pairs.map(({ from }) => from);
export const targets = (pairs: readonly Renaming[]) => pairs.map(({ to }) => to);

export const table: Parameter<Table> = checked("table", (value) => {
  return value instanceof Table ? value : mismatch("a table", value);
});
