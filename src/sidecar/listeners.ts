import type { ConfiguredRules } from "../config/rules.js";
import type { Config } from "../config/schema.js";
import { InFlight } from "../transport/delivery/in-flight.js";
import type { Telemetry } from "./account.js";
import { OpenListener } from "./open-listener.js";
import { ruleSetOf } from "./plans.js";
import type { RuleSet, RuleWorkers } from "./rule-workers.js";
import type { Shared } from "./shared.js";

/** The listeners of the configuration that the sidecar started with, from their opening to their drain. */
export class Listeners {
  readonly all: OpenListener[] = [];
  private readonly firstWorkers = new Map<ConfiguredRules, Shared<RuleWorkers>>();

  /** Starts the workers at once, since they take longest to load. */
  constructor(
    private readonly config: Config,
    startWorkers: (ruleSet: RuleSet) => Shared<RuleWorkers>,
  ) {
    for (const listener of config.listeners) {
      if (this.firstWorkers.has(listener.rules)) continue;
      this.firstWorkers.set(listener.rules, startWorkers(ruleSetOf(config, listener, listener.name)));
    }
  }

  /** Those that take new requests. */
  get workers(): RuleWorkers[] {
    return [...new Set(this.all.map(({ pipeline }) => pipeline.workers))];
  }

  get inFlightBytes(): number {
    return this.all.reduce((sum, { inFlight }) => sum + inFlight.bytes, 0);
  }

  async open(telemetry: Telemetry): Promise<void> {
    const { listeners, limits, record } = this.config;
    const allInFlight: InFlight[] = [];
    for (const config of listeners) {
      const { endpoint, rules } = config;
      const sharesWorkers = listeners.some((other) => other !== config && other.rules === rules);
      const parts = { endpoint, limits, workers: this.firstWorkers.get(rules)!, sharesWorkers };
      this.all.push(await OpenListener.create(config, parts, new InFlight(allInFlight), telemetry));
    }
    for (const workers of this.firstWorkers.values()) workers.release();
    this.firstWorkers.clear();
    // By now each listener has its recorder, and none has a request.
    void telemetry.recorders.configure(record);
    for (const listener of this.all) await listener.listen();
  }

  /** Answers the requests in flight, and then ends the workers. */
  async drain(): Promise<void> {
    const { all, workers } = this;
    // Requests that wait for workers which never came up would wait out the whole time.
    for (const each of workers) if (each.state !== "loaded") void each.close();
    await Promise.all(all.map((listener) => listener.drain()));
    for (const { pipeline } of all) pipeline.retire();
    await Promise.all(workers.map((each) => each.close()));
  }
}
