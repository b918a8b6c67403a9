import { setImmediate as nextTurn } from "node:timers/promises";
import { Lease } from "../kernel/lease.js";
import { Workspace } from "../record/workspace.js";
import { withLimits } from "../runtime/limits.js";
import type { Batch } from "./batch.js";
import { BatchRun, type CompiledProgram, type RunOptions } from "./batch-run.js";
import { TimeLimit } from "./time-limit.js";

/** A batch that has run for this long lets timers and other requests have a turn. */
const YIELD_MILLISECONDS = 100;
/** To yield sends the keys that have been gathered, and they should travel together. */
const GATHERING_MILLISECONDS = 2000;

export interface ExecutionProgram extends CompiledProgram {
  readonly keepsTypes: boolean;
  readonly kernelBytes: number | undefined;
}

export interface ExecutionOptions extends RunOptions {
  /** Whether a shipper waits for the answer, so that `batch_milliseconds` applies. */
  readonly isAwaited?: boolean | undefined;
}

/** A batch with an instance of the kernel to itself. Whoever makes one must `end` it. */
export class Execution<B extends Batch> {
  readonly batch: B;
  readonly run: BatchRun;
  private readonly lease: Lease;
  private readonly timeLimit: TimeLimit;

  constructor(
    private readonly program: ExecutionProgram,
    open: (workspace: Workspace) => B,
    options: ExecutionOptions = {},
  ) {
    const { limits } = program;
    const workspace = new Workspace(program.keepsTypes);
    this.lease = new Lease(program.kernelBytes);
    try {
      this.batch = this.within(() => open(workspace));
    } catch (error) {
      this.end();
      throw error;
    }
    this.run = new BatchRun(program, this.lease, workspace, this.batch, options);
    this.timeLimit = new TimeLimit(this.run, limits, options.isAwaited ? limits.batch_milliseconds : Infinity);
  }

  /** Does synchronous work on the batch. */
  within<T>(work: () => T): T {
    return withLimits(this.program.limits, () => this.lease.run(work));
  }

  /** Runs records until the run `isDone` or `isFull`. If it has to wait first, it gives what to wait for. */
  advance(): Promise<void> | undefined {
    const { run, timeLimit } = this;
    const start = performance.now();
    return this.within(() => {
      while (timeLimit.turn()) {
        if (performance.now() - start > (run.hasWaiting ? GATHERING_MILLISECONDS : YIELD_MILLISECONDS))
          return nextTurn();
      }
      return run.isDone || run.isFull ? undefined : run.answers();
    });
  }

  end(): void {
    this.lease.end();
  }
}
