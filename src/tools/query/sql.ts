import { type DuckDBResult, StatementType } from "@duckdb/node-api";
import type { Predicate } from "../../functions/search/predicate.js";
import type { ShownRecord } from "../../formats/json/shown.js";
import type { Clock } from "../../values/time/clock.js";
import type { Zone } from "../../values/time/zone.js";
import { openDatabase } from "./database.js";
import { LogTable } from "./log-table.js";
import type { Page } from "./output.js";
import { explain } from "./sql-errors.js";
import { toJson } from "./sql-values.js";
import type { Translation } from "./translation.js";

/** Runs SQL over the records that match. There is at least one page, so that an empty result has its columns. */
export async function* runSql(
  translation: Translation,
  batches: AsyncIterable<readonly ShownRecord[]>,
  matches: Predicate,
  clock: Clock,
): AsyncGenerator<Page> {
  let rewrite = translation.asWritten();
  const database = await openDatabase(clock);
  const { connection } = database;
  const table = new LogTable(connection, translation.names, translation.wantsAllFields);
  try {
    // A slip in the query should not wait for the input to be read.
    const { count } = await connection.extractStatements(rewrite.sql);
    if (count !== 1) throw new Error("a query has one SQL statement");
    translation.rewrite();
    for await (const records of batches) await table.add(records, matches);
    rewrite = translation.rewrite(await table.finish());
    const { statementType } = await connection.prepare(rewrite.sql);
    if (statementType !== StatementType.SELECT) throw new Error("the SQL of a query must be a SELECT");
    // A stream of DuckDB's just ends where a row fails. A table reports that, and spills to disk as it grows.
    rewrite.prepend("create table loglathe_result as ");
    await connection.run(rewrite.sql);
    yield* pagesOf(await connection.stream("from loglathe_result"), clock.zone);
  } catch (error) {
    throw explain(error, translation, rewrite, table.fieldNames);
  } finally {
    database.close();
  }
}

async function* pagesOf(result: DuckDBResult, zone: Zone): AsyncGenerator<Page> {
  const columns = result.columnNames();
  const types = result.columnTypes();
  let isEmpty = true;
  for await (const rows of result.yieldRows()) {
    isEmpty = false;
    yield { columns, rows: rows.map((row) => row.map((value, index) => toJson(value, types[index], zone))) };
  }
  if (isEmpty) yield { columns, rows: [] };
}
