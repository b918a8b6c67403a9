import type { StoreEvent } from "../language/stores.js";
import type { Log } from "./log.js";
import type { Metrics, Owner } from "./metrics.js";

/** Makes log lines and metrics of what the workers report of their stores. */
export class StoreHealth {
  private readonly isUp = new Map<string, boolean>();

  constructor(
    private readonly log: Log,
    private readonly metrics?: Metrics["stores"],
    private readonly owner: Owner = {},
  ) {}

  record(event: StoreEvent): void {
    const { log, metrics } = this;
    const { store } = event;
    const labels = this.labelsOf(store);
    switch (event.kind) {
      case "included":
        return;
      case "opened":
        return this.open(store, event.use);
      case "roundTrip":
        return metrics?.roundTrips.inc(labels);
      case "lookedUp":
        metrics?.lookups.inc({ ...labels, cache: "hit" }, event.hits);
        return metrics?.lookups.inc({ ...labels, cache: "miss" }, event.misses);
      case "loaded":
        if (event.isChanged) log.debug("new data was loaded from a store", labels);
        if (event.hasBecomeEmpty) log.warn("a store's data has become empty", labels);
        if (event.rows === undefined) metrics?.rows.remove(labels);
        else metrics?.rows.set(labels, event.rows);
        return this.succeed(store);
      case "answered":
        return this.succeed(store);
      case "loadFailed":
        log.warn("a load from a store failed", { ...labels, error: event.message });
        if (event.isOutOfMemory) metrics?.outOfMemory.inc(labels);
        return this.setHealth(store, false);
      case "keysRefused":
        log.warn("a store refused some keys", { ...labels, count: event.count, error: event.message });
        return metrics?.refusedKeys.inc(labels, event.count);
      case "lookupFailed":
        log.warn("a look-up in a store failed", { ...labels, error: event.message });
        return this.setHealth(store, false);
    }
  }

  /** A store that the rules no longer read must not look stale for ever. */
  keepOnly(stores: ReadonlySet<string>): void {
    for (const store of this.isUp.keys()) {
      if (stores.has(store)) continue;
      this.isUp.delete(store);
      this.metrics?.up.remove(this.labelsOf(store));
      this.metrics?.lastSuccess.remove(this.labelsOf(store));
      this.metrics?.rows.remove(this.labelsOf(store));
    }
  }

  /** A counter that first appears as 1 shows no increase. Every worker opens the store, and again after a reload. */
  private open(store: string, use: "load" | "lookup"): void {
    const { metrics } = this;
    if (this.isUp.has(store)) return;
    this.setHealth(store, true);
    if (!metrics) return;
    const series = use === "load" ? [metrics.rows, metrics.outOfMemory] : [metrics.roundTrips, metrics.refusedKeys];
    for (const metric of [metrics.lastSuccess, ...series]) metric.inc(this.labelsOf(store), 0);
    if (use === "lookup")
      for (const cache of ["hit", "miss"]) metrics.lookups.inc({ ...this.labelsOf(store), cache }, 0);
  }

  private succeed(store: string): void {
    if (this.isUp.get(store) === false) this.log.info("a store is back", this.labelsOf(store));
    this.metrics?.lastSuccess.set(this.labelsOf(store), Date.now() / 1000);
    this.setHealth(store, true);
  }

  private setHealth(store: string, isUp: boolean): void {
    this.isUp.set(store, isUp);
    this.metrics?.up.set(this.labelsOf(store), Number(isUp));
    this.metrics?.failures.inc(this.labelsOf(store), Number(!isUp));
  }

  private labelsOf(store: string): Owner & { store: string } {
    return { store, ...this.owner };
  }
}
