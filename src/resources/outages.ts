import type { RuleError } from "../runtime/errors.js";

const PROBE_MILLISECONDS = 1000;
const THROTTLED_MILLISECONDS = 60_000;

export interface Outage {
  readonly error: RuleError;
  /** A key that the server held when it failed. */
  readonly key: string;
  nextProbe: number;
}

/**
 * For `on_unavailable: mark`: what has used up a deadline, and is not waited for again. Waiting out the deadline with
 * every batch would stall the stream.
 */
export class Outages {
  private readonly byServer = new Map<string, Outage>();
  private throttledUntil = 0;

  constructor(private readonly serverOf: (key: string) => string) {}

  /** Whether some server is still down. One whose keys have moved to another no longer counts. */
  get isAny(): boolean {
    for (const [server, { key }] of this.byServer) if (this.serverOf(key) !== server) this.byServer.delete(server);
    return this.byServer.size > 0;
  }

  /** Whether the store has lately put keys off until the deadline. Such keys then get one try. */
  get isThrottled(): boolean {
    return performance.now() < this.throttledUntil;
  }

  affecting(key: string): Outage | undefined {
    return this.byServer.size === 0 ? undefined : this.byServer.get(this.serverOf(key));
  }

  noteThrottling(): void {
    this.throttledUntil = performance.now() + THROTTLED_MILLISECONDS;
  }

  noteFailure(key: string, error: RuleError): void {
    if (!this.affecting(key)) this.byServer.set(this.serverOf(key), { error, key, nextProbe: 0 });
  }

  /** Calls `isBack` in the background, unless it is running or has run within the last second. */
  probe(outage: Outage, isBack: () => Promise<boolean>): void {
    if (performance.now() < outage.nextProbe) return;
    outage.nextProbe = Infinity;
    void isBack().then((isOver) => {
      outage.nextProbe = performance.now() + PROBE_MILLISECONDS;
      for (const [server, known] of this.byServer) if (isOver && known === outage) this.byServer.delete(server);
    });
  }
}
