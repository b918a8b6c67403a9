import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { readPluginFields } from "../config/plugin.js";
import { messageOf, UnavailableError } from "../runtime/errors.js";
import { limitsOf } from "../runtime/limits.js";
import { InFlight } from "../transport/delivery/in-flight.js";
import type { Batch, Pipeline, ResultSink, Stage } from "../transport/stage.js";
import type { Verdict } from "../transport/transport.js";
import { defaultHangMilliseconds, defaultHeapBytes, defaultWorkerCount, measureCapacity } from "../workers/capacity.js";
import type { Rules } from "../workers/messages.js";
import { WorkerPool } from "../workers/pool.js";
import type { Log } from "./log.js";
import { StoreHealth } from "./store-health.js";

/** The host repeats a failed `Init` for half a minute; one that waits for a store answers well within that. */
const INIT_MILLISECONDS = 10_000;
/** Each pipeline step that uses the plugin is a process of its own. */
const MOST_WORKERS = 4;

/** The rules of the Redpanda Connect plugin. They run on workers, since the host never restarts a plugin that ends. */
export class PluginStage implements Stage {
  pipeline: Pipeline;
  readonly inFlight = new InFlight();
  private pool: WorkerPool | undefined;
  private lastComplaint = "";

  constructor(
    private readonly address: string,
    private readonly log: Log,
  ) {
    this.pipeline = this.pipelineOf(undefined);
  }

  /** Can be repeated. A mistake is printed as well as thrown, because the host keeps it to itself while it retries. */
  async configure(fields: unknown): Promise<void> {
    try {
      const warnings = await Promise.race([this.poolFor(readPluginFields(fields)).started, timeOut()]);
      for (const { rendered } of warnings) console.error(rendered);
    } catch (error) {
      if (messageOf(error) !== this.lastComplaint) console.error((this.lastComplaint = messageOf(error)));
      throw error;
    }
  }

  report(verdict: Verdict): void {
    if (verdict.kind !== "taken") this.log.error("a batch goes on untransformed", { reason: verdict.reason });
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }

  private poolFor(rules: Rules): WorkerPool {
    if (this.pool && isDeepStrictEqual(this.pool.rules, rules)) return this.pool;
    const pool = this.startWorkers(rules);
    this.use(pool);
    // The next `Init` tries afresh, since a table that the rules lacked may have come by then.
    pool.started.catch(() => pool === this.pool && this.use(undefined));
    return pool;
  }

  private use(pool: WorkerPool | undefined): void {
    void this.pool?.close();
    this.pool = pool;
    this.pipeline = this.pipelineOf(pool);
  }

  private pipelineOf(pool: WorkerPool | undefined): Pipeline {
    const transform = async (batch: Batch, results: ResultSink) => {
      if (!pool) throw new UnavailableError("the plugin has no rules: Init has not succeeded");
      for (const { first, count } of (await pool.run(batch, results)).failures) {
        this.log.warn("records failed", { line: first.line, column: first.column, count });
      }
    };
    // The host bounds what is in flight by its pipeline threads, and would pass a refused batch on untransformed.
    const limits = limitsOf({ ...pool?.rules.options.limits, in_flight_bytes: Infinity });
    return {
      endpoint: { address: this.address },
      limits,
      nextHop: undefined,
      dropsFailed: pool?.rules.options.onError === "drop",
      retain: () => () => undefined,
      transform,
      countFailed: () => undefined,
    };
  }

  private startWorkers(rules: Rules): WorkerPool {
    const capacity = measureCapacity();
    const count = Math.min(defaultWorkerCount(capacity), MOST_WORKERS);
    const hangMilliseconds = defaultHangMilliseconds(rules.options.limits?.record_milliseconds);
    const size = { count, heapBytes: defaultHeapBytes(capacity, count), hangMilliseconds };
    const storeHealth = new StoreHealth(this.log);
    return new WorkerPool(rules, size, {
      onRestart: (loss) => this.log.warn("a worker is replaced", { ...loss }),
      onBug: (loss) => this.log.error("a batch met a bug, and is run again record by record", { ...loss }),
      onStoreEvent: (event) => storeHealth.record(event),
      onWarning: ({ message }) => this.log.warn("the data may be misread", { warning: message }),
    });
  }
}

async function timeOut(): Promise<never> {
  await sleep(INIT_MILLISECONDS, undefined, { ref: false });
  throw new UnavailableError("the rules are waiting for a store that does not answer");
}
