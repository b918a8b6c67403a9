import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Diagnostic } from "../language/diagnostics.js";
import type { Recorder } from "../recordings/recorder.js";
import { enforceLimits, type Limits } from "../runtime/limits.js";
import { serveAdmin, type State } from "./admin.js";
import { loadConfig } from "../config/load.js";
import type { Config } from "../config/schema.js";
import { describeDiagnostics, describeFailure } from "./facts.js";
import { Listeners } from "./listeners.js";
import type { Log } from "./log.js";
import { createMetrics, type Metrics } from "./metrics.js";
import { createRecorder } from "./recorder.js";
import { InFlight, type Shared } from "./stage.js";
import { StoreHealth } from "./store-health.js";
import { Watcher } from "./watcher.js";
import { defaultRequestBytes, measureCapacity } from "../workers/capacity.js";
import { WorkerPool } from "../workers/pool.js";
import { LoglatheError } from "../runtime/errors.js";

type Trigger = "signal" | "change";

/** The life of `loglathe serve`: start, reload, stop. */
export class Sidecar implements Shared {
  pool: WorkerPool;
  readonly inFlight = new InFlight();
  readonly metrics: Metrics;
  readonly recorder: Recorder;
  private readonly listeners = new Listeners(this);
  private readonly watcher = new Watcher();
  /** As it was at the start, which fixed the addresses. */
  private readonly storeHealth: StoreHealth;
  private readonly initial: Config;
  private shutdownMilliseconds = 0;
  /** The workers of a reload, until they have loaded their rules. */
  private candidate: WorkerPool | undefined;
  private isListening = false;
  private hasBeenReady = false;
  private stopped: Promise<void> | undefined;

  /** Throws where the configuration has mistakes. */
  constructor(
    private readonly configFile: string,
    readonly log: Log,
  ) {
    this.initial = this.readConfig();
    // First, since the workers take longest to load.
    this.pool = this.createPool(this.initial);
    this.metrics = createMetrics({
      isReady: () => this.state === "ready",
      readyWorkers: () => this.pool.readyWorkers,
      inFlightBytes: () => this.inFlight.bytes,
      isRecording: () => this.recorder.isRecording,
    });
    this.recorder = createRecorder(this.metrics, log);
    this.storeHealth = new StoreHealth(log, this.metrics.stores);
    this.metrics.rulesCurrent.set(1);
  }

  /** Rejects where an address cannot be had, or the rules cannot be loaded. */
  async start(): Promise<void> {
    const { pool, initial } = this;
    enforceSidecarLimits(initial.rules.options.limits);
    void this.recorder.configure(initial.record);
    const opened = this.listeners.open(initial.listeners);
    const [admin] = await Promise.all([
      initial.admin && serveAdmin(initial.admin, this.metrics.registry, () => this.state),
      opened,
    ]);
    this.log.info("listening", { listeners: this.listeners.addresses, admin });
    this.isListening = true;
    this.updateHealth();
    this.watcher.start(() => this.reload("change"));
    try {
      const warnings = await pool.started;
      if (pool === this.pool) this.announce(warnings);
    } catch (error) {
      if (pool === this.pool && !this.stopped) throw error;
    }
  }

  /** Whatever goes wrong is logged and counted, and the rules that run go on running. */
  reload(trigger: Trigger): void {
    if (this.stopped) return;
    this.applyConfig(trigger).catch((error: unknown) => {
      this.metrics.rulesCurrent.set(0);
      this.metrics.reloads.inc({ result: "failure" });
      this.log.error("the reload failed, and the old rules go on", { trigger, ...describeFailure(error) });
    });
  }

  /** Answers the requests in flight. Those that time does not suffice for stay with their shipper. */
  stop(): Promise<void> {
    this.stopped ??= this.drain();
    this.updateHealth();
    return this.stopped;
  }

  private get state(): State {
    if (this.stopped) return "draining";
    if (!this.hasBeenReady || !this.isListening) return "starting";
    return this.pool.isServing ? "ready" : "unable";
  }

  private async drain(): Promise<void> {
    this.log.info("draining", { in_flight_bytes: this.inFlight.bytes });
    this.watcher.stop();
    this.dropCandidate();
    // Requests that wait for workers which never came up would wait out the whole time.
    if (!this.hasBeenReady) void this.pool.close();
    const drained = this.listeners
      .drain()
      .then(() => Promise.all([this.pool.close(), this.recorder.configure(undefined)]));
    if (await Promise.race([drained.then(() => true), sleep(this.shutdownMilliseconds, false)]))
      this.log.info("stopped");
    else this.log.warn("stopped with requests unanswered", { in_flight_bytes: this.inFlight.bytes });
  }

  private readConfig(): Config {
    this.watcher.forget();
    const config = loadConfig(this.configFile, { onFile: (path) => this.watcher.track(path) });
    this.log.level = config.logLevel;
    this.shutdownMilliseconds = config.shutdownMilliseconds;
    return config;
  }

  private async applyConfig(trigger: Trigger): Promise<void> {
    this.dropCandidate();
    const config = this.readConfig();
    this.renewListeners(config);
    void this.recorder.configure(config.record);
    const { rules, size } = this.pool;
    const isSame = isDeepStrictEqual(
      [rules.text, rules.options, size],
      [config.rules.text, config.rules.options, config.workers],
    );
    // A signal loads even the same rules anew, and so their tables.
    if (trigger === "change" && isSame) return this.metrics.rulesCurrent.set(1);
    // Far more often a file cut short than a wish to stop masking.
    if (config.rules.text.trim() === "" && rules.text.trim() !== "") {
      throw new LoglatheError("file", "the rules are empty; to run none, write a comment");
    }

    this.metrics.rulesCurrent.set(0);
    const candidate = (this.candidate = this.createPool(config));
    try {
      const warnings = await candidate.started;
      if (candidate === this.candidate) this.promote(candidate, warnings, trigger);
    } catch (error) {
      if (candidate !== this.candidate) return;
      this.dropCandidate();
      throw error;
    }
  }

  /** From here on each request runs the new rules, while those under way finish with the old. */
  private promote(pool: WorkerPool, warnings: readonly Diagnostic[], trigger: Trigger): void {
    void this.pool.close();
    [this.pool, this.candidate] = [pool, undefined];
    enforceSidecarLimits(pool.rules.options.limits);
    this.metrics.rulesCurrent.set(1);
    this.storeHealth.keepOnly(pool.stores);
    this.metrics.reloads.inc({ result: "success" });
    this.announce(warnings);
    this.log.info("reloaded", { trigger, workers: pool.size.count });
  }

  private dropCandidate(): void {
    void this.candidate?.close();
    this.candidate = undefined;
  }

  private renewListeners(config: Config): void {
    const layoutOf = ({ listeners }: Config) => listeners.map(({ protocol, address }) => [protocol, address]);
    const isSameLayout = isDeepStrictEqual(layoutOf(config), layoutOf(this.initial));
    const needsRestart = !isSameLayout || config.admin !== this.initial.admin;
    this.metrics.restartNeeded.set(Number(needsRestart));
    if (needsRestart) this.log.warn("a change of protocols or addresses needs a restart");
    // A listener that cannot be had again ends the process: an unhandled rejection, and then a restart, beat a silent gap.
    if (isSameLayout) void this.listeners.renew(config.listeners);
  }

  private announce(warnings: readonly Diagnostic[]): void {
    if (warnings.length > 0) this.log.warn("the rules have warnings", { warnings: describeDiagnostics(warnings) });
    this.metrics.rulesLoadedAt.setToCurrentTime();
    if (!this.hasBeenReady) {
      this.log.info("ready", { workers: this.pool.size.count, milliseconds: Math.round(performance.now()) });
    }
    this.hasBeenReady = true;
    this.updateHealth();
  }

  private updateHealth(): void {
    this.listeners.setServing(this.state === "ready");
  }

  private createPool({ rules, workers }: Config): WorkerPool {
    return new WorkerPool(rules, workers, {
      onRestart: (cause) => {
        this.metrics.workerRestarts.inc({ cause });
        this.log.error("a worker was lost, and is being replaced", { cause });
      },
      onRetry: (error) => {
        this.log.warn("a worker cannot load the rules, and will try again", describeFailure(error));
        this.updateHealth();
      },
      onReady: () => this.updateHealth(),
      onStoreEvent: (event) => this.storeHealth.record(event),
      onWarning: ({ message }) => this.log.warn("the data may be misread", { warning: message }),
    });
  }
}

function enforceSidecarLimits(chosen: Partial<Limits> | undefined): void {
  enforceLimits({ ...chosen, request_bytes: chosen?.request_bytes ?? defaultRequestBytes(measureCapacity()) });
}
