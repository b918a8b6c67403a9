import { operation } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { explainEach, explainField, miss } from "../../language/reasons.js";
import { anything, mode } from "../../language/types.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { missingWriter, outputsOf } from "./outputs.js";
import { missWatcher, warnOfSuspectKeys } from "./suspect-keys.js";
import { renamings, sources, table, targets } from "./types.js";

export const eTableMap = operation({
  name: "e_table_map",
  summary: "Finds the row of a table that has the record's values, and writes its cells as fields.",
  details:
    "If a field and its column have different names, give `field` pairs of `(field, column)`, and `output_fields` " +
    "pairs of `(column, field)`. A `*` cell matches any value. Of several matching rows, the one with the fewest " +
    "`*` cells wins, and then the first. If no row matches, the outputs get `missing`, which may be a list with a " +
    "value for each. A record that lacks one of the fields is left alone.",
  params: {
    data: table,
    field: renamings,
    output_fields: renamings,
    missing: optional(anything, null),
    mode: mode("fill-auto"),
  },
  effects: ({ field, output_fields, mode }) => ({
    reads: field.map(sources),
    writes: output_fields.map(targets),
    mode,
  }),
  examples: [
    {
      code: String.raw`e_table_map(tab_parse_csv("app,team\nweb,shop\n*,platform"), [("service", "app")], "team")`,
      record: { service: "web" },
      gives: { service: "web", team: "shop" },
    },
  ],
  explain({ data: table, field: inputs }) {
    const index = table.indexOn(inputs.map(({ to }) => table.column(to.name)));
    const explainMissing = explainEach(
      inputs.map(({ from }) => from),
      explainField,
    );
    return (record) => {
      const values = inputs.map(({ from }) => record.text(from));
      if (!values.every((value) => value !== null)) return explainMissing(record);
      if (index.find(values) !== undefined) return [];
      const cells = inputs.map(({ to }, at) => `${excerpt(values[at]!)} in the column ${excerpt(to.name)}`);
      const names = inputs.map(({ from }) => excerpt(from.name)).join(" and ");
      return [miss(`no match: no row has ${cells.join(" and ")}`, `the table has no row for the text of ${names}`)];
    };
  },
  prepare({ data: table, field: inputs, output_fields: outputFields, missing, mode }, { warn }) {
    if (inputs.length === 0) throw new RuleError("field names nothing to look up");
    const keyColumns = inputs.map(({ to }) => table.column(to.name));
    warnOfSuspectKeys(table, keyColumns, warn);
    const index = table.indexOn(keyColumns);
    const watchMiss = missWatcher(table, keyColumns, warn);
    const outputs = outputsOf(table, outputFields);
    const writeMissing = missingWriter(outputs, missing, mode);
    return (record) => {
      const values: string[] = [];
      for (const { from } of inputs) {
        const value = record.text(from);
        if (value === null) return;
        values.push(value);
      }
      const row = index.find(values);
      if (row === undefined) {
        watchMiss(values);
        return writeMissing(record);
      }
      for (const { key, column } of outputs) record.write(key, table.cell(row, column), mode);
    };
  },
});
