import { isDeepStrictEqual } from "node:util";
import type { ConfiguredRules } from "../config/rules.js";
import type { Diagnostic } from "../language/diagnostics.js";
import type { StoreEvent } from "../language/stores.js";
import { LoglatheError, UnavailableError } from "../runtime/errors.js";
import { versionOfFile } from "../runtime/file-version.js";
import type { Batch, ResultSink } from "../transport/stage.js";
import type { Totals } from "../workers/messages.js";
import { type PoolSize, WorkerPool } from "../workers/pool.js";
import type { Telemetry } from "./account.js";
import { describeFailure } from "./facts.js";
import type { Owner } from "./metrics.js";

/** A set of rules, as one configuration has it. */
export interface RuleSet {
  /** Empty for the rules of the top level. */
  readonly owner: Owner;
  readonly rules: ConfiguredRules;
  readonly size: PoolSize;
}

export interface WorkersHost extends Pick<Telemetry, "log" | "metrics"> {
  onStoreEvent(owner: Owner, event: StoreEvent): void;
  /** Told whenever `state` or `isServing` may have changed. */
  updateHealth(): void;
}

/** The workers of one set of rules. No other rules run on them, so these can hold up only their own listeners. */
export class RuleWorkers {
  /** Resolves with the rules' warnings, and rejects where they cannot be loaded. */
  readonly started: Promise<readonly Diagnostic[]>;
  /** It is `retrying` after a first load that a store did not answer. */
  state: "loading" | "retrying" | "loaded" | "failed" = "loading";
  /** The files that are part of the rules, such as grok's patterns, with the versions that were read. */
  readonly included = new Map<string, string>();
  private readonly pool: WorkerPool | undefined;

  constructor(
    readonly ruleSet: RuleSet,
    private readonly host: WorkersHost,
  ) {
    const { unreadable } = ruleSet.rules;
    this.pool = unreadable === undefined ? this.startPool() : undefined;
    this.started = this.pool?.started ?? Promise.reject(new LoglatheError("file", unreadable!));
    this.started.then(
      () => (this.state = "loaded"),
      () => {
        this.state = "failed";
        void this.close();
      },
    );
  }

  get isServing(): boolean {
    return this.state === "loaded" && this.pool!.isServing;
  }

  get readyWorkers(): number {
    return this.pool?.readyWorkers ?? 0;
  }

  /** The names of the stores that the rules have reached for. */
  get stores(): ReadonlySet<string> {
    return this.pool?.stores ?? new Set();
  }

  /** Whether new workers for `wanted` would run just what these do. */
  runs(wanted: RuleSet): boolean {
    const essence = ({ owner, rules, size }: RuleSet) => [owner, rules.text, rules.options, size];
    return (
      this.state !== "failed" &&
      isDeepStrictEqual(essence(this.ruleSet), essence(wanted)) &&
      [...this.included].every(([path, version]) => versionOfFile(path) === version)
    );
  }

  run(batch: Batch, results: ResultSink): Promise<Totals> {
    if (this.state === "failed") return Promise.reject(new UnavailableError("the listener's rules cannot be loaded"));
    return this.pool!.run(batch, results);
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }

  private startPool(): WorkerPool {
    const { host } = this;
    const { owner, rules, size } = this.ruleSet;
    return new WorkerPool(rules, size, {
      onRestart: (loss) => {
        host.metrics.workerRestarts.inc({ cause: loss.cause, ...owner });
        host.log.error("a worker was lost, and is being replaced", { ...owner, ...loss });
      },
      onBug: (loss) => host.log.error("a request met a bug, and is run again record by record", { ...owner, ...loss }),
      onRetry: (error) => {
        if (this.state === "loading") this.state = "retrying";
        host.log.warn("a worker cannot load the rules, and will try again", { ...owner, ...describeFailure(error) });
        host.updateHealth();
      },
      onReady: () => host.updateHealth(),
      onStoreEvent: (event) => {
        if (event.kind === "included" && !this.included.has(event.path)) this.included.set(event.path, event.version);
        host.onStoreEvent(owner, event);
      },
      onWarning: ({ message }) => host.log.warn("the data may be misread", { ...owner, warning: message }),
    });
  }
}
