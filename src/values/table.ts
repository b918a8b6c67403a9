import { excerpt, RuleError } from "../runtime/errors.js";
import { formatJson } from "./json/format.js";
import { checkValueSize } from "../runtime/limits.js";
import { checkMemory, isMemoryChecked, reserveMemory } from "../runtime/memory.js";
import { APPEND_BYTES, CONTAINER_BYTES, entryBytes, ITEM_BYTES, textBytes } from "./footprint.js";
import { didYouMean } from "./nearest.js";
import { TableIndex } from "./table-index.js";
import { Opaque } from "./value.js";

/** Text, or null for a database's NULL. */
export type Cell = string | null;

/** Some rows as one string. A string for each cell would take several times the memory, and keep the collector busy. */
interface Block {
  readonly text: string;
  /** For each cell, twice the offset of its end, plus one if it is null. */
  readonly ends: Uint32Array;
}

const BLOCK_ROWS = 1024;

/** Rows of text under named columns, for the mapping functions to look up. It never changes: see `TableBuilder`. */
export class Table extends Opaque {
  readonly typeName = "table";
  private readonly indexes = new Map<string, TableIndex>();

  constructor(
    readonly columns: readonly string[],
    readonly rowCount: number,
    /** Whether look-ups ignore the letter case of cells. */
    readonly ignoresCase: boolean,
    private readonly blocks: readonly Block[],
  ) {
    super();
  }

  get heapBytes(): number {
    return this.blocks.reduce((bytes, { text }) => bytes + textBytes(text), 0);
  }

  get bufferBytes(): number {
    return this.blocks.reduce((bytes, { ends }) => bytes + ends.byteLength, 0);
  }

  /** The position of a column. */
  column(name: string): number {
    const position = this.columns.indexOf(name);
    if (position !== -1) return position;
    const columns = this.columns.map((column) => excerpt(column)).join(", ");
    throw new RuleError(`the table has no column ${excerpt(name)}, only ${columns}`, didYouMean(name, this.columns));
  }

  cell(row: number, column: number): Cell {
    const { text, ends } = this.blocks[Math.floor(row / BLOCK_ROWS)]!;
    const position = (row % BLOCK_ROWS) * this.columns.length + column;
    const end = ends[position]!;
    return end & 1 ? null : text.slice(position === 0 ? 0 : ends[position - 1]! >>> 1, end >>> 1);
  }

  row(row: number): Cell[] {
    return this.columns.map((_, column) => this.cell(row, column));
  }

  /** Built once for each set of columns, however many rules ask. */
  indexOn(columns: readonly number[]): TableIndex {
    const name = columns.join();
    if (!this.indexes.has(name)) this.indexes.set(name, new TableIndex(this, columns));
    return this.indexes.get(name)!;
  }

  /** A JSON list with a dict for each row. */
  text(): string {
    const cells = this.blocks.reduce((size, { text }) => size + text.length, 0);
    checkValueSize(cells + this.rowCount * this.columns.join().length);
    checkMemory(cells * 2 + this.rowCount * (CONTAINER_BYTES + this.columns.length * entryBytes(APPEND_BYTES)));
    const toDict = (row: number) => new Map(this.columns.map((name, column) => [name, this.cell(row, column)]));
    return formatJson(Array.from({ length: this.rowCount }, (_, row) => toDict(row)));
  }
}

/** Takes rows one at a time, so that a large table never exists in any other form. */
export class TableBuilder {
  private readonly blocks: Block[] = [];
  private pending: Cell[] = [];
  private pendingBytes = 0;
  private rowCount = 0;

  constructor(readonly columns: readonly string[]) {}

  /** `cells` has one for each column. */
  add(cells: readonly Cell[]): void {
    for (let column = 0; column < this.columns.length; column++) this.pending.push(cells[column] ?? null);
    if (isMemoryChecked()) {
      for (const cell of cells) this.pendingBytes += ITEM_BYTES + textBytes(cell ?? "");
      checkMemory(this.pendingBytes);
    }
    if (++this.rowCount % BLOCK_ROWS === 0) this.seal();
  }

  finish(ignoresCase = true): Table {
    this.seal();
    return new Table(this.columns, this.rowCount, ignoresCase, this.blocks);
  }

  private seal(): void {
    const ends = new Uint32Array(this.pending.length);
    let end = 0;
    this.pending.forEach((cell, position) => {
      end += cell?.length ?? 0;
      ends[position] = end * 2 + (cell === null ? 1 : 0);
    });
    reserveMemory(ends.byteLength, "buffers");
    checkMemory(this.pendingBytes + end * 2);
    const text = narrowed(this.pending.join(""));
    [this.pending, this.pendingBytes] = [[], 0];
    reserveMemory(textBytes(text));
    this.blocks.push({ text, ends });
  }
}

/** Pieces of a text with one wide character take two bytes a character, even those that need only one. */
function narrowed(text: string): string {
  return isMemoryChecked() && textBytes(text) === text.length ? Buffer.from(text, "latin1").toString("latin1") : text;
}
