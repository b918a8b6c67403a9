import { checkThresholds } from "../../language/checks/thresholds.js";
import { operation } from "../../language/declare.js";
import { optional, perRecord } from "../../language/parameter.js";
import { type Explain, miss } from "../../language/reasons.js";
import { anything, dict, fieldName, flag, mode, text } from "../../language/types.js";
import type { LogRecord } from "../../record/record.js";
import { keyValue } from "../../values/dict.js";
import { checkValueSize } from "../../runtime/limits.js";
import { checkMemory, isMemoryChecked, reserveMemory } from "../../runtime/memory.js";
import { toText, toTextOrNull } from "../../values/text.js";
import type { Value } from "../../values/value.js";
import { parseQuery } from "../search/parser.js";
import { missingWriter, outputsOf } from "./outputs.js";
import { QueryIndex } from "./query-index.js";
import { renamings, table, targets } from "./types.js";

/** Roughly what a compiled and indexed query takes, and what each of its words adds. */
const QUERY_BYTES = 450;
const WORD_BYTES = 450;

const several = { multi_match: optional(flag, false), multi_join: optional(text, " ") };

const HOW_QUERIES_MATCH =
  "The first query that is true gives the value. With `multi_match=True` all true ones do, joined by " +
  "`multi_join`. If none is true, the query `*` gives the value, or else `missing` does. Queries that require a " +
  "term such as `app == shop` are indexed, so there can be very many of them.";

export const eSearchDictMap = operation({
  name: "e_search_dict_map",
  summary: "Tries the keys of a dict as query strings, and writes the value of the one that holds.",
  details: HOW_QUERIES_MATCH,
  params: {
    data: dict,
    output_field: fieldName,
    ...several,
    missing: perRecord(optional(anything, null)),
    mode: mode("overwrite"),
  },
  effects: ({ output_field, mode }) => ({ reads: "any", writes: output_field, mode }),
  check({ data, multi_match: findsAll }, checker) {
    if (!data.call && findsAll.converted === false)
      checkThresholds(
        data.parts.filter((_, at) => at % 2 === 0),
        checker,
      );
  },
  examples: [
    {
      code: 'e_search_dict_map({"took > 1000": "slow", "took > 200": "fair", "*": "quick"}, "speed")',
      record: { took: 340 },
      gives: { took: 340, speed: "fair" },
    },
  ],
  explain: ({ data }) => explainQueries([...data.keys()].map((key) => toTextOrNull(keyValue(key)))),
  prepare({ data, output_field: output, multi_match: findsAll, multi_join: separator, mode }) {
    const queries = [...data.keys()].map((key) => toTextOrNull(keyValue(key)));
    const find = rowFinder(queries, findsAll);
    const values = [...data.values()];
    const valueAt = (row: number) => values[row]!;
    return (record, { missing }) => {
      const rows = find(record);
      record.write(output, rows.length === 0 ? missing : joined(rows.map(valueAt), separator), mode);
    };
  },
});

export const eSearchTableMap = operation({
  name: "e_search_table_map",
  summary: "Tries a table's column `inpt` as query strings, and writes the cells of the row that holds.",
  details: HOW_QUERIES_MATCH,
  params: {
    data: table,
    inpt: text,
    output_fields: renamings,
    ...several,
    missing: optional(anything, null),
    mode: mode("fill-auto"),
  },
  effects: ({ output_fields, mode }) => ({ reads: "any", writes: output_fields.map(targets), mode }),
  examples: [
    {
      code: String.raw`e_search_table_map(tab_parse_csv("when,page\nlevel==fatal,oncall\napp:pay,billing"), "when", "page", multi_match=True)`,
      record: { level: "fatal", app: "pay-api" },
      gives: { level: "fatal", app: "pay-api", page: "oncall billing" },
    },
  ],
  explain: ({ data: table, inpt }) =>
    explainQueries(Array.from({ length: table.rowCount }, (_, row) => table.cell(row, table.column(inpt)))),
  prepare({ data: table, inpt, output_fields: fields, multi_match: findsAll, multi_join: separator, missing, mode }) {
    const queryColumn = table.column(inpt);
    checkMemory(table.rowCount * QUERY_BYTES);
    const queries = Array.from({ length: table.rowCount }, (_, row) => table.cell(row, queryColumn));
    const find = rowFinder(queries, findsAll);
    const outputs = outputsOf(table, fields);
    const writeMissing = missingWriter(outputs, missing, mode);
    return (record) => {
      const rows = find(record);
      if (rows.length === 0) return writeMissing(record);
      for (const { key, column } of outputs) {
        const cells = rows.map((row) => table.cell(row, column));
        record.write(key, joined(cells, separator), mode);
      }
    };
  },
});

/** Gives the rows whose queries hold for a record, or else the row of `*`. A row without a query never holds. */
function rowFinder(queries: readonly (string | null)[], findsAll: boolean): (record: LogRecord) => readonly number[] {
  if (isMemoryChecked()) reserveMemory(queries.reduce((bytes, query) => bytes + queryBytes(query ?? ""), 0));
  const fallback = queries.includes("*") ? [queries.indexOf("*")] : [];
  const rows = [...queries.keys()].filter((row) => queries[row] && queries[row] !== "*");
  const index = new QueryIndex(rows.map((row) => parseQuery(queries[row]!)));
  return (record) => {
    const positions = findsAll ? index.all(record) : index.first(record);
    return positions.length === 0 ? fallback : positions.map((position) => rows[position]!);
  };
}

function queryBytes(query: string): number {
  return QUERY_BYTES + query.length + (query.match(/[^\s()]+/g)?.length ?? 0) * WORD_BYTES;
}

function explainQueries(queries: readonly (string | null)[]): Explain {
  const find = rowFinder(
    queries.filter((query) => query !== "*"),
    false,
  );
  return (record) => (find(record).length > 0 ? [] : [miss("no match: none of the queries holds")]);
}

/** A single value keeps its type. */
function joined(values: readonly Value[], separator: string): Value {
  const present = values.filter((value) => value !== null);
  if (present.length <= 1) return present[0] ?? null;
  const texts = present.map(toText);
  checkValueSize(texts.reduce((size, text) => size + separator.length + text.length, 0));
  return texts.join(separator);
}
