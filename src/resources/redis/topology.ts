import { SLOT_COUNT } from "./slot.js";

/** `host:port`, as Redis writes it: an IPv6 address has no brackets. */
export type Address = string;

/** An item of the reply to `CLUSTER SLOTS`. The master comes before its replicas. */
export type SlotRange = [first: number, last: number, ...nodes: [host: string | null, port: number][]];

export function splitAddress(address: Address): { host: string; port: number } {
  const colon = address.lastIndexOf(":");
  return { host: address.slice(0, colon), port: Number(address.slice(colon + 1)) };
}

/** A node that does not know its own name leaves the host out, which means the host that was asked. */
export function announcedAddress(host: string | null, port: number, asked: Address): Address {
  return `${host && host !== "?" ? host : splitAddress(asked).host}:${port}`;
}

/**
 * Which node of a cluster holds which slot, as far as is known. The client library's own cluster mode is not used: it
 * cannot tell which node a failure belongs to, and does not work for an account that may only run MGET.
 */
export class Topology {
  private readonly owners = new Array<Address | undefined>(SLOT_COUNT).fill(undefined);
  private nodes = new Set<Address>();
  private readonly failed = new Set<Address>();

  constructor(private readonly configured: Address) {}

  ownerOf(slot: number): Address | undefined {
    return this.owners[slot];
  }

  /** The owner, unless it has just failed. Any other node answers with the slot's owner, which may be a new one. */
  nodeToAsk(slot: number): Address {
    const owner = this.owners[slot];
    if (owner !== undefined && !this.failed.has(owner)) return owner;
    for (const node of this.nodes) if (!this.failed.has(node)) return node;
    // All have failed. The configured name may lead to a new node by now, and after it the others get another turn.
    if (this.failed.has(this.configured)) this.failed.clear();
    return this.configured;
  }

  noteOwner(slot: number, owner: Address): void {
    this.owners[slot] = owner;
    this.nodes.add(owner);
  }

  noteHealth(node: Address, isUp: boolean): void {
    if (isUp) this.failed.delete(node);
    else this.failed.add(node);
  }

  replace(ranges: readonly SlotRange[], asked: Address): void {
    this.nodes = new Set();
    this.owners.fill(undefined);
    for (const [first, last, ...nodes] of ranges) {
      const addresses = nodes.map(([host, port]) => announcedAddress(host, port, asked));
      this.owners.fill(addresses[0], first, last + 1);
      for (const address of addresses) this.nodes.add(address);
    }
    for (const node of this.failed) if (!this.nodes.has(node)) this.failed.delete(node);
  }
}
