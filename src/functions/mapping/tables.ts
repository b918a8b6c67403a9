import { expression } from "../../language/declare.js";
import { optional, type Parameter } from "../../language/parameter.js";
import { flag, text } from "../../language/types.js";
import { checkMemory } from "../../runtime/memory.js";
import { parseCsvTable } from "../../values/csv-table.js";
import { entryBytes, textBytes } from "../../values/footprint.js";
import { Table } from "../../values/table.js";
import type { Dict } from "../../values/value.js";
import { character, fieldNames, nameList, quote } from "../delimited/types.js";
import { warnOfSuspectKeys } from "./suspect-keys.js";
import { table } from "./types.js";

/** The vendor's articles wrap `res_rds_mysql`, which gives a table already, in `tab_parse_csv`. */
const textOrBytes: Parameter<string | Uint8Array | Table> = {
  type: "text or bytes",
  convert: (value, context) =>
    value instanceof Uint8Array || value instanceof Table ? value : text.convert(value, context),
};

// Both do their work in `prepare`, so that a mistake in a constant table is a compile error.

export const tabParseCsv = expression({
  name: "tab_parse_csv",
  summary: "Reads CSV as a table for the mapping functions.",
  details:
    "The first row names the columns, unless `headers` does. A byte-order mark, empty rows and Excel's `sep=` line " +
    "are understood, and bytes may be UTF-16. A row of the wrong length, a repeated column or an open quote is an " +
    "error. `case_insensitive` applies to look-ups. `primary_keys` is not needed: every look-up is indexed.",
  params: {
    data: textOrBytes,
    sep: optional(character, ","),
    quote,
    lstrip: optional(flag, true),
    headers: optional(nameList, null),
    case_insensitive: optional(flag, true),
    primary_keys: optional(nameList, null),
  },
  examples: [
    {
      code: String.raw`tab_parse_csv("app;team\nweb;shop", sep=";")`,
      gives: '[{"app": "web", "team": "shop"}]',
    },
  ],
  prepare({ data, case_insensitive: ignoresCase, headers, primary_keys: primaryKeys, ...format }) {
    if (data instanceof Table) return () => data;
    const parsed = parseCsvTable(data, { ...format, headers: headers?.map(({ name }) => name) ?? null, ignoresCase });
    for (const { name } of primaryKeys ?? []) parsed.column(name);
    return () => parsed;
  },
});

export const tabToDict = expression({
  name: "tab_to_dict",
  summary: "Makes a dict with an entry for each row of a table.",
  details: "Several key or value columns are joined by `key_join` or `value_join`. Of equal keys the last wins.",
  params: {
    table,
    key_field: fieldNames,
    value_field: fieldNames,
    key_join: optional(text, ","),
    value_join: optional(text, ","),
  },
  returns: "dict",
  examples: [
    {
      code: String.raw`tab_to_dict(tab_parse_csv("app,env,team\nweb,prod,shop"), ["app", "env"], "team", key_join="/")`,
      gives: '{"web/prod": "shop"}',
    },
  ],
  prepare({ table, key_field: keys, value_field: values, key_join: keyJoin, value_join: valueJoin }, { warn }) {
    warnOfSuspectKeys(
      table,
      keys.map(({ name }) => table.column(name)),
      warn,
    );
    const keyAt = cellJoiner(table, keys, keyJoin);
    const valueAt = cellJoiner(table, values, valueJoin);
    const dict: Dict = new Map();
    for (let row = 0, bytes = 0; row < table.rowCount; row++) {
      const [key, value] = [keyAt(row), valueAt(row)];
      checkMemory((bytes += entryBytes(textBytes(key ?? "") + textBytes(value ?? ""))));
      dict.set(key, value);
    }
    return () => dict;
  },
});

/** A null is empty beside other cells, and alone it stays null. */
function cellJoiner(table: Table, names: readonly { name: string }[], separator: string) {
  const columns = names.map(({ name }) => table.column(name));
  return (row: number) => {
    return columns.length === 1
      ? table.cell(row, columns[0]!)
      : columns.map((column) => table.cell(row, column)).join(separator);
  };
}
