import type { Diagnostic } from "../language/diagnostics.js";
import type { StoreEvent } from "../language/stores.js";
import { hasCode, UnavailableError } from "../runtime/errors.js";
import { type DataWarning, withoutRepeats } from "../runtime/warnings.js";
import { abandonedError } from "../transport/delivery/verdicts.js";
import type { ResultSink } from "../transport/stage.js";
import { FatalRecords } from "./fatal-records.js";
import { Job, type JobInput } from "./job.js";
import type { Loss } from "./loss.js";
import type { Rules, Totals } from "./messages.js";
import { Worker, type WorkerLimits } from "./worker.js";

/** Small jobs share a turn of their worker, and it runs others while some wait for a store or for the next hop. */
const JOBS_PER_WORKER = 32;
const FIRST_RETRY_MILLISECONDS = 250;
const LAST_RETRY_MILLISECONDS = 10_000;

export interface PoolSize extends WorkerLimits {
  readonly count: number;
}

export interface PoolEvents {
  /** A worker was lost, and is being replaced. */
  onRestart?(loss: Loss): void;
  /** A request met a bug, and is run again to find the record. */
  onBug?(loss: Loss): void;
  /** A worker could not load what the rules need, and will try again. */
  onRetry?(error: Error): void;
  onReady?(): void;
  onStoreEvent?(event: StoreEvent): void;
  /** Once for each message, however many workers give it. */
  onWarning?(warning: DataWarning): void;
}

/** Worker processes that all run one program. Other rules take another pool, so no request sees a mixture. */
export class WorkerPool {
  /** Resolves, with the rules' warnings, when every worker has loaded them. Rejects where they cannot be loaded. */
  readonly started: Promise<readonly Diagnostic[]>;
  /** The names of the stores that the workers have reached for. */
  readonly stores = new Set<string>();
  private starting: { resolve(warnings: readonly Diagnostic[]): void; reject(error: Error): void } | undefined;
  /** Why no worker can be had for now. */
  private outage: Error | undefined;
  private closed: Promise<void> | undefined;
  private hasStopped = false;
  private readonly workers = new Set<Worker>();
  private readonly retries = new Set<NodeJS.Timeout>();
  /** Oldest first. The results of a later job may wait for those of an earlier one, so none may overtake. */
  private waiting: Job[] = [];
  private readonly underWay = new Set<Promise<unknown>>();
  private nextId = 0;
  private readonly fatalRecords = new FatalRecords();
  private readonly warn = withoutRepeats((warning) => this.events.onWarning?.(warning));

  constructor(
    readonly rules: Rules,
    readonly size: PoolSize,
    private readonly events: PoolEvents = {},
  ) {
    this.started = new Promise((resolve, reject) => (this.starting = { resolve, reject }));
    this.started.catch((error: Error) => this.refuseWaiting(error));
    for (let count = 0; count < size.count; count++) this.spawn(FIRST_RETRY_MILLISECONDS);
  }

  /** It stays so while a lost worker is replaced: requests wait for that. */
  get isServing(): boolean {
    return !this.starting && !this.outage;
  }

  get readyWorkers(): number {
    return [...this.workers].filter(({ isReady }) => isReady).length;
  }

  /** Rejects with the code `malformed` or `limit`, or with another error where a later try may succeed. */
  run(input: JobInput, results: ResultSink): Promise<Totals> {
    if (this.outage) return Promise.reject(this.outage);
    const job = new Job(this.nextId++, input, results, this.fatalRecords);
    const { totals } = job;
    const forget = () => this.underWay.delete(totals);
    this.underWay.add(totals);
    totals.then(forget, forget);
    this.waiting.push(job);
    this.dispatch();
    return totals;
  }

  /** Finishes the requests under way, then ends the workers. */
  close(): Promise<void> {
    return (this.closed ??= this.stop());
  }

  private async stop(): Promise<void> {
    if (this.starting) {
      const error = new UnavailableError("the workers were stopped before they were ready");
      this.starting.reject(error);
      this.refuseWaiting(error);
    }
    while (this.underWay.size > 0) await Promise.allSettled(this.underWay);
    this.hasStopped = true;
    this.outage = new UnavailableError("the workers have been stopped");
    for (const retry of this.retries) clearTimeout(retry);
    await Promise.all([...this.workers].map((worker) => worker.close()));
  }

  private dispatch(): void {
    for (let job; (job = this.waiting[0]); this.waiting.shift()) {
      if (job.results.isClosed) {
        job.reject(abandonedError());
        continue;
      }
      const worker = this.leastLoaded();
      if (!worker || worker.load >= (job.isTraced ? 1 : JOBS_PER_WORKER)) return;
      worker.start(job);
    }
  }

  private leastLoaded(): Worker | undefined {
    let best: Worker | undefined;
    for (const worker of this.workers) {
      if (worker.isReady && !worker.isReserved && worker.load < (best?.load ?? Infinity)) best = worker;
    }
    return best;
  }

  private spawn(retryMilliseconds: number): void {
    if (this.hasStopped) return;
    const worker: Worker = new Worker(this.rules, this.size, {
      onReady: (warnings) => this.welcome(warnings),
      onUnable: (error) => {
        this.workers.delete(worker);
        this.retry(error, retryMilliseconds);
      },
      onLost: (loss, jobs) => {
        this.workers.delete(worker);
        this.events.onRestart?.(loss);
        this.spawn(FIRST_RETRY_MILLISECONDS);
        this.runAgain(jobs, loss);
      },
      onBug: (loss, job) => {
        this.events.onBug?.(loss);
        this.runAgain([job], loss);
      },
      onJobEnd: () => this.dispatch(),
      onStoreEvent: (event) => {
        if (this.closed) return;
        this.stores.add(event.store);
        this.events.onStoreEvent?.(event);
      },
      onWarning: this.warn,
    });
    this.workers.add(worker);
  }

  private runAgain(jobs: readonly Job[], loss: Loss): void {
    this.waiting = [...jobs.filter((job) => job.survives(loss)), ...this.waiting].sort(
      (one, other) => one.id - other.id,
    );
    this.dispatch();
  }

  private welcome(warnings: readonly Diagnostic[]): void {
    this.outage = undefined;
    if (this.readyWorkers === this.size.count) {
      this.starting?.resolve(warnings);
      this.starting = undefined;
    }
    this.dispatch();
    this.events.onReady?.();
  }

  /** Rules that have never loaded are at fault themselves, unless it is a store that does not answer. */
  private retry(error: Error, milliseconds: number): void {
    if (this.starting && !hasCode(error, "unavailable")) return this.starting.reject(error);
    if (this.readyWorkers === 0)
      this.refuseWaiting(new UnavailableError("no worker has the rules loaded", { cause: error }));
    const timer = setTimeout(() => {
      this.retries.delete(timer);
      this.spawn(Math.min(milliseconds * 2, LAST_RETRY_MILLISECONDS));
    }, milliseconds);
    this.retries.add(timer);
    this.events.onRetry?.(error);
  }

  private refuseWaiting(error: Error): void {
    this.outage = error;
    for (const job of this.waiting.splice(0)) job.reject(error);
  }
}
