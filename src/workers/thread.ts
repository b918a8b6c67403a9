import { Worker } from "node:worker_threads";
import type { Diagnostic } from "../language/diagnostics.js";
import type { StoreEvent } from "../language/stores.js";
import type { DataWarning } from "../runtime/warnings.js";
import { asBuffer } from "../values/utf8.js";
import { fromFault, OUT_OF_MEMORY_EXIT, WorkerLost } from "./faults.js";
import { collectBuffers } from "./garbage.js";
import type { Command, Finding, Processed, Report, Rules, Task, WorkerData } from "./messages.js";

const MiB = 1024 * 1024;
const YOUNG_HEAP_MIB = 48;
const CLOSE_MILLISECONDS = 2000;
/** A hang is counted in looks at the pulse, not by the clock, which also runs while the whole process is frozen. */
const SILENT_LOOKS = 10;

export interface ThreadLimits {
  readonly heapBytes: number;
  /** How long a worker may be stuck, where the time limit on a record cannot reach it, before it is replaced. */
  readonly hangMilliseconds: number;
}

export interface Job {
  readonly task: Task;
  readonly request: Buffer;
  /** The worker takes nothing else meanwhile, so that its death is this job's doing. */
  readonly isAlone: boolean;
  readonly onFinding?: (finding: Finding) => void;
  resolve(processed: Processed | undefined): void;
  reject(error: Error): void;
}

export interface ThreadEvents {
  onReady(warnings: readonly Diagnostic[]): void;
  onRoom(): void;
  onStoreEvent(event: StoreEvent): void;
  onWarning(warning: DataWarning): void;
  /** The thread ended without being asked to. It is called once at most. */
  onEnd(error: Error, wasReady: boolean): void;
}

/** One worker thread, as the main thread sees it. */
export class Thread {
  isReady = false;
  private hasEnded = false;
  private readonly worker: Worker;
  private readonly watchdog: NodeJS.Timeout;
  private readonly jobs = new Map<number, Job>();
  private nextId = 0;

  constructor(
    rules: Rules,
    { heapBytes, hangMilliseconds }: ThreadLimits,
    private readonly events: ThreadEvents,
  ) {
    const lookMilliseconds = hangMilliseconds / SILENT_LOOKS;
    const pulse = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    this.worker = new Worker(new URL("main.js", import.meta.url), {
      workerData: { rules, pulse, pulseMilliseconds: lookMilliseconds } satisfies WorkerData,
      resourceLimits: { maxOldGenerationSizeMb: heapBytes / MiB, maxYoungGenerationSizeMb: YOUNG_HEAP_MIB },
    });
    let isOutOfMemory = false;
    this.worker.on("message", (report: Report) => this.receive(report));
    this.worker.on("error", (error?: NodeJS.ErrnoException) => {
      isOutOfMemory = error?.code === "ERR_WORKER_OUT_OF_MEMORY";
    });
    this.worker.on("exit", (code) => {
      this.end(new WorkerLost(isOutOfMemory || code === OUT_OF_MEMORY_EXIT ? "memory" : "crash"));
    });
    this.watchdog = this.watch(pulse, lookMilliseconds);
  }

  get load(): number {
    return this.jobs.size;
  }

  get isReserved(): boolean {
    return this.jobs.size === 1 && [...this.jobs.values()][0]!.isAlone;
  }

  start(job: Job): void {
    const id = this.nextId++;
    this.jobs.set(id, job);
    // The worker gets a copy: memory that was handed to it would die with it, and the batch too.
    const request = Buffer.allocUnsafeSlow(job.request.length);
    request.set(job.request);
    this.worker.postMessage({ kind: "task", id, task: job.task, request } satisfies Command, [request.buffer]);
  }

  /** Lets the rules release their connections, and ends the thread. */
  async close(): Promise<void> {
    if (this.hasEnded) return;
    this.hasEnded = true;
    clearInterval(this.watchdog);
    if (this.isReady) await this.askToClose();
    await this.worker.terminate();
  }

  private askToClose(): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, CLOSE_MILLISECONDS).unref();
      this.worker.on("exit", () => resolve()).on("message", ({ kind }: Report) => kind === "closed" && resolve());
      this.worker.postMessage({ kind: "close" } satisfies Command);
    });
  }

  private receive(report: Report): void {
    if (this.hasEnded || report.kind === "closed") return;
    if (report.kind === "store") return this.events.onStoreEvent(report.event);
    if (report.kind === "warning") return this.events.onWarning(report.warning);
    if (report.kind === "unable") return this.end(fromFault(report.fault));
    if (report.kind === "ready") {
      this.isReady = true;
      return this.events.onReady(report.warnings);
    }
    const job = this.jobs.get(report.id)!;
    if (report.kind === "found") return job.onFinding?.(report.finding);
    this.jobs.delete(report.id);
    if (report.kind === "done") {
      job.resolve(report.processed && { ...report.processed, messages: report.processed.messages.map(asBuffer) });
    } else {
      // An unforeseen error would come again with each retry, so it is traced to its record as a death is.
      job.reject(report.fault.kind === "other" ? new WorkerLost("crash") : fromFault(report.fault));
    }
    this.events.onRoom();
    collectBuffers(job.request.length);
  }

  private watch(pulse: Int32Array, lookMilliseconds: number): NodeJS.Timeout {
    let [lastBeat, silentLooks] = [0, 0];
    return setInterval(() => {
      const beat = Atomics.load(pulse, 0);
      silentLooks = beat === lastBeat && this.isReady ? silentLooks + 1 : 0;
      lastBeat = beat;
      if (silentLooks >= SILENT_LOOKS) this.end(new WorkerLost("hang"));
    }, lookMilliseconds);
  }

  private end(error: Error): void {
    if (this.hasEnded) return;
    const wasReady = this.isReady;
    this.hasEnded = true;
    this.isReady = false;
    clearInterval(this.watchdog);
    void this.worker.terminate();
    for (const job of this.jobs.values()) job.reject(error);
    this.jobs.clear();
    this.events.onEnd(error, wasReady);
  }
}
