import { parseIPv4, parseIPv6 } from "./address.js";
import type { Network } from "./network.js";

export const NO_NETWORK = -1;

const IPV4_MASK = 0xffff_ffffn;
const MOST_INDEXED_BITS = 16;

type Numbered = Network & { readonly position: number };

/** Finds the smallest of many networks that holds an address. Of equal ones, it is the first. */
export class NetworkIndex {
  private readonly ipv4: Ranges;
  private readonly ipv6: Ranges;
  private readonly words = new Uint32Array(4);

  /** A gap in the list keeps its position. */
  constructor(networks: readonly (Network | undefined)[]) {
    const numbered = networks.flatMap((network, position) => (network ? { ...unmapped(network), position } : []));
    const ofSize = (size: number) =>
      new Ranges(
        size,
        numbered.filter(({ bits }) => bits === size),
      );
    this.ipv4 = ofSize(32);
    this.ipv6 = ofSize(128);
  }

  /** The network's position in the list, or `NO_NETWORK`, which is also the answer for text that is no address. */
  find(address: string): number {
    const ipv4 = parseIPv4(address);
    if (ipv4 !== undefined) return this.findIPv4(ipv4);
    const ipv6 = parseIPv6(address);
    if (ipv6 === undefined) return NO_NETWORK;
    const position = isMapped(ipv6) ? this.findIPv4(Number(ipv6 & IPV4_MASK)) : NO_NETWORK;
    if (position !== NO_NETWORK) return position;
    writeWords(ipv6, this.words, 0, 4);
    return this.ipv6.ownerOf(this.words);
  }

  private findIPv4(address: number): number {
    this.words[0] = address;
    return this.ipv4.ownerOf(this.words);
  }
}

/** A server that listens on both families logs its IPv4 clients as `::ffff:192.0.2.1`. */
function isMapped(ipv6: bigint): boolean {
  return ipv6 >> 32n === 0xffffn;
}

function unmapped(network: Network): Network {
  const { prefixLength, first, last } = network;
  if (!isMapped(first)) return network;
  return { bits: 32, prefixLength: prefixLength - 96, first: first & IPV4_MASK, last: last & IPV4_MASK };
}

/** All addresses of one family, cut into ranges that each have one smallest network. Addresses are 32-bit words. */
class Ranges {
  private readonly width: number;
  private readonly starts: Uint32Array;
  private readonly owners: Int32Array;
  /** By the leading bits of an address, how many ranges start before those. It leaves the search a step or two. */
  private readonly earlier: Uint32Array;
  private readonly shift: number;

  constructor(bits: number, networks: Numbered[]) {
    const { starts, owners } = cut(networks, 1n << BigInt(bits));
    this.width = bits / 32;
    this.owners = Int32Array.from(owners);
    this.starts = new Uint32Array(starts.length * this.width);
    starts.forEach((start, range) => writeWords(start, this.starts, range * this.width, this.width));

    const indexedBits = Math.min(MOST_INDEXED_BITS, 32 - Math.clz32(starts.length));
    this.shift = 32 - indexedBits;
    this.earlier = new Uint32Array(2 ** indexedBits + 1);
    for (let range = 0; range < starts.length; range++)
      this.earlier[(this.starts[range * this.width]! >>> this.shift) + 1]!++;
    for (let lead = 1; lead < this.earlier.length; lead++) this.earlier[lead]! += this.earlier[lead - 1]!;
  }

  ownerOf(address: Uint32Array): number {
    const lead = address[0]! >>> this.shift;
    let [low, high] = [this.earlier[lead]!, this.earlier[lead + 1]!];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.startsAfter(middle, address)) high = middle;
      else low = middle + 1;
    }
    return this.owners[low - 1]!;
  }

  private startsAfter(range: number, address: Uint32Array): boolean {
    for (let word = 0; word < this.width; word++) {
      const start = this.starts[range * this.width + word]!;
      if (start !== address[word]) return start > address[word]!;
    }
    return false;
  }
}

/** Two networks are nested or apart, so one sweep does it. Of ranges with one start, the last counts. */
function cut(networks: Numbered[], end: bigint): { starts: bigint[]; owners: number[] } {
  const [starts, owners] = [[0n], [NO_NETWORK]];
  const open: Numbered[] = [];
  const startRange = (start: bigint) => {
    starts.push(start);
    owners.push(open.at(-1)?.position ?? NO_NETWORK);
  };
  const closeBefore = (address: bigint) => {
    while (open.length > 0 && open.at(-1)!.last < address) {
      const next = open.pop()!.last + 1n;
      if (next < end) startRange(next);
    }
  };
  networks.sort((one, other) => Number(one.first - other.first) || one.prefixLength - other.prefixLength);
  for (const network of networks) {
    closeBefore(network.first);
    if (open.at(-1)?.prefixLength === network.prefixLength) continue;
    open.push(network);
    startRange(network.first);
  }
  closeBefore(end);
  return { starts, owners };
}

function writeWords(value: bigint, target: Uint32Array, offset: number, width: number): void {
  for (let word = width - 1; word >= 0; word--, value >>= 32n) target[offset + word] = Number(value & IPV4_MASK);
}
