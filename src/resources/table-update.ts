import { reserveMemory } from "../runtime/memory.js";
import { entryBytes, textBytes } from "../values/footprint.js";
import { type Cell, type Table, TableBuilder } from "../values/table.js";

const REMOVED = -1;

/** Makes a table of rows that arrive one by one. With key columns, a row replaces or removes the one with its key. */
export class TableUpdate {
  private readonly arrived: TableBuilder;
  /** For each key that changes, which of the arrived rows has it now. */
  private readonly changes = new Map<string, number>();
  private arrivedCount = 0;

  constructor(
    columns: readonly string[],
    private readonly keyColumns: readonly number[],
    /** The table to change, which stays as it is. */
    private readonly previous?: Table,
  ) {
    this.arrived = new TableBuilder(columns);
  }

  put(cells: readonly Cell[]): void {
    if (this.keyColumns.length > 0) {
      const key = this.keyOf(cells);
      if (!this.changes.has(key) && this.previousRow(cells)?.every((cell, column) => cell === cells[column])) return;
      this.noteChange(key, this.arrivedCount);
    }
    this.arrived.add(cells);
    this.arrivedCount++;
  }

  remove(cells: readonly Cell[]): void {
    const key = this.keyOf(cells);
    const mayExist = this.previous && (this.keyCells(cells).includes(null) || this.previousRow(cells));
    if (mayExist || this.changes.has(key)) this.noteChange(key, REMOVED);
  }

  /** The previous table itself where nothing has changed, so that its indexes live on. */
  finish(): Table {
    const { previous, changes } = this;
    if (previous && changes.size === 0) return previous;
    const arrived = this.arrived.finish();
    const standing = [...changes.values()].filter((row) => row !== REMOVED);
    if (!previous && (this.keyColumns.length === 0 || standing.length === arrived.rowCount)) return arrived;
    const merged = new TableBuilder(arrived.columns);
    for (let row = 0; previous && row < previous.rowCount; row++) {
      const cells = previous.row(row);
      if (!changes.has(this.keyOf(cells))) merged.add(cells);
    }
    for (const row of standing) merged.add(arrived.row(row));
    return merged.finish();
  }

  private noteChange(key: string, row: number): void {
    if (!this.changes.has(key)) reserveMemory(entryBytes(textBytes(key)));
    this.changes.set(key, row);
  }

  private previousRow(cells: readonly Cell[]): Cell[] | undefined {
    if (!this.previous) return undefined;
    const key = this.keyCells(cells);
    const row = key.includes(null) ? undefined : this.previous.indexOn(this.keyColumns).find(key as string[]);
    // An index also finds other spellings, and wildcards.
    const found = row === undefined ? undefined : this.previous.row(row);
    return found && this.keyOf(found) === this.keyOf(cells) ? found : undefined;
  }

  private keyCells(cells: readonly Cell[]): Cell[] {
    return this.keyColumns.map((column) => cells[column] ?? null);
  }

  private keyOf(cells: readonly Cell[]): string {
    return JSON.stringify(this.keyCells(cells));
  }
}
