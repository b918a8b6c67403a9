import type { StoreEvent } from "../language/stores.js";
import type { Log } from "./log.js";
import type { Metrics } from "./metrics.js";

/** Makes log lines and metrics of what the workers report of their stores. */
export class StoreHealth {
  private readonly isUp = new Map<string, boolean>();

  constructor(
    private readonly log: Log,
    private readonly metrics?: Metrics["stores"],
  ) {}

  record(event: StoreEvent): void {
    const { log, metrics } = this;
    const { store } = event;
    switch (event.kind) {
      case "opened":
        return this.open(store, event.use);
      case "roundTrip":
        return metrics?.roundTrips.inc({ store });
      case "lookedUp":
        metrics?.lookups.inc({ store, cache: "hit" }, event.hits);
        return metrics?.lookups.inc({ store, cache: "miss" }, event.misses);
      case "loaded":
        if (event.isChanged) log.debug("new data was loaded from a store", { store });
        if (event.hasBecomeEmpty) log.warn("a store's data has become empty", { store });
        if (event.rows === undefined) metrics?.rows.remove({ store });
        else metrics?.rows.set({ store }, event.rows);
        return this.succeed(store);
      case "answered":
        return this.succeed(store);
      case "loadFailed":
        log.warn("a load from a store failed", { store, error: event.message });
        if (event.isOutOfMemory) metrics?.outOfMemory.inc({ store });
        return this.setHealth(store, false);
      case "keysRefused":
        log.warn("a store refused some keys", { store, count: event.count, error: event.message });
        return metrics?.refusedKeys.inc({ store }, event.count);
      case "lookupFailed":
        log.warn("a look-up in a store failed", { store, error: event.message });
        return this.setHealth(store, false);
    }
  }

  /** A store that the rules no longer read must not look stale for ever. */
  keepOnly(stores: ReadonlySet<string>): void {
    for (const store of this.isUp.keys()) {
      if (stores.has(store)) continue;
      this.isUp.delete(store);
      this.metrics?.up.remove({ store });
      this.metrics?.lastSuccess.remove({ store });
      this.metrics?.rows.remove({ store });
    }
  }

  /** A counter that first appears as 1 shows no increase. Every worker opens the store, and again after a reload. */
  private open(store: string, use: "load" | "lookup"): void {
    const { metrics } = this;
    if (this.isUp.has(store)) return;
    this.setHealth(store, true);
    if (!metrics) return;
    const series = use === "load" ? [metrics.rows, metrics.outOfMemory] : [metrics.roundTrips, metrics.refusedKeys];
    for (const metric of [metrics.lastSuccess, ...series]) metric.inc({ store }, 0);
    if (use === "lookup") for (const cache of ["hit", "miss"]) metrics.lookups.inc({ store, cache }, 0);
  }

  private succeed(store: string): void {
    if (this.isUp.get(store) === false) this.log.info("a store is back", { store });
    this.metrics?.lastSuccess.set({ store }, Date.now() / 1000);
    this.setHealth(store, true);
  }

  private setHealth(store: string, isUp: boolean): void {
    this.isUp.set(store, isUp);
    this.metrics?.up.set({ store }, Number(isUp));
    this.metrics?.failures.inc({ store }, Number(!isUp));
  }
}
