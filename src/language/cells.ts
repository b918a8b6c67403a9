import { checkMemory, Reservation } from "../runtime/memory.js";
import { heapBytes, textBytes } from "../values/footprint.js";
import { Table } from "../values/table.js";
import type { Value } from "../values/value.js";

/**
 * Puts a resource's new value in force. Gives the rows of the table, or the entries of the dict, that the rules make of
 * it, if they make one. Throws where they cannot use the value or it does not fit, and the last good one then stays.
 */
export type Publish = (value: Value) => number | undefined;

/** Outside data that rules read as a value, and that may change while they run. */
export interface Resource {
  /** Resolves once the first value is published. */
  start(publish: Publish): Promise<void>;
  close(): void | Promise<void>;
}

/** The value of a resource, or of something computed from resources and constants alone: a parsed table, its index. */
export interface Cell {
  value: unknown;
}

interface Derivation {
  readonly cell: Cell;
  readonly inputs: readonly Cell[];
  readonly compute: (values: unknown[]) => unknown;
}

const UNLOADED = Symbol("unloaded");

/** A program's cells. They are recomputed when a resource changes, never for a record, and all change together. */
export class Cells {
  private readonly roots: { cell: Cell; resource: Resource; loading?: Promise<void> }[] = [];
  private readonly derivations: Derivation[] = [];
  private readonly memory = new Map<Cell, Reservation>();

  follow(resource: Resource): Cell {
    const cell = { value: UNLOADED };
    this.roots.push({ cell, resource });
    return cell;
  }

  derive(inputs: readonly Cell[], compute: Derivation["compute"]): Cell {
    const cell = { value: UNLOADED };
    this.derivations.push({ cell, inputs, compute });
    return cell;
  }

  /** After a failure it may be called again, and then starts only what has not loaded. */
  async load(): Promise<void> {
    for (const root of this.roots) {
      if (root.loading) continue;
      root.loading = root.resource.start((value) => this.publish(root.cell, value));
      root.loading.catch(() => (root.loading = undefined));
    }
    await Promise.all(this.roots.map(({ loading }) => loading!));
  }

  async close(): Promise<void> {
    await Promise.all(this.roots.map(async ({ resource }) => resource.close()));
    for (const reservation of this.memory.values()) reservation.release();
  }

  private publish(root: Cell, value: Value): number | undefined {
    const staged = new Map<Cell, unknown>([[root, value]]);
    const memory = new Map<Cell, Reservation>();
    try {
      for (const { cell, inputs, compute } of this.derivations) {
        if (!inputs.some((input) => staged.has(input))) continue;
        const values = inputs.map((input) => (staged.has(input) ? staged.get(input) : input.value));
        if (values.includes(UNLOADED)) continue;
        const reservation = new Reservation();
        memory.set(cell, reservation);
        const result = reservation.during(() => (checkCopyFits(values), compute(values)));
        // A table has reserved its memory while it was built.
        if (!(result instanceof Table)) count(result, reservation, new Set([...staged.values(), ...values]));
        staged.set(cell, result);
      }
    } catch (error) {
      for (const reservation of memory.values()) reservation.release();
      throw error;
    }
    // Until now the load has answered for this value.
    memory.set(root, count(value, new Reservation(), new Set()));
    for (const [cell, next] of staged) {
      cell.value = next;
      this.memory.get(cell)?.release();
      this.memory.set(cell, memory.get(cell)!);
    }
    return rowsAmong([...staged.values()]);
  }
}

/** Most functions make no more of a text than a changed copy. Those that make much more check for themselves. */
function checkCopyFits(values: readonly unknown[]): void {
  for (const value of values) if (typeof value === "string") checkMemory(textBytes(value));
}

function count(value: unknown, reservation: Reservation, counted: ReadonlySet<unknown>): Reservation {
  if (counted.has(value)) return reservation;
  reservation.add(value instanceof Table ? value.heapBytes : heapBytes(value, counted));
  if (value instanceof Table) reservation.add(value.bufferBytes, "buffers");
  if (value instanceof Uint8Array) reservation.add(value.length, "buffers");
  return reservation;
}

function rowsAmong(values: readonly unknown[]): number | undefined {
  return values.find((value) => value instanceof Table)?.rowCount ?? values.find((value) => value instanceof Map)?.size;
}
