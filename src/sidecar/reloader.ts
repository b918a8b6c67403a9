import { isAbsolute } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { loadConfig } from "../config/load.js";
import type { Config } from "../config/schema.js";
import type { Diagnostic } from "../language/diagnostics.js";
import { LoglatheError } from "../runtime/errors.js";
import type { WorkerPool } from "../workers/pool.js";
import type { Telemetry } from "./account.js";
import { describeFailure } from "./facts.js";
import type { Change } from "./listeners.js";
import type { Shared } from "./shared.js";
import type { Watcher } from "./watcher.js";

const FIRST_RETRY_MILLISECONDS = 2000;
const LAST_RETRY_MILLISECONDS = 60_000;

export type Trigger = "signal" | "change" | "retry";

/** What a reload needs of the sidecar. */
export interface Reloadable extends Omit<Telemetry, "recorder"> {
  /** The workers of the configuration in force. */
  readonly workers: Shared<WorkerPool>;
  startWorkers(config: Config): Shared<WorkerPool>;
  /** Builds all that `config` needs, and changes nothing yet. `warnings` are given where the workers are new. */
  prepare(config: Config, workers: Shared<WorkerPool>, warnings?: readonly Diagnostic[]): Promise<Change>;
}

/** Reads a configuration, and has `watcher` follow it and the files that it names. */
export function readConfig(file: string, watcher: Watcher): Config {
  watcher.forget();
  return loadConfig(file, { onFile: (path) => watcher.track(path) });
}

/** Puts a new configuration in force all at once, or not at all. */
export class Reloader {
  /** A reload that finds another in this place has been overtaken, and gives up. */
  private latest: { workers?: Shared<WorkerPool> } | undefined;
  private retry: NodeJS.Timeout | undefined;
  private retryMilliseconds = FIRST_RETRY_MILLISECONDS;
  private lastFailure: unknown;

  constructor(
    private readonly configFile: string,
    private readonly watcher: Watcher,
    private readonly sidecar: Reloadable,
  ) {}

  /** Whatever goes wrong is logged and counted, and the configuration in force stays so. */
  reload(trigger: Trigger): void {
    this.cancel();
    if (trigger !== "retry") this.retryMilliseconds = FIRST_RETRY_MILLISECONDS;
    const attempt = (this.latest = {});
    this.attempt(trigger, attempt).then(
      () => attempt === this.latest && this.cancel(),
      (error: unknown) => attempt === this.latest && this.fail(trigger, error),
    );
  }

  cancel(): void {
    clearTimeout(this.retry);
    this.latest?.workers?.release();
    this.latest = undefined;
  }

  private async attempt(trigger: Trigger, attempt: { workers?: Shared<WorkerPool> }): Promise<void> {
    const { sidecar } = this;
    const config = readConfig(this.configFile, this.watcher);
    const { rules, size } = sidecar.workers.value;
    // Far more often a file cut short than a wish to stop masking.
    if (config.rules.text.trim() === "" && rules.text.trim() !== "") {
      throw new LoglatheError("file", "the rules are empty; to run none, write a comment");
    }
    // A signal loads even the same rules anew, and so their tables.
    const keepsWorkers =
      trigger === "change" &&
      isDeepStrictEqual([rules.text, rules.options, size], [config.rules.text, config.rules.options, config.workers]);
    sidecar.metrics.rulesCurrent.set(0);
    const workers = (attempt.workers = keepsWorkers ? sidecar.workers.retain() : sidecar.startWorkers(config));
    const warnings = keepsWorkers ? undefined : await workers.value.started;
    if (attempt !== this.latest) return;
    const change = await sidecar.prepare(config, workers, warnings);
    if (attempt !== this.latest) return change.discard();
    change.apply();
    sidecar.metrics.rulesCurrent.set(1);
    if (keepsWorkers) return;
    sidecar.metrics.reloads.inc({ result: "success" });
    sidecar.log.info("reloaded", { trigger, workers: config.workers.count });
  }

  private fail(trigger: Trigger, error: unknown): void {
    const { metrics, log } = this.sidecar;
    const stores = this.latest!.workers?.value.stores;
    this.cancel();
    metrics.rulesCurrent.set(0);
    const facts = describeFailure(error);
    if (trigger !== "retry" || !isDeepStrictEqual(facts, this.lastFailure)) {
      metrics.reloads.inc({ result: "failure" });
      log.error("the reload failed, and the old rules go on", { trigger, ...facts });
    }
    this.lastFailure = facts;
    // Only a change of its files mends a configuration, but rules may have come before the table that they need.
    if (!stores) return;
    for (const store of stores) if (isAbsolute(store)) this.watcher.track(store);
    this.retry = setTimeout(() => this.reload("retry"), this.retryMilliseconds);
    this.retryMilliseconds = Math.min(this.retryMilliseconds * 2, LAST_RETRY_MILLISECONDS);
  }
}
