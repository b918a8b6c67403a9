import { checkMemory, reserveMemory } from "../runtime/memory.js";
import { ITEM_BYTES } from "./footprint.js";

/** What an index needs of a table. */
interface Rows {
  readonly rowCount: number;
  readonly ignoresCase: boolean;
  cell(row: number, column: number): string | null;
}

/** A cell that matches any value. */
const WILDCARD = "*";
const NO_ROW = -1;

/**
 * Finds the row that has given values in some columns. The row with the fewest `*` cells wins, then the one in the
 * same letter case, then the first.
 */
export class TableIndex {
  private readonly rows: RowHash;
  /** Where letter case is ignored: the rows that only their case tells from an earlier one. */
  private readonly otherSpellings: RowHash | undefined;
  /** Each way in which rows have `*` cells, grouped by how many. Most tables have none. */
  private readonly wildcardGroups: boolean[][][];

  constructor(table: Rows, columns: readonly number[]) {
    const cellsOf = (row: number) => columns.map((column) => table.cell(row, column));
    const spellingOf = (row: number) => keyOf(cellsOf(row) as string[]);
    const fold = (key: string) => (table.ignoresCase ? key.toLowerCase() : key);
    this.rows = new RowHash(table.rowCount, spellingOf, fold);

    const respelled: number[] = [];
    const wildcards = new Map<string, boolean[]>();
    for (let row = 0; row < table.rowCount; row++) {
      const cells = cellsOf(row);
      if (cells.includes(null)) continue;
      const key = keyOf(cells as string[]);
      const first = this.rows.add(key, row);
      if (first !== row && spellingOf(first) !== key) checkMemory(respelled.push(row) * ITEM_BYTES);
      if (!cells.includes(WILDCARD)) continue;
      const mask = cells.map((cell) => cell === WILDCARD);
      wildcards.set(mask.join(), mask);
    }

    this.otherSpellings = respelled.length > 0 ? new RowHash(respelled.length, spellingOf, (key) => key) : undefined;
    for (const row of respelled) this.otherSpellings!.add(spellingOf(row), row);
    const masks = [...wildcards.values()];
    this.wildcardGroups = columns.map((_, index) => masks.filter((mask) => mask.filter(Boolean).length === index + 1));
  }

  /** `values` has one for each of the index's columns. */
  find(values: readonly string[]): number | undefined {
    let best = this.findLiterally(values);
    for (const masks of this.wildcardGroups) {
      if (best !== NO_ROW) break;
      for (const mask of masks) {
        const row = this.findLiterally(values.map((value, column) => (mask[column] ? WILDCARD : value)));
        if (row !== NO_ROW && (best === NO_ROW || row < best)) best = row;
      }
    }
    return best === NO_ROW ? undefined : best;
  }

  private findLiterally(values: readonly string[]): number {
    const key = keyOf(values);
    const respelled = this.otherSpellings?.find(key) ?? NO_ROW;
    return respelled === NO_ROW ? this.rows.find(key) : respelled;
  }
}

/** One text for several cells. Each is quoted, so that none can pass for two. */
function keyOf(cells: readonly string[]): string {
  return cells.length === 1 ? cells[0]! : JSON.stringify(cells);
}

/** A hash table of row numbers. Unlike a `Map` it holds no keys: it reads them from the table. */
class RowHash {
  private readonly rows: Int32Array;
  private readonly hashes: Int32Array;

  constructor(
    capacity: number,
    private readonly keyOfRow: (row: number) => string,
    private readonly fold: (key: string) => string,
  ) {
    const slots = 2 ** Math.ceil(Math.log2(capacity * 1.5 + 1));
    reserveMemory(slots * 2 * Int32Array.BYTES_PER_ELEMENT, "buffers");
    this.rows = new Int32Array(slots).fill(NO_ROW);
    this.hashes = new Int32Array(slots);
  }

  /** Gives the first row that has the key. */
  add(key: string, row: number): number {
    const folded = this.fold(key);
    const hash = hashOf(folded);
    const slot = this.slotOf(folded, hash);
    if (this.rows[slot] === NO_ROW) {
      this.rows[slot] = row;
      this.hashes[slot] = hash;
    }
    return this.rows[slot]!;
  }

  find(key: string): number {
    const folded = this.fold(key);
    return this.rows[this.slotOf(folded, hashOf(folded))]!;
  }

  /** The slot that holds the key, or the free one where it would go. */
  private slotOf(folded: string, hash: number): number {
    const last = this.rows.length - 1;
    for (let slot = hash & last; ; slot = (slot + 1) & last) {
      const row = this.rows[slot]!;
      if (row === NO_ROW || (this.hashes[slot] === hash && this.fold(this.keyOfRow(row)) === folded)) return slot;
    }
  }
}

/** FNV-1a, with the high bits folded into the low ones, which choose the slot. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash ^ (hash >>> 16);
}
