import { RuleError } from "../../runtime/errors.js";
import type { Cell, Table } from "../../values/table.js";
import type { Source } from "../refresh.js";
import { asRecord, type ColumnPick, positionOf, type RowTest } from "../rows.js";
import { TableUpdate } from "../table-update.js";
import type { Database, Driver, RowSink } from "./driver.js";

/** A true boolean, a word for it, a number other than zero, or a time. */
const RAISED_FLAG = /^(t|true|y|yes|-?0*[1-9]\d*|(?!0000)\d{4}-\d\d-\d\d.*)$/i;

export interface SqlPull {
  readonly from: { readonly table: string } | { readonly sql: string };
  /** Null for all columns. */
  readonly picks: readonly ColumnPick[] | null;
  readonly keeps: RowTest | null;
  readonly primaryKeys: readonly string[];
  readonly updateTimeColumn: string | null;
  readonly deletedFlagColumn: string | null;
}

/** What an incremental pull builds on. */
interface Pulled {
  readonly table: Table;
  readonly columns: readonly string[];
  readonly newest: Cell;
}

/** A table or a query. With primary keys and an update time, a refresh asks only for the rows that are newer. */
export class SqlSource implements Source<Table> {
  readonly secrets: readonly string[];
  private pulled: Pulled | undefined;

  constructor(
    readonly name: string,
    private readonly driver: Driver,
    private readonly database: Database,
    private readonly pull: SqlPull,
  ) {
    this.secrets = [database.username, database.password];
  }

  async load(publish: (table: Table) => void, signal: AbortSignal): Promise<void> {
    const { primaryKeys, updateTimeColumn } = this.pull;
    const orderedBy = primaryKeys.length > 0 ? updateTimeColumn : null;
    const earlier = this.pulled;
    const collector = new Collector(this.pull, earlier);
    try {
      await this.driver.query(this.database, this.statement(orderedBy, earlier?.newest ?? null), collector, signal);
    } catch (error) {
      if (!(error instanceof ColumnsChanged)) throw error;
      this.pulled = undefined;
      return this.load(publish, signal);
    }
    const pulled = collector.finish();
    if (pulled.table !== earlier?.table) publish(pulled.table);
    if (orderedBy !== null && pulled.newest !== null) this.pulled = pulled;
  }

  private statement(orderedBy: string | null, since: Cell): string {
    const { driver } = this;
    const { from } = this.pull;
    if ("sql" in from && orderedBy === null) return from.sql;
    const quotePath = (path: string) => path.replace(/[^.]+/g, (part) => driver.quoteName(part));
    const rows =
      "sql" in from
        ? `SELECT * FROM (${from.sql.trimEnd().replace(/;$/, "")}\n) AS pulled`
        : `SELECT ${this.selection()} FROM ${quotePath(from.table)}`;
    if (orderedBy === null) return rows;
    const time = driver.quoteName(orderedBy);
    // Not `>`: a row can change again within the tick of the clock in which it was pulled.
    return `${rows}${since === null ? "" : ` WHERE ${time} >= ${driver.quoteValue(since)}`} ORDER BY ${time}`;
  }

  /** No more than is needed, for an account that may read only some columns. A filter can name any. */
  private selection(): string {
    const { picks, keeps, updateTimeColumn, deletedFlagColumn } = this.pull;
    if (!picks || keeps) return "*";
    const needed = new Set([...picks.map(([column]) => column), updateTimeColumn, deletedFlagColumn]);
    return [...needed].flatMap((column) => (column === null ? [] : [this.driver.quoteName(column)])).join(", ");
  }
}

class ColumnsChanged extends Error {}

/** Makes a table of one result. */
class Collector implements RowSink {
  add: RowSink["add"] = () => undefined;
  finish = (): Pulled => {
    throw new RuleError("the statement gives no rows: it must be a query");
  };

  constructor(
    private readonly pull: SqlPull,
    private readonly earlier: Pulled | undefined,
  ) {}

  begin(columns: readonly string[]): void {
    const { pull, earlier } = this;
    if (earlier && earlier.columns.join("\0") !== columns.join("\0")) throw new ColumnsChanged();
    const picks = pull.picks ?? columns.map((column): ColumnPick => [column, column]);
    const names = picks.map(([, name]) => name);
    const repeated = names.find((name, position) => names.indexOf(name) !== position);
    if (repeated !== undefined) throw new RuleError(`two columns are named ${repeated}`, "rename one with AS");
    const positions = picks.map(([column]) => positionOf(column, columns));
    const [time, flag] = [pull.updateTimeColumn, pull.deletedFlagColumn].map((column) =>
      column === null ? undefined : positionOf(column, columns),
    );
    const keyColumns = pull.primaryKeys.map((name) => positionOf(name, names));
    const update = new TableUpdate(names, keyColumns, earlier?.table);
    // A filter may call a column by either of its names.
    const bothNames = [...names, ...columns];
    let newest = earlier?.newest ?? null;

    this.add = (row) => {
      const cells = positions.map((position) => row[position] ?? null);
      if (time !== undefined) newest = row[time] ?? newest;
      const isDeleted = flag !== undefined && RAISED_FLAG.test(row[flag] ?? "");
      if (isDeleted || (pull.keeps && !pull.keeps(asRecord(bothNames, [...cells, ...row])))) update.remove(cells);
      else update.put(cells);
    };
    this.finish = () => ({ table: update.finish(), columns, newest });
  }
}
