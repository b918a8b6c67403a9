import type { Diagnostic } from "../language/diagnostics.js";
import type { StoreEvent } from "../language/stores.js";
import { LoglatheError } from "../runtime/errors.js";
import type { DataWarning } from "../runtime/warnings.js";
import { type Pieces, sizeOf } from "../transport/pieces.js";
import { fromFault } from "./faults.js";
import type { Job } from "./job.js";
import { describeLoss, type Loss, lossOnBug } from "./loss.js";
import { type Fault, type Report, RESULT_WINDOW_BYTES, type ResultReport, type Rules } from "./messages.js";
import { WorkerProcess } from "./worker-process.js";
import { WorkerUsage } from "./usage.js";

const CLOSE_MILLISECONDS = 2000;
const PULSE_MILLISECONDS = 1000;
/** A hang is counted in looks at the worker, not by the clock, which also runs while the whole container is frozen. */
const SILENT_LOOKS = 10;
/** Credit is given in lumps, since each command costs the worker a wake-up. */
const CREDIT_BYTES = RESULT_WINDOW_BYTES / 4;

export interface WorkerLimits {
  readonly heapBytes: number;
  /** How long a worker may be stuck, where the time limit on a record cannot reach it, before it is replaced. */
  readonly hangMilliseconds: number;
}

export interface WorkerEvents {
  onReady(warnings: readonly Diagnostic[]): void;
  /** It has not loaded the rules, and has ended. */
  onUnable(error: Error): void;
  /** It had loaded the rules, and has ended without being asked to. */
  onLost(loss: Loss, jobs: readonly Job[]): void;
  /** A bug ended a job, though not the worker. */
  onBug(loss: Loss, job: Job): void;
  onJobEnd(): void;
  onStoreEvent(event: StoreEvent): void;
  onWarning(warning: DataWarning): void;
}

/** One worker, as the main process sees it. */
export class Worker {
  isReady = false;
  private hasEnded = false;
  private readonly process: WorkerProcess;
  private readonly usage = new WorkerUsage();
  private readonly watchdog: NodeJS.Timeout;
  private readonly jobs = new Map<number, Job>();
  private silentLooks = 0;
  private ungivenCredit = 0;

  constructor(
    rules: Rules,
    { heapBytes, hangMilliseconds }: WorkerLimits,
    private readonly events: WorkerEvents,
  ) {
    const lookMilliseconds = hangMilliseconds / SILENT_LOOKS;
    this.process = new WorkerProcess(heapBytes, (report, payload) => this.receive(report, payload));
    this.process.send({
      kind: "load",
      rules,
      heapBytes,
      pulseMilliseconds: Math.min(lookMilliseconds, PULSE_MILLISECONDS),
    });
    void this.process.ended.then((loss) => {
      this.usage.end();
      this.lose(loss);
    });
    this.watchdog = setInterval(() => {
      if (this.isReady && ++this.silentLooks > SILENT_LOOKS) this.lose({ cause: "hang" });
    }, lookMilliseconds);
  }

  get load(): number {
    return this.jobs.size;
  }

  get isReserved(): boolean {
    return this.jobs.size === 1 && this.jobs.values().next().value!.isTraced;
  }

  start(job: Job): void {
    this.jobs.set(job.id, job);
    this.process.send(job.command(), job.input.request);
  }

  /** Lets the rules release their connections, and ends the process. */
  async close(): Promise<void> {
    if (this.isReady) this.process.send({ kind: "close" });
    const deadline = setTimeout(() => this.process.kill(), this.isReady ? CLOSE_MILLISECONDS : 0);
    this.stopWatching();
    await this.process.ended;
    clearTimeout(deadline);
  }

  private receive(report: Report, payload: Pieces): void {
    if (this.hasEnded) return;
    this.silentLooks = 0;
    switch (report.kind) {
      case "result":
        return this.takeResult(report, payload);
      case "done":
        this.takeJob(report.id).finish(report);
        return this.events.onJobEnd();
      case "failed":
        this.failJob(report.id, report.fault);
        return this.events.onJobEnd();
      case "record":
        return this.jobs.get(report.id)!.noteRecord(report.position);
      case "pulse":
        return this.usage.update(report.usage);
      case "store":
        return this.events.onStoreEvent(report.event);
      case "warning":
        return this.events.onWarning(report.warning);
      case "ready":
        this.isReady = true;
        return this.events.onReady(report.warnings);
      case "unable":
        if (report.fault.kind === "unforeseen") return this.lose(lossOnBug(report.fault));
        return this.lose({ cause: "crash", error: report.fault.kind }, fromFault(report.fault));
    }
  }

  private takeResult(report: ResultReport, message: Pieces): void {
    const { id, isWaiting } = report;
    const job = this.jobs.get(id)!;
    const { results } = job;
    const bytes = sizeOf(message);
    if (results.waitsAside) this.giveCredit(bytes);
    const accept = () => {
      if (!results.waitsAside) this.giveCredit(bytes);
      if (isWaiting) this.process.send({ kind: results.isClosed ? "cancel" : "resume", id });
    };
    const room = job.takeResult(report, message);
    if (room) void room.then(accept);
    else accept();
  }

  private giveCredit(bytes: number): void {
    this.ungivenCredit += bytes;
    if (this.ungivenCredit < CREDIT_BYTES) return;
    this.process.send({ kind: "credit", bytes: this.ungivenCredit });
    this.ungivenCredit = 0;
  }

  private takeJob(id: number): Job {
    const job = this.jobs.get(id)!;
    this.jobs.delete(id);
    return job;
  }

  private failJob(id: number, fault: Fault): void {
    if (fault.kind !== "unforeseen") return this.takeJob(id).reject(fromFault(fault));
    // A bug would come again with each retry, so it is traced to its record as a loss is. That takes an idle worker, which
    // this one never becomes if its other jobs wait for the failed one's results to leave.
    if (this.jobs.size > 1) this.lose(lossOnBug(fault));
    else this.events.onBug(lossOnBug(fault), this.takeJob(id));
  }

  private lose(loss: Loss, refusal?: Error): void {
    if (this.hasEnded) return;
    const wasReady = this.isReady;
    this.stopWatching();
    this.process.kill();
    if (wasReady) return this.events.onLost(loss, [...this.jobs.values()]);
    const message = `${describeLoss(loss)} while loading the rules`;
    this.events.onUnable(refusal ?? new LoglatheError("worker", message, { cause: loss }));
  }

  private stopWatching(): void {
    this.hasEnded = true;
    this.isReady = false;
    clearInterval(this.watchdog);
  }
}
