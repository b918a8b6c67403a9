import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Config } from "../config/schema.js";
import type { Diagnostic } from "../language/diagnostics.js";
import type { StoreEvent } from "../language/stores.js";
import type { Telemetry } from "./account.js";
import { serveAdmin } from "./admin.js";
import { describeDiagnostics, describeFailure } from "./facts.js";
import { Health } from "./health.js";
import { Listeners } from "./listeners.js";
import type { Log } from "./log.js";
import { createMetrics, type Metrics, type Owner, startWorkerSeries } from "./metrics.js";
import { fixedPartOf, type Plan } from "./plans.js";
import { Recorders } from "./recorders.js";
import { readConfig, Reloader } from "./reloader.js";
import { type RuleSet, RuleWorkers, type WorkersHost } from "./rule-workers.js";
import type { Reloadable, Trigger } from "./rules-reloader.js";
import { Shared } from "./shared.js";
import { StoreHealth } from "./store-health.js";
import { Watcher } from "./watcher.js";

/** The life of `loglathe serve`: start, reload, stop. */
export class Sidecar implements Telemetry, Reloadable, WorkersHost {
  readonly metrics: Metrics;
  readonly recorders: Recorders;
  readonly watcher = new Watcher();
  private readonly listeners: Listeners;
  private readonly health: Health;
  private readonly storeHealth = new Map<string | undefined, StoreHealth>();
  /** As it was at the start, which fixed the listeners' names and addresses. */
  private readonly initial: Config;
  private config: Config;
  /** It is there once the listeners are open. */
  private reloader: Promise<Reloader> | undefined;
  private stopped: Promise<void> | undefined;

  /** Throws where the configuration has mistakes. */
  constructor(
    private readonly configFile: string,
    readonly log: Log,
  ) {
    const config = (this.config = this.initial = readConfig(configFile, this.watcher, log));
    log.level = config.logLevel;
    this.listeners = new Listeners(config, (ruleSet) => this.startWorkers(ruleSet));
    this.health = new Health(this.listeners.all, () => this.announceStart());
    this.metrics = createMetrics({
      isReady: () => this.health.state === "ready",
      listeners: () => this.listeners.all,
      readyWorkers: () => this.listeners.workers.reduce((sum, { readyWorkers }) => sum + readyWorkers, 0),
      inFlightBytes: () => this.listeners.inFlightBytes,
      isRecording: () => this.recorders.areRecording,
    });
    this.recorders = new Recorders(this.metrics, log);
  }

  /** Rejects where an address cannot be had, or where no listener's rules can be loaded. */
  async start(): Promise<void> {
    const { admin: address } = this.initial;
    this.reloader = this.listeners
      .open(this)
      .then(() => new Reloader(this.configFile, this.initial, this.listeners.all, this));
    const [reloader, admin] = await Promise.all([
      this.reloader,
      address && serveAdmin(address, this.metrics.registry, this.health),
    ]);
    this.log.info("listening", {
      listeners: this.listeners.all.map(({ name, address }) => ({ name, address })),
      admin,
    });
    this.watcher.start(() => this.reload("change"));
    const loads = this.listeners.workers.map((workers) => this.awaitFirstLoad(workers, reloader));
    this.health.enter("loading");
    await Promise.all(loads);
  }

  reload(trigger: Trigger): void {
    this.reloader?.then(
      (reloader) => this.stopped ?? reloader.reload(trigger),
      () => undefined,
    );
  }

  /** Answers the requests in flight. Those that time does not suffice for stay with their shipper. */
  stop(): Promise<void> {
    this.health.enter("draining");
    return (this.stopped ??= this.drain());
  }

  startWorkers(ruleSet: RuleSet): Shared<RuleWorkers> {
    return new Shared(new RuleWorkers(ruleSet, this), (workers) => workers.close());
  }

  adopt(config: Config): void {
    if (config === this.config) return;
    this.config = config;
    this.log.level = config.logLevel;
    void this.recorders.configure(config.record);
    const needsRestart = !isDeepStrictEqual(fixedPartOf(config), fixedPartOf(this.initial));
    this.metrics.restartNeeded.set(Number(needsRestart));
    if (needsRestart) this.log.warn("a change of protocols or addresses needs a restart");
  }

  onApplied({ config, ruleSet }: Plan, former: readonly RuleWorkers[], warnings?: readonly Diagnostic[]): void {
    this.adopt(config);
    for (const workers of former) {
      if (this.listeners.workers.includes(workers)) continue;
      // Requests that wait for workers which never came up would keep those alive for ever.
      if (workers.state !== "loaded") void workers.close();
      this.forgetUnusedStores(workers.ruleSet.owner);
    }
    if (warnings) this.announceRules(ruleSet.owner, warnings);
  }

  onStoreEvent(owner: Owner, event: StoreEvent): void {
    if (event.kind === "included") return this.watcher.track(event.path, event.version);
    const { log, metrics, storeHealth } = this;
    if (!storeHealth.has(owner.listener)) storeHealth.set(owner.listener, new StoreHealth(log, metrics.stores, owner));
    storeHealth.get(owner.listener)!.record(event);
  }

  updateHealth(): void {
    this.health.update();
  }

  private async awaitFirstLoad(workers: RuleWorkers, reloader: Reloader): Promise<void> {
    const { owner } = workers.ruleSet;
    startWorkerSeries(this.metrics, owner);
    try {
      const warnings = await workers.started;
      if (this.listeners.workers.includes(workers)) this.announceRules(owner, warnings);
    } catch (error) {
      if (this.stopped || !this.listeners.workers.includes(workers)) return;
      const facts = { ...owner, ...describeFailure(error) };
      if (this.listeners.workers.length > 1)
        this.log.error("the rules cannot be loaded, so their shippers must wait", facts);
      if (this.listeners.workers.every(({ state }) => state === "failed")) throw error;
      reloader.recover(workers, error);
      this.health.update();
    }
  }

  private forgetUnusedStores({ listener }: Owner): void {
    const owned = this.listeners.workers.filter(({ ruleSet }) => ruleSet.owner.listener === listener);
    this.storeHealth.get(listener)?.keepOnly(new Set(owned.flatMap(({ stores }) => [...stores])));
  }

  private async drain(): Promise<void> {
    const inFlight = () => ({ in_flight_bytes: this.listeners.inFlightBytes });
    this.log.info("draining", inFlight());
    this.watcher.stop();
    const isInTime = await Promise.race([
      this.close().then(() => true),
      sleep(this.config.shutdownMilliseconds, false),
    ]);
    if (isInTime) this.log.info("stopped");
    else this.log.warn("stopped with requests unanswered", inFlight());
  }

  private async close(): Promise<void> {
    (await this.reloader?.catch(() => undefined))?.cancel();
    await this.listeners.drain();
    await this.recorders.configure(undefined);
  }

  private announceRules(owner: Owner, warnings: readonly Diagnostic[]): void {
    const facts = { ...owner, warnings: describeDiagnostics(warnings) };
    if (warnings.length > 0) this.log.warn("the rules have warnings", facts);
    startWorkerSeries(this.metrics, owner);
    this.metrics.rulesLoadedAt.setToCurrentTime();
    this.health.update();
  }

  private announceStart(): void {
    const waiting = this.listeners.all.filter(({ isServing }) => !isServing).map(({ name }) => name);
    this.log.info("ready", {
      workers: this.config.workers.count,
      milliseconds: Math.round(performance.now()),
      not_ready: waiting.length > 0 ? waiting : undefined,
    });
  }
}
