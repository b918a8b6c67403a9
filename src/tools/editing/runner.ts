import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { messageOf } from "../../runtime/errors.js";
import type { Findings } from "./problems.js";

export interface RunnerLimits {
  readonly runMilliseconds: number;
  /** For a request whose answer nobody waits for any more. */
  readonly abandonedMilliseconds: number;
  readonly heapMegabytes: number;
}

/**
 * Works on one draft of rules at a time, on a thread that is replaced when a rule runs away with its time or its memory.
 * The thread's `script` posts one message when it is ready, and then one answer to each draft.
 */
export class Runner<Draft, Answer extends Findings = Findings> {
  private thread: { worker: Worker; ready: Promise<unknown> } | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly script: URL,
    private readonly limits: RunnerLimits,
  ) {}

  /** `abandoned` says that nobody waits for the answer any more. */
  run(draft: Draft, abandoned: AbortSignal): Promise<Answer | Findings> {
    const answer = this.queue.then(() => this.attempt(draft, abandoned));
    this.queue = answer;
    return answer;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.endThread();
  }

  private async attempt(draft: Draft, abandoned: AbortSignal): Promise<Answer | Findings> {
    const overdue = new AbortController();
    const timers: NodeJS.Timeout[] = [];
    const allow = (milliseconds: number) => timers.push(setTimeout(() => overdue.abort(), milliseconds).unref());
    const hurry = () => allow(this.limits.abandonedMilliseconds);
    try {
      if (this.isClosed) return { problems: [] };
      const { worker, ready } = (this.thread ??= this.startThread());
      await ready;
      if (abandoned.aborted) return { problems: [] };
      allow(this.limits.runMilliseconds);
      abandoned.addEventListener("abort", hurry);
      worker.postMessage(draft);
      return (await once(worker, "message", { signal: overdue.signal }))[0] as Answer;
    } catch (error) {
      await this.endThread();
      return { problems: [], failure: this.describe(error) };
    } finally {
      abandoned.removeEventListener("abort", hurry);
      timers.forEach(clearTimeout);
    }
  }

  private startThread() {
    const resourceLimits = { maxOldGenerationSizeMb: this.limits.heapMegabytes };
    const worker = new Worker(this.script, { resourceLimits });
    // A thread can also die between two drafts, when no attempt listens.
    worker.on("error", () => this.thread?.worker === worker && (this.thread = undefined));
    return { worker, ready: once(worker, "message") };
  }

  private async endThread(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    await thread?.worker.terminate();
  }

  private describe(error: unknown): string {
    const { code } = error as NodeJS.ErrnoException;
    const { runMilliseconds, heapMegabytes } = this.limits;
    if (code === "ABORT_ERR") return `the rules were stopped after ${runMilliseconds / 1000} seconds`;
    if (code === "ERR_WORKER_OUT_OF_MEMORY") return `the rules were stopped at ${heapMegabytes} MB of memory`;
    return messageOf(error);
  }
}
