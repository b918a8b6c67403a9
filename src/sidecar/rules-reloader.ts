import { isAbsolute } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Config } from "../config/schema.js";
import type { Diagnostic } from "../language/diagnostics.js";
import { LoglatheError } from "../runtime/errors.js";
import type { Telemetry } from "./account.js";
import { describeFailure } from "./facts.js";
import type { Facts } from "./log.js";
import type { Plan } from "./plans.js";
import type { RuleSet, RuleWorkers } from "./rule-workers.js";
import type { Shared } from "./shared.js";
import type { Watcher } from "./watcher.js";

const FIRST_RETRY_MILLISECONDS = 2000;
const LAST_RETRY_MILLISECONDS = 60_000;

export type Trigger = "signal" | "change" | "retry";

/** What a reload needs of the sidecar. */
export interface Reloadable extends Pick<Telemetry, "log" | "metrics"> {
  readonly watcher: Watcher;
  startWorkers(ruleSet: RuleSet): Shared<RuleWorkers>;
  /** Applies what holds for the sidecar as a whole, such as the log's level. */
  adopt(config: Config): void;
  /** The listeners of `plan` have left the `former` workers. `warnings` are given where their workers are new. */
  onApplied(plan: Plan, former: readonly RuleWorkers[], warnings?: readonly Diagnostic[]): void;
}

/** Puts the plans for one set of rules in force, each all at once or not at all, whatever becomes of other sets. */
export class RulesReloader {
  /** An attempt that finds another in this place has been overtaken, and gives up. */
  private latest: { readonly workers: Shared<RuleWorkers> } | undefined;
  private retry: NodeJS.Timeout | undefined;
  private retryMilliseconds = FIRST_RETRY_MILLISECONDS;
  private lastFailure: unknown;

  constructor(private readonly sidecar: Reloadable) {}

  /** Whatever goes wrong is logged and counted, and the pipelines in force stay so. */
  reload(plan: Plan, trigger: Trigger): void {
    if (trigger !== "retry") this.retryMilliseconds = FIRST_RETRY_MILLISECONDS;
    const inForce = Array.from(plan.endpoints.keys(), ({ pipeline }) => pipeline.sharedWorkers);
    for (const listener of plan.endpoints.keys()) listener.isCurrent = false;
    if (hasBeenEmptied(plan.ruleSet, inForce)) {
      this.cancel();
      return this.report(plan, trigger, new LoglatheError("file", "the rules are empty; to run none, write a comment"));
    }
    // A signal loads even the same rules anew, and so their tables. Another listener's change must not restart a load.
    const candidates = trigger === "change" ? [...inForce, this.latest?.workers] : [];
    const kept = candidates.find((workers) => workers?.value.runs(plan.ruleSet))?.retain();
    this.cancel();
    const attempt = (this.latest = { workers: kept ?? this.sidecar.startWorkers(plan.ruleSet) });
    for (const [path, version] of attempt.workers.value.included) this.sidecar.watcher.track(path, version);
    const isNew = inForce.some((workers) => workers !== attempt.workers);
    this.attempt(plan, trigger, attempt, isNew).then(
      () => attempt === this.latest && this.cancel(),
      (error: unknown) => {
        if (attempt !== this.latest) return;
        this.report(plan, trigger, error);
        this.retryLater(plan, attempt.workers.value);
      },
    );
  }

  /** For the rules that the sidecar started with, which have no older ones to fall back on. */
  recover(plan: Plan, failed: RuleWorkers, error: unknown): void {
    this.lastFailure = { ...plan.ruleSet.owner, ...describeFailure(error) };
    this.retryLater(plan, failed);
  }

  cancel(): void {
    clearTimeout(this.retry);
    this.latest?.workers.release();
    this.latest = undefined;
  }

  /** Rules that have `failed` to load may have come before the table that they need. */
  private retryLater(plan: Plan, failed: RuleWorkers): void {
    this.cancel();
    for (const store of failed.stores) if (isAbsolute(store)) this.sidecar.watcher.track(store);
    this.retry = setTimeout(() => this.reload(plan, "retry"), this.retryMilliseconds);
    this.retryMilliseconds = Math.min(this.retryMilliseconds * 2, LAST_RETRY_MILLISECONDS);
  }

  private async attempt(
    plan: Plan,
    trigger: Trigger,
    attempt: { workers: Shared<RuleWorkers> },
    isNew: boolean,
  ): Promise<void> {
    const { sidecar } = this;
    const { workers } = attempt;
    const { limits } = plan.config;
    const warnings = isNew ? await workers.value.started : undefined;
    if (attempt !== this.latest) return;
    const listeners = [...plan.endpoints.keys()];
    const sharesWorkers = listeners.length > 1;
    const pipelines = await Promise.all(
      Array.from(plan.endpoints, ([listener, endpoint]) =>
        listener.prepare({ endpoint, limits, workers, sharesWorkers }),
      ),
    );
    if (attempt !== this.latest || workers.value.state === "failed") {
      for (const pipeline of pipelines) pipeline.retire();
      // Workers that were kept while they still loaded may have failed since.
      return void (await workers.value.started);
    }
    const former = listeners.map(({ pipeline }) => pipeline.workers);
    listeners.forEach((listener, index) => listener.replace(pipelines[index]!));
    sidecar.onApplied(plan, former, warnings);
    if (!isNew) return;
    sidecar.metrics.reloads.inc({ result: "success" });
    sidecar.log.info("reloaded", { ...plan.ruleSet.owner, trigger, workers: plan.ruleSet.size.count });
  }

  private report({ ruleSet }: Plan, trigger: Trigger, error: unknown): void {
    const facts = { ...ruleSet.owner, ...describeFailure(error) };
    if (trigger !== "retry" || !isDeepStrictEqual(facts, this.lastFailure)) reportFailure(this.sidecar, trigger, facts);
    this.lastFailure = facts;
  }
}

export function reportFailure({ log, metrics }: Reloadable, trigger: Trigger, facts: Facts): void {
  metrics.reloads.inc({ result: "failure" });
  log.error("the reload failed, and the old rules go on", { trigger, ...facts });
}

/** Far more often a file cut short than a wish to stop masking. */
function hasBeenEmptied(wanted: RuleSet, inForce: readonly Shared<RuleWorkers>[]): boolean {
  const isEmpty = ({ rules }: RuleSet) => rules.text.trim() === "" && rules.unreadable === undefined;
  return isEmpty(wanted) && !inForce.every(({ value }) => isEmpty(value.ruleSet));
}
