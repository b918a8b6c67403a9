import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Config } from "../config/schema.js";
import type { Diagnostic } from "../language/diagnostics.js";
import type { Recorder } from "../recordings/recorder.js";
import { WorkerPool } from "../workers/pool.js";
import type { Telemetry } from "./account.js";
import { serveAdmin, type State } from "./admin.js";
import { describeDiagnostics, describeFailure } from "./facts.js";
import { type Change, Listeners } from "./listeners.js";
import type { Log } from "./log.js";
import { createMetrics, type Metrics } from "./metrics.js";
import type { PipelineParts } from "./pipeline.js";
import { createRecorder } from "./recorder.js";
import { readConfig, type Reloadable, Reloader, type Trigger } from "./reloader.js";
import { Shared } from "./shared.js";
import { StoreHealth } from "./store-health.js";
import { Watcher } from "./watcher.js";

/** The life of `loglathe serve`: start, reload, stop. */
export class Sidecar implements Telemetry, Reloadable {
  workers: Shared<WorkerPool>;
  readonly metrics: Metrics;
  readonly recorder: Recorder;
  private readonly listeners = new Listeners(this);
  private readonly watcher = new Watcher();
  private readonly reloader: Reloader;
  private readonly storeHealth: StoreHealth;
  /** As it was at the start, which fixed the addresses. */
  private readonly initial: Config;
  private config: Config;
  private isListening = false;
  private hasBeenReady = false;
  private stopped: Promise<void> | undefined;

  /** Throws where the configuration has mistakes. */
  constructor(
    configFile: string,
    readonly log: Log,
  ) {
    this.config = this.initial = readConfig(configFile, this.watcher);
    log.level = this.config.logLevel;
    // First, since the workers take longest to load.
    this.workers = this.startWorkers(this.config);
    this.metrics = createMetrics({
      isReady: () => this.state === "ready",
      readyWorkers: () => this.workers.value.readyWorkers,
      inFlightBytes: () => this.listeners.inFlight.bytes,
      isRecording: () => this.recorder.isRecording,
    });
    this.recorder = createRecorder(this.metrics, log);
    this.storeHealth = new StoreHealth(log, this.metrics.stores);
    this.reloader = new Reloader(configFile, this.watcher, this);
    this.metrics.rulesCurrent.set(1);
  }

  /** Rejects where an address cannot be had, or the rules cannot be loaded. */
  async start(): Promise<void> {
    const { workers, initial } = this;
    void this.recorder.configure(initial.record);
    const [admin] = await Promise.all([
      initial.admin && serveAdmin(initial.admin, this.metrics.registry, () => this.state),
      this.listeners.open(pipelinesOf(initial, workers)),
    ]);
    this.log.info("listening", { listeners: this.listeners.addresses, admin });
    this.isListening = true;
    this.updateHealth();
    this.watcher.start(() => this.reload("change"));
    try {
      const warnings = await workers.value.started;
      if (workers === this.workers) this.announce(warnings);
    } catch (error) {
      if (workers === this.workers && !this.stopped) throw error;
    }
  }

  reload(trigger: Trigger): void {
    if (!this.stopped) this.reloader.reload(trigger);
  }

  /** Answers the requests in flight. Those that time does not suffice for stay with their shipper. */
  stop(): Promise<void> {
    this.stopped ??= this.drain();
    this.updateHealth();
    return this.stopped;
  }

  startWorkers({ rules, workers }: Config): Shared<WorkerPool> {
    const pool = new WorkerPool(rules, workers, {
      onRestart: (loss) => {
        this.metrics.workerRestarts.inc({ cause: loss.cause });
        this.log.error("a worker was lost, and is being replaced", { ...loss });
      },
      onBug: (loss) => this.log.error("a request met a bug, and is run again record by record", { ...loss }),
      onRetry: (error) => {
        this.log.warn("a worker cannot load the rules, and will try again", describeFailure(error));
        this.updateHealth();
      },
      onReady: () => this.updateHealth(),
      onStoreEvent: (event) => this.storeHealth.record(event),
      onWarning: ({ message }) => this.log.warn("the data may be misread", { warning: message }),
    });
    return new Shared(pool, () => pool.close());
  }

  async prepare(config: Config, workers: Shared<WorkerPool>, warnings?: readonly Diagnostic[]): Promise<Change> {
    const change = await this.listeners.prepare(pipelinesOf(config, workers));
    const apply = () => {
      this.adopt(config, workers);
      change.apply();
      if (!warnings) return;
      this.storeHealth.keepOnly(workers.value.stores);
      this.announce(warnings);
    };
    return { ...change, apply };
  }

  private get state(): State {
    if (this.stopped) return "draining";
    if (!this.hasBeenReady || !this.isListening) return "starting";
    return this.workers.value.isServing ? "ready" : "unable";
  }

  private adopt(config: Config, workers: Shared<WorkerPool>): void {
    const former = this.workers;
    [this.config, this.workers] = [config, workers.retain()];
    // Requests that wait for workers which never came up would keep those alive for ever.
    if (!this.hasBeenReady && former !== workers) void former.value.close();
    former.release();
    this.log.level = config.logLevel;
    void this.recorder.configure(config.record);
    const needsRestart = !isDeepStrictEqual(addressesOf(config), addressesOf(this.initial));
    this.metrics.restartNeeded.set(Number(needsRestart));
    if (needsRestart) this.log.warn("a change of protocols or addresses needs a restart");
  }

  private async drain(): Promise<void> {
    const pool = this.workers.value;
    const inFlight = () => ({ in_flight_bytes: this.listeners.inFlight.bytes });
    this.log.info("draining", inFlight());
    this.watcher.stop();
    this.reloader.cancel();
    // Requests that wait for workers which never came up would wait out the whole time.
    if (!this.hasBeenReady) void pool.close();
    const drained = this.listeners.drain().then(() => Promise.all([pool.close(), this.recorder.configure(undefined)]));
    const isInTime = await Promise.race([drained.then(() => true), sleep(this.config.shutdownMilliseconds, false)]);
    if (isInTime) this.log.info("stopped");
    else this.log.warn("stopped with requests unanswered", inFlight());
  }

  private announce(warnings: readonly Diagnostic[]): void {
    if (warnings.length > 0) this.log.warn("the rules have warnings", { warnings: describeDiagnostics(warnings) });
    this.metrics.rulesLoadedAt.setToCurrentTime();
    if (!this.hasBeenReady) {
      this.log.info("ready", { workers: this.config.workers.count, milliseconds: Math.round(performance.now()) });
    }
    this.hasBeenReady = true;
    this.updateHealth();
  }

  private updateHealth(): void {
    this.listeners.setServing(this.state === "ready");
  }
}

function pipelinesOf({ listeners, limits }: Config, workers: Shared<WorkerPool>): PipelineParts[] {
  return listeners.map((endpoint) => ({ endpoint, limits, workers }));
}

function addressesOf({ listeners, admin }: Config): unknown[] {
  return [admin, ...listeners.map(({ protocol, address }) => [protocol, address])];
}
