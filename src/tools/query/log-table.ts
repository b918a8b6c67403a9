import type { DuckDBAppender, DuckDBConnection } from "@duckdb/node-api";
import type { ShownRecord } from "../../formats/json/shown.js";
import type { Predicate } from "../../functions/search/predicate.js";
import { keyOfRow, NO_ROW } from "../../record/field-list.js";
import { type Key, keyOf } from "../../record/key.js";
import { ATTRIBUTE_PREFIX } from "../../record/protocol-names.js";
import type { LogRecord } from "../../record/record.js";
import { textOf } from "../../record/row-values.js";
import { castTo, type ColumnType, widen } from "./column-type.js";
import { mapShown } from "./input.js";
import { quoteName } from "./tokens.js";

const MOST_COLUMNS = 2000;
/** Each is made of the other where the records lack it. The second is in milliseconds. */
const [TIME, TIMESTAMP] = ["__time__", "__TIMESTAMP__"];

interface Column {
  readonly index: number;
  type?: ColumnType;
  /** By the records that the search left out, so that SQL over none of them still has its types. */
  fallback?: ColumnType;
}

/**
 * The table `log`, of only the fields that the SQL may name. They are stored as text, since a type is known only after
 * the last record, and a view casts them.
 */
export class LogTable {
  /** The names of all fields, as far as suggestions need them. */
  readonly fieldNames = new Set<string>();
  private readonly columns = new Map<string, Column>();
  private readonly lowerCaseNames: ReadonlySet<string>;
  private readonly paths: readonly Key[];
  private appender: DuckDBAppender | undefined;
  private storedColumns = 0;

  constructor(
    private readonly connection: DuckDBConnection,
    private readonly names: ReadonlySet<string>,
    private readonly wantsAll: boolean,
  ) {
    this.lowerCaseNames = new Set([...names, TIME, TIMESTAMP].map((name) => name.toLowerCase()));
    this.paths = [...names].filter((name) => name.includes(".") || name.startsWith(ATTRIBUTE_PREFIX)).map(keyOf);
  }

  async add(records: readonly ShownRecord[], matches: Predicate): Promise<void> {
    const rows = mapShown(records, (record) => {
      const row: (string | null)[] | undefined = matches(record) ? [] : undefined;
      for (const field of record.fields.rows()) this.take(keyOfRow(field).name, record, field, row);
      for (const path of this.paths) {
        const field = record.find(path);
        if (field !== NO_ROW) this.take(path.name, record, field, row);
      }
      return row;
    }).filter((row) => row !== undefined);
    const appender = await this.fittingAppender();
    for (const row of rows) {
      appender.appendNull();
      for (let index = 0; index < this.storedColumns; index++) {
        const text = row[index];
        if (typeof text === "string") appender.appendVarchar(text);
        else appender.appendNull();
      }
      appender.endRow();
    }
  }

  /** Creates the view. Gives the column of each name that DuckDB, which ignores letter case and splits at dots, would miss. */
  async finish(): Promise<Map<string, string>> {
    (await this.fittingAppender()).closeSync();
    const renamed = new Map<string, string>();
    const values = new Map<string, string>();
    const items: string[] = [];
    for (const [name, { index, type, fallback }] of this.columns) {
      let column = name || "_";
      for (let count = 1; values.has(column.toLowerCase()); count++) column = `${name}_${count}`;
      if (column !== name || name.includes(".")) renamed.set(name, column);
      const value = castTo(type ?? fallback, `c${index}`);
      values.set(column.toLowerCase(), value);
      items.push(`${value} as ${quoteName(column)}`);
    }
    const [seconds, milliseconds] = [values.get(TIME), values.get(TIMESTAMP.toLowerCase())];
    const isNamed = (wanted: string) => [...this.names].some((name) => name.toLowerCase() === wanted.toLowerCase());
    if (seconds && !milliseconds && isNamed(TIMESTAMP))
      items.push(`round(to_unixtime(${seconds}) * 1000)::bigint as ${TIMESTAMP}`);
    if (milliseconds && !seconds && isNamed(TIME)) items.push(`floor(to_unixtime(${milliseconds}))::bigint as ${TIME}`);
    await this.connection.run(`create view log as select ${items.join() || "no_fields"} from loglathe_records`);
    return renamed;
  }

  private take(name: string, { workspace }: LogRecord, field: number, row: (string | null)[] | undefined): void {
    const column = this.columns.get(name) ?? this.addColumn(name, row !== undefined);
    if (!column) return;
    if (row) {
      row[column.index] = textOf(workspace, field);
      column.type = widen(column.type, workspace, field);
    } else if (column.type === undefined) column.fallback = widen(column.fallback, workspace, field);
  }

  private addColumn(name: string, isMatching: boolean): Column | undefined {
    if (this.fieldNames.size < MOST_COLUMNS) this.fieldNames.add(name);
    if (!(this.wantsAll && isMatching) && !this.lowerCaseNames.has(name.toLowerCase())) return undefined;
    if (this.columns.size >= MOST_COLUMNS)
      throw new Error(`the records have over ${MOST_COLUMNS} different fields; select some by name, not with *`);
    const column = { index: this.columns.size };
    this.columns.set(name, column);
    return column;
  }

  /** One for the table with every column that has turned up so far. */
  private async fittingAppender(): Promise<DuckDBAppender> {
    if (this.appender && this.storedColumns === this.columns.size) return this.appender;
    this.appender?.closeSync();
    // A table must have a column, and `count(*)` needs none.
    await this.connection.run("create table if not exists loglathe_records (no_fields boolean)");
    while (this.storedColumns < this.columns.size)
      await this.connection.run(`alter table loglathe_records add column c${this.storedColumns++} varchar`);
    return (this.appender = await this.connection.createAppender("loglathe_records"));
  }
}
