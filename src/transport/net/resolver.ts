import dns, { type LookupAddress } from "node:dns";
import { setTimeout as sleep } from "node:timers/promises";

/** An answer this fresh is used again, so that a burst of connections asks once. */
const FRESH_MILLISECONDS = 1000;
/** How long the resolver is waited for, where there is an earlier answer. */
const WAIT_MILLISECONDS = 1000;

/** The addresses of one name, as the system's resolver gives them, and so with its hosts file and its search domains. */
export class Resolver {
  private known: readonly LookupAddress[] | undefined;
  private askedAt = -Infinity;
  private asking: Promise<readonly LookupAddress[]> | undefined;

  /** `onAnswer` is told of each answer, before those who wait for it. */
  constructor(
    private readonly host: string,
    private readonly onAnswer: (addresses: readonly LookupAddress[]) => void,
  ) {}

  /** Since it last asked, in milliseconds. */
  get age(): number {
    return performance.now() - this.askedAt;
  }

  /** Where the resolver fails or is slow, the last answer stands: a healthy next hop must not go down with the DNS. */
  addresses(freshMilliseconds = FRESH_MILLISECONDS): Promise<readonly LookupAddress[]> {
    if (!this.asking && this.known && this.age < freshMilliseconds) return Promise.resolve(this.known);
    this.asking ??= this.ask().finally(() => (this.asking = undefined));
    if (!this.known) return this.asking;
    return Promise.race([this.asking, sleep(Math.max(0, WAIT_MILLISECONDS - this.age), this.known, { ref: false })]);
  }

  private ask(): Promise<readonly LookupAddress[]> {
    this.askedAt = performance.now();
    return new Promise((resolve, reject) => {
      dns.lookup(this.host, { all: true, hints: dns.ADDRCONFIG }, (error, addresses) => {
        if (error) return this.known ? resolve(this.known) : reject(error);
        this.onAnswer((this.known = addresses));
        resolve(addresses);
      });
    });
  }
}
