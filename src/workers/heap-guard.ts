import type * as Inspector from "node:inspector";
import { getHeapStatistics } from "node:v8";
import { resourceLimits } from "node:worker_threads";
import { lazyPackage } from "../runtime/lazy.js";

const inspector = lazyPackage<typeof Inspector>("node:inspector");
const ARMED_MILLISECONDS = 5000;
const RISKY_HEAP_SHARE = 2 / 3;
const FULL_HEAP_BYTES = resourceLimits.maxOldGenerationSizeMb! * 1024 * 1024 * 0.85;

/**
 * Keeps a full heap from aborting the process.
 *
 * Node ends a worker whose heap is full, but grants it only 16 MiB more until it stops: one larger value at that moment
 * is fatal to every thread. V8's debugger grants enough, and pauses. It also slows rules by about half, so it is on
 * only while such a value is likely. Its session stays within the thread: no port is opened.
 */
export class HeapGuard {
  private disarming: NodeJS.Timeout | undefined;

  constructor(private readonly onExhausted: () => void) {}

  arm(): void {
    if (this.disarming) return void this.disarming.refresh();
    if (!process.features.inspector) return;
    const session = new (inspector().Session)();
    session.connect();
    session.on("Debugger.paused", ({ params }) => params.reason === "OOM" && this.onExhausted());
    session.post("Debugger.enable");
    this.disarming = setTimeout(() => {
      this.disarming = undefined;
      session.disconnect();
    }, ARMED_MILLISECONDS);
  }

  /** Comes before the debugger, whose pause aborts Node 20 where it falls on the entry of a function with closures. */
  endIfFull(): void {
    if (getHeapStatistics().used_heap_size > FULL_HEAP_BYTES) this.onExhausted();
  }

  armIfNearlyFull(): void {
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    if (used > limit * RISKY_HEAP_SHARE) this.arm();
  }
}
