import type { Table } from "../../values/table.js";
import type { Load, Source } from "../source.js";
import { Collector, type Pulled, type SqlPull } from "./collector.js";
import { cursorTest, zoneShift } from "./cursor.js";
import type { Column, Database, Driver } from "./driver.js";
import { openSession, type ServerClock } from "./session.js";

/** A table or a query. With primary keys and an update time, most refreshes ask only for the rows that are newer. */
export class SqlSource implements Source<Table> {
  readonly secrets: readonly string[];
  /** The column of update times, where refreshes are incremental. */
  private readonly timeColumn: string | null;
  private last: { readonly pulled: Pulled; readonly zoneShift: number; readonly readWholeAt: number } | undefined;

  constructor(
    readonly name: string,
    private readonly driver: Driver,
    private readonly database: Database,
    private readonly pull: SqlPull,
    /** How often to read all rows anyway, for those that were deleted outright or committed late; 0 for never. */
    private readonly fullRefreshMilliseconds: number,
  ) {
    this.secrets = [database.username, database.password];
    this.timeColumn = pull.primaryKeys.length > 0 ? pull.updateTimeColumn : null;
  }

  async load(publish: (table: Table) => void, load: Load): Promise<void> {
    const { database } = this;
    const { connection, clock } = await openSession(this.driver, database, load, this.timeColumn !== null);
    const earlier = clock && this.pullToBuildOn(clock);
    const isCursor = clock && (({ isZoned }: Column) => cursorTest(clock, isZoned, database.utcOffset));
    const collector = new Collector(this.pull, earlier, isCursor, () => load.heard());
    await connection.query(this.statement(earlier?.cursor), collector);
    await connection.end();
    const pulled = load.run(() => collector.finish());
    if (!pulled) {
      this.last = undefined;
      return this.load(publish, load);
    }
    if (pulled.table !== earlier?.table) publish(pulled.table);
    const readWholeAt = earlier ? this.last!.readWholeAt : performance.now();
    if (clock) this.last = { pulled, zoneShift: zoneShift(clock), readWholeAt };
  }

  /** Undefined where all rows must be read. */
  private pullToBuildOn(clock: ServerClock): Pulled | undefined {
    const { last, fullRefreshMilliseconds } = this;
    if (last?.pulled.cursor === undefined || last.zoneShift !== zoneShift(clock)) return undefined;
    const isDue = fullRefreshMilliseconds > 0 && performance.now() - last.readWholeAt >= fullRefreshMilliseconds;
    return isDue ? undefined : last.pulled;
  }

  private statement(since: string | undefined): string {
    const { driver, timeColumn } = this;
    const { from } = this.pull;
    if ("sql" in from && timeColumn === null) return from.sql;
    const quotePath = (path: string) => path.replace(/[^.]+/g, (part) => driver.quoteName(part));
    const rows =
      "sql" in from
        ? `SELECT * FROM (${from.sql.trimEnd().replace(/;$/, "")}\n) AS pulled`
        : `SELECT ${this.selection()} FROM ${quotePath(from.table)}`;
    if (timeColumn === null) return rows;
    const time = driver.quoteName(timeColumn);
    // Not `>`: a row can change again within the tick of the clock in which it was pulled.
    const newer = since === undefined ? "" : ` WHERE ${time} >= '${since}' OR ${time} IS NULL`;
    return `${rows}${newer} ORDER BY ${time}`;
  }

  /** No more than is needed, for an account that may read only some columns. A filter can name any. */
  private selection(): string {
    const { picks, keeps, updateTimeColumn, deletedFlagColumn } = this.pull;
    if (!picks || keeps) return "*";
    const needed = new Set([...picks.map(([column]) => column), updateTimeColumn, deletedFlagColumn]);
    return [...needed].flatMap((column) => (column === null ? [] : [this.driver.quoteName(column)])).join(", ");
  }
}
