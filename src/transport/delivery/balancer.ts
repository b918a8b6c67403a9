import type { LookupAddress } from "node:dns";
import { Resolver } from "../net/resolver.js";
import type { Pieces } from "../pieces.js";
import type { Client, Route, SendOptions, Verdict } from "../transport.js";
import { Replica } from "./replica.js";
import { NEXT_HOP_CLOSED } from "./verdicts.js";

const RESOLVE_MILLISECONDS = 30_000;

/** A client of a next hop that has a name. The name's addresses share the messages, and are looked up again and again. */
export class Balancer implements Client {
  readonly emptyMessage: Pieces | undefined;
  private readonly resolver: Resolver;
  /** The one that was used longest ago comes first. */
  private replicas: Replica[];
  private readonly retired = new Set<Replica>();
  private isClosed = false;

  constructor(
    host: string,
    private readonly connect: (route: Route) => Client,
    private readonly resolveMilliseconds = RESOLVE_MILLISECONDS,
  ) {
    this.resolver = new Resolver(host, (addresses) => this.update(addresses));
    this.replicas = [new Replica(undefined, this.resolver, connect)];
    this.emptyMessage = this.replicas[0]!.client.emptyMessage;
  }

  send(message: Pieces, options: SendOptions): Promise<Verdict> {
    if (this.isClosed) return Promise.resolve(NEXT_HOP_CLOSED);
    // No message waits for this. Where the name has no address at all, a new connection fails and says so.
    if (this.resolver.age >= this.resolveMilliseconds) this.resolver.addresses(0).catch(() => undefined);
    return this.choose().send(message, options);
  }

  close(): void {
    this.isClosed = true;
    for (const { client } of [...this.replicas, ...this.retired]) client.close();
  }

  /** Each in turn, except that one which is slow gets less. */
  private choose(): Replica {
    const awake = this.replicas.filter(({ isResting }) => !isResting);
    const chosen = (awake.length > 0 ? awake : this.replicas).reduce((best, replica) =>
      replica.unanswered < best.unanswered ? replica : best,
    );
    this.replicas = [...this.replicas.filter((replica) => replica !== chosen), chosen];
    return chosen;
  }

  private update(all: readonly LookupAddress[]): void {
    if (this.isClosed) return;
    // Addresses of the other family are mostly the same servers again, as with `localhost`, and serve only to fall back on.
    const wanted = new Set(all.filter(({ family }) => family === all[0]!.family).map(({ address }) => address));
    const kept: Replica[] = [];
    for (const replica of this.replicas) {
      replica.address ??= all[0]!.address;
      if (wanted.has(replica.address) && !this.isAstray(replica, all, wanted.size)) kept.push(replica);
      else this.retire(replica);
    }
    const added = [...wanted].filter((address) => !kept.some((replica) => replica.address === address));
    this.replicas = [...added.map((address) => new Replica(address, this.resolver, this.connect)), ...kept];
  }

  /** Whether it has fallen back on an address that is gone, or has left its own without load for long enough to try again. */
  private isAstray({ address, reached, createdAt }: Replica, all: readonly LookupAddress[], replicas: number): boolean {
    const isDue = replicas > 1 && performance.now() - createdAt >= this.resolveMilliseconds;
    return [...reached].some((peer) => peer !== address && (isDue || !all.some((known) => known.address === peer)));
  }

  private retire(replica: Replica): void {
    this.retired.add(replica);
    replica.retire(() => this.retired.delete(replica));
  }
}
