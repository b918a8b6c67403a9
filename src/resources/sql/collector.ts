import { RuleError } from "../../runtime/errors.js";
import type { Cell, Table } from "../../values/table.js";
import { asRecord, type ColumnPick, positionOf, type RowTest } from "../rows.js";
import { TableUpdate } from "../table-update.js";
import type { Column, RowSink } from "./driver.js";

/** A true boolean, a word for it, or a time. */
const RAISED_FLAG = /^(t|true|y|yes|(?!0000)\d{4}-\d\d-\d\d.*)$/i;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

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
export interface Pulled {
  readonly table: Table;
  readonly columns: readonly string[];
  /** The update time from which the next pull asks for rows. */
  readonly cursor: string | undefined;
}

/** Makes a table of one result, whose rows come in the order of their update times. */
export class Collector implements RowSink {
  add: RowSink["add"] = () => undefined;
  /** Undefined where the columns are no longer those of the earlier pull, so that the rows are of no use. */
  finish = (): Pulled | undefined => {
    throw new RuleError("the statement gives no rows: it must be a query");
  };

  constructor(
    private readonly pull: SqlPull,
    private readonly earlier: Pulled | undefined,
    private readonly cursorTest: ((time: Column) => (time: Cell) => time is string) | undefined,
    readonly onData: () => void,
  ) {}

  begin(described: readonly Column[]): void {
    const { pull, earlier } = this;
    const columns = described.map(({ name }) => name);
    if (earlier && earlier.columns.join("\0") !== columns.join("\0")) return void (this.finish = () => undefined);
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
    const isCursor = time === undefined ? undefined : this.cursorTest?.(described[time]!);
    let cursor = earlier?.cursor;

    this.add = (row) => {
      const cells = positions.map((position) => row[position] ?? null);
      const updated = time === undefined ? null : (row[time] ?? null);
      if (isCursor?.(updated)) cursor = updated;
      const isDeleted = flag !== undefined && isRaised(row[flag]?.trim() ?? "");
      if (isDeleted || (pull.keeps && !pull.keeps(asRecord(bothNames, [...cells, ...row])))) update.remove(cells);
      else update.put(cells);
    };
    this.finish = () => ({ table: update.finish(), columns, cursor });
  }
}

function isRaised(flag: string): boolean {
  return NUMBER.test(flag) ? Number(flag) !== 0 : RAISED_FLAG.test(flag);
}
