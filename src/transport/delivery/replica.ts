import type { LookupAddress } from "node:dns";
import type { Resolver } from "../net/resolver.js";
import type { Pieces } from "../pieces.js";
import type { Client, Route, SendOptions, Verdict } from "../transport.js";

const FIRST_REST_MILLISECONDS = 1000;
const LAST_REST_MILLISECONDS = 30_000;

/**
 * One address of a next hop's name, with a client of its own. A connection that cannot be made there goes to the name's
 * other addresses before anything is written, so a replica that has gone costs no request and changes no order.
 */
export class Replica implements Route {
  readonly client: Client;
  /** The addresses that its connections have reached. */
  readonly reached = new Set<string>();
  readonly createdAt = performance.now();
  unanswered = 0;
  private restsUntil = 0;
  private restMilliseconds = FIRST_REST_MILLISECONDS;
  private onIdle: (() => void) | undefined;

  /** `address` is undefined until the name has first been resolved. */
  constructor(
    public address: string | undefined,
    private readonly resolver: Resolver,
    connect: (route: Route) => Client,
  ) {
    this.client = connect(this);
  }

  /** It has failed lately, and is passed over while there are others. Until it succeeds it gets one message at a time. */
  get isResting(): boolean {
    return this.restsUntil > 0 && (this.unanswered > 0 || performance.now() < this.restsUntil);
  }

  async send(message: Pieces, options: SendOptions): Promise<Verdict> {
    this.unanswered++;
    const verdict = await this.client.send(message, options);
    // A delay is asked of one sender, and says nothing of the replica.
    if (verdict.kind !== "later") [this.restsUntil, this.restMilliseconds] = [0, FIRST_REST_MILLISECONDS];
    else if (verdict.retryAfterMilliseconds === undefined) this.rest();
    if (--this.unanswered === 0) this.onIdle?.();
    return verdict;
  }

  /** Closes the client once its messages are answered. */
  retire(onClosed: () => void): void {
    this.onIdle = () => {
      this.client.close();
      onClosed();
    };
    if (this.unanswered === 0) this.onIdle();
  }

  /** Its own, and then those that follow it, so that replicas which are down do not all fall back on the same one. */
  async addresses(): Promise<LookupAddress[]> {
    const all = await this.resolver.addresses();
    const own = all.findIndex(({ address }) => address === this.address);
    return own === -1 ? [...all] : [...all.slice(own), ...all.slice(0, own)];
  }

  onConnect(address: string): void {
    this.reached.add(address);
  }

  private rest(): void {
    const now = performance.now();
    if (now < this.restsUntil) return;
    this.restsUntil = now + this.restMilliseconds;
    this.restMilliseconds = Math.min(this.restMilliseconds * 2, LAST_REST_MILLISECONDS);
  }
}
