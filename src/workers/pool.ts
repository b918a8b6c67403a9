import type { Diagnostic } from "../language/diagnostics.js";
import type { StoreEvent } from "../language/stores.js";
import type { CodecName } from "../shippers/codecs.js";
import type { TransformOptions } from "../formats/transform.js";
import { UnavailableError } from "../runtime/errors.js";
import { type DataWarning, withoutRepeats } from "../runtime/warnings.js";
import { type Loss, WorkerLost } from "./faults.js";
import { isolate, KnownKillers, orLoss } from "./isolation.js";
import type { Processed, Rules } from "./messages.js";
import { type Job, Thread, type ThreadLimits } from "./thread.js";

/** Rules can wait for a store, and a worker runs other requests meanwhile. */
const JOBS_PER_WORKER = 16;
const FIRST_RETRY_MILLISECONDS = 250;
const LAST_RETRY_MILLISECONDS = 10_000;

export interface PoolSize extends ThreadLimits {
  readonly count: number;
}

export interface PoolEvents {
  /** A worker was lost, and is being replaced. */
  onRestart?(loss: Loss): void;
  /** A worker could not load what the rules need, and will try again. */
  onRetry?(error: Error): void;
  onReady?(): void;
  onStoreEvent?(event: StoreEvent): void;
  /** Once for each message, however many workers give it. */
  onWarning?(warning: DataWarning): void;
}

/** Worker threads that all run one program. Other rules take another pool, so no request sees a mixture. */
export class WorkerPool {
  /** Resolves, with the rules' warnings, when every worker has loaded them. Rejects where they cannot be loaded. */
  readonly started: Promise<readonly Diagnostic[]>;
  /** The names of the stores that the workers have reached for. */
  readonly stores = new Set<string>();
  private starting: { resolve(warnings: readonly Diagnostic[]): void; reject(error: Error): void } | undefined;
  /** Why no worker can be had for now. */
  private outage: Error | undefined;
  private isClosing = false;
  private isClosed = false;
  private readonly threads = new Set<Thread>();
  private readonly retries = new Set<NodeJS.Timeout>();
  private readonly waiting: Job[] = [];
  private readonly underWay = new Set<Promise<unknown>>();
  private readonly killers = new KnownKillers();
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
    return [...this.threads].filter(({ isReady }) => isReady).length;
  }

  /** Rejects with the code `malformed`, or with another error where a later try may succeed. */
  transform(codec: CodecName, request: Buffer, options: Omit<TransformOptions, "failing"> = {}): Promise<Processed> {
    const processed = this.see(codec, request, options).finally(() => this.underWay.delete(processed));
    this.underWay.add(processed);
    return processed;
  }

  /** Finishes the requests under way, then ends the workers. */
  async close(): Promise<void> {
    this.isClosing = true;
    if (this.starting) {
      const error = new UnavailableError("the workers were stopped before they were ready");
      this.starting.reject(error);
      this.refuseWaiting(error);
    }
    while (this.underWay.size > 0) await Promise.allSettled(this.underWay);
    this.isClosed = true;
    this.outage = new UnavailableError("the workers have been stopped");
    for (const retry of this.retries) clearTimeout(retry);
    await Promise.all([...this.threads].map((thread) => thread.close()));
  }

  /** Sees a request through, whatever becomes of its worker. */
  private async see(codec: CodecName, request: Buffer, options: TransformOptions): Promise<Processed> {
    const transform = (failing: TransformOptions["failing"], isAlone: boolean) =>
      this.submit({ task: { kind: "transform", codec, options: { ...options, failing } }, request, isAlone });
    const first = await orLoss(transform(this.killers.in(request), false));
    if (!(first instanceof WorkerLost)) return first!;
    const { processed, failing } = await isolate({
      probe: (from, onFinding) =>
        this.submit({ task: { kind: "probe", codec, from }, request, isAlone: true, onFinding }),
      transform: async (failing) => (await transform(failing, true))!,
    });
    this.killers.remember(request, failing);
    return processed;
  }

  private submit(job: Omit<Job, "resolve" | "reject">): Promise<Processed | undefined> {
    return new Promise((resolve, reject) => {
      if (this.outage) return reject(this.outage);
      this.waiting.push({ ...job, resolve, reject });
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (let job; (job = this.waiting[0]); this.waiting.shift()) {
      const thread = this.leastLoaded();
      if (!thread || thread.load >= (job.isAlone ? 1 : JOBS_PER_WORKER)) return;
      thread.start(job);
    }
  }

  private leastLoaded(): Thread | undefined {
    let best: Thread | undefined;
    for (const thread of this.threads) {
      if (thread.isReady && !thread.isReserved && thread.load < (best?.load ?? Infinity)) best = thread;
    }
    return best;
  }

  private spawn(retryMilliseconds: number): void {
    if (this.isClosed) return;
    const thread: Thread = new Thread(this.rules, this.size, {
      onReady: (warnings) => this.welcome(warnings),
      onRoom: () => this.dispatch(),
      onStoreEvent: (event) => {
        if (this.isClosing) return;
        this.stores.add(event.store);
        this.events.onStoreEvent?.(event);
      },
      onWarning: this.warn,
      onEnd: (error, wasReady) => {
        this.threads.delete(thread);
        if (!wasReady) return this.retry(error, retryMilliseconds);
        this.events.onRestart?.((error as WorkerLost).loss);
        this.spawn(FIRST_RETRY_MILLISECONDS);
      },
    });
    this.threads.add(thread);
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
    if (this.starting && !(error instanceof UnavailableError)) return this.starting.reject(error);
    if (this.readyWorkers === 0) this.refuseWaiting(new UnavailableError("no worker has the rules loaded"));
    const timer = setTimeout(() => {
      this.retries.delete(timer);
      this.spawn(Math.min(milliseconds * 2, LAST_RETRY_MILLISECONDS));
    }, milliseconds);
    this.retries.add(timer);
    this.events.onRetry?.(error);
  }

  private refuseWaiting(error: Error): void {
    // Where the loading ended a worker, no request is to be blamed for it.
    this.outage =
      error instanceof WorkerLost ? new UnavailableError(`${error.message} while loading the rules`) : error;
    for (const job of this.waiting.splice(0)) job.reject(this.outage);
  }
}
