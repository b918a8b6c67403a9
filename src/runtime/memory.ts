import type * as V8 from "node:v8";
import { createRequire } from "node:module";
import type * as Threads from "node:worker_threads";
import { LoglatheError } from "./errors.js";
import { lazy } from "./lazy.js";

// A full heap ends the process, so a load has to give up before that. The heap's own figures cannot tell when, since
// they include garbage that may not be collected for a long time. So whatever builds outside data says what it takes.

const MiB = 1024 * 1024;
/** V8 gives up on a heap that stays fuller than this. */
const USABLE_HEAP_SHARE = 0.8;
/** For code, the stores' clients and the batches under way. */
const WORKING_BYTES = 16 * MiB;

/** Estimates can be nearly double the truth. A first load has no earlier table to protect, so it gets the benefit. */
export const FIRST_LOAD_LEEWAY = 2;

/** Strings and objects are on the heap. Buffers and typed arrays are outside it, and may take as much again. */
export type MemoryArea = "heap" | "buffers";

const require = createRequire(import.meta.url);
const heapStatistics = () => (require("node:v8") as typeof V8).getHeapStatistics();

const capacity = lazy((): Record<MemoryArea, number> => {
  const limit = heapLimit();
  return { heap: Math.max(limit * USABLE_HEAP_SHARE - WORKING_BYTES, limit / 8), buffers: limit };
});

/** Of all programs, since they share the heap. */
const reserved: Record<MemoryArea, number> = { heap: 0, buffers: 0 };
let current: Reservation | undefined;

/** The memory that one piece of outside data takes: a load under way, a table in use, or a cache. */
export class Reservation {
  private readonly bytes: Record<MemoryArea, number> = { heap: 0, buffers: 0 };

  /** `leeway` is how many times the capacity its work may use, by the estimates. */
  constructor(readonly leeway: number = current?.leeway ?? 1) {}

  /** Runs synchronous work, in which `checkMemory` is in force and `reserveMemory` adds to this reservation. */
  during<T>(work: () => T): T {
    const outer = current;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    try {
      return work();
    } finally {
      current = outer;
    }
  }

  /** For what exists already, so it never fails. */
  add(bytes: number, area: MemoryArea = "heap"): void {
    this.bytes[area] += bytes;
    reserved[area] += bytes;
  }

  release(): void {
    for (const area of ["heap", "buffers"] as const) this.add(-this.bytes[area], area);
  }
}

/** Whether outside data is being built. Otherwise the checks do nothing, and an estimate for them is wasted. */
export function isMemoryChecked(): boolean {
  return current !== undefined;
}

/** Call before building something that is short-lived, or that is a function's result and so is counted later. */
export function checkMemory(bytes: number, area: MemoryArea = "heap"): void {
  if (current && reserved[area] + bytes > capacity()[area] && bytes > spareMemory(area)) throw memoryError(area);
}

/** Call before building something that stays, such as an index. */
export function reserveMemory(bytes: number, area: MemoryArea = "heap"): void {
  checkMemory(bytes, area);
  current?.add(bytes, area);
}

/** Estimates err on the high side, and a program may be dropped unclosed, so no more counts than is really in use. */
export function spareMemory(area: MemoryArea): number {
  const { used_heap_size: heap, external_memory: outside } = heapStatistics();
  // Node keeps some long strings outside the heap.
  return (
    capacity()[area] * (current?.leeway ?? 1) - Math.min(reserved[area], area === "heap" ? heap + outside : outside)
  );
}

export function memoryError(area: MemoryArea): LoglatheError {
  const where = area === "heap" ? "of the heap" : "outside the heap";
  return new LoglatheError(
    "memory",
    `it does not fit in memory: outside data may take ${Math.floor(capacity()[area] / MiB)} MiB ${where}, ` +
      "the data in use included; load less, or raise worker_heap_bytes (outside the sidecar, --max-old-space-size)",
  );
}

/** V8's own figure includes the young generation, in which nothing can stay. */
function heapLimit(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const flagged = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const { maxOldGenerationSizeMb: ofThread } = (require("node:worker_threads") as typeof Threads).resourceLimits;
  return Math.min(heapStatistics().heap_size_limit, (Number(flagged) || ofThread || Infinity) * MiB);
}
