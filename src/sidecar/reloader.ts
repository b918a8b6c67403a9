import { loadConfig } from "../config/load.js";
import type { Config } from "../config/schema.js";
import { describeFailure } from "./facts.js";
import type { Log } from "./log.js";
import type { OpenListener } from "./open-listener.js";
import { type Plan, plansOf } from "./plans.js";
import type { RuleWorkers } from "./rule-workers.js";
import { type Reloadable, reportFailure, RulesReloader, type Trigger } from "./rules-reloader.js";
import type { Watcher } from "./watcher.js";

/** Reads a configuration, and has `watcher` follow it and the files that it names. */
export function readConfig(file: string, watcher: Watcher, log: Log): Config {
  watcher.forget();
  return loadConfig(file, {
    onFile: (path) => watcher.track(path),
    onWarning: ({ line, message }) => log.warn("the configuration has a warning", { line, warning: message }),
    isLenient: true,
  });
}

/** Reads the configuration again, and hands each set of rules to a reloader of its own. */
export class Reloader {
  private readonly byOwner = new Map<string | undefined, RulesReloader>();
  /** What the files said when they were last read. There are none while they have mistakes. */
  private plans: readonly Plan[];

  constructor(
    private readonly configFile: string,
    initial: Config,
    private readonly listeners: readonly OpenListener[],
    private readonly sidecar: Reloadable,
  ) {
    this.plans = plansOf(initial, listeners);
  }

  /** A mistake in the configuration itself changes nothing for any listener. */
  reload(trigger: Trigger): void {
    let config: Config;
    try {
      config = readConfig(this.configFile, this.sidecar.watcher, this.sidecar.log);
    } catch (error) {
      this.cancel();
      for (const listener of this.listeners) listener.isCurrent = false;
      return reportFailure(this.sidecar, trigger, describeFailure(error));
    }
    this.plans = plansOf(config, this.listeners);
    // Otherwise that waits for the first plan to succeed.
    if (this.plans.length === 0) this.sidecar.adopt(config);
    for (const listener of this.listeners) listener.isCurrent = true;
    const wanted = new Map(this.plans.map((plan) => [this.reloaderOf(plan), plan]));
    for (const reloader of this.byOwner.values()) if (!wanted.has(reloader)) reloader.cancel();
    for (const [reloader, plan] of wanted) reloader.reload(plan, trigger);
  }

  /** Keeps trying rules that have `failed` at the start, unless the files have others for their listeners by now. */
  recover(failed: RuleWorkers, error: unknown): void {
    for (const plan of this.plans) {
      const listeners = [...plan.endpoints.keys()];
      if (!listeners.every(({ isCurrent, pipeline }) => isCurrent && pipeline.workers === failed)) continue;
      for (const listener of listeners) listener.isCurrent = false;
      this.reloaderOf(plan).recover(plan, failed, error);
    }
  }

  cancel(): void {
    this.plans = [];
    for (const reloader of this.byOwner.values()) reloader.cancel();
  }

  private reloaderOf({ ruleSet: { owner } }: Plan): RulesReloader {
    if (!this.byOwner.has(owner.listener)) this.byOwner.set(owner.listener, new RulesReloader(this.sidecar));
    return this.byOwner.get(owner.listener)!;
  }
}
