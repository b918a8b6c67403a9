import type { Network } from "./network.js";

export const NO_NETWORK = -1;

export type Numbered = Network & { readonly position: number };

const MOST_BUCKET_BITS = 16;

/**
 * All addresses of one family, cut into ranges that each have one smallest network. An address is 32-bit words.
 * In a large table the cost is that of the cache misses, so the search starts close by and ends beside its answer.
 */
export class AddressRanges {
  private readonly width: number;
  /** For each range, the words of its first address and then its network's position. */
  private readonly ranges: Uint32Array;
  /** For each bucket of addresses, how many ranges start before it. */
  private readonly earlier: Uint32Array;
  /** The buckets divide the first words from this one on, where the networks are. */
  private readonly lowest: number;
  private readonly shift: number;

  constructor(bits: number, networks: Numbered[]) {
    const { starts, owners } = cut(networks, 1n << BigInt(bits));
    const width = (this.width = bits / 32);
    this.ranges = new Uint32Array(starts.length * (width + 1));
    starts.forEach((start, range) => {
      writeWords(start, this.ranges, range * (width + 1), width);
      this.ranges[range * (width + 1) + width] = owners[range]!;
    });

    const firstWordOf = (range: number) => this.ranges[range * (width + 1)] ?? 0;
    const bucketBits = Math.min(MOST_BUCKET_BITS, bitLength(starts.length));
    this.lowest = firstWordOf(1);
    this.shift = Math.max(0, bitLength(firstWordOf(starts.length - 1) - this.lowest) - bucketBits);
    this.earlier = new Uint32Array(2 ** bucketBits + 1);
    for (let range = 0; range < starts.length; range++) this.earlier[this.bucketOf(firstWordOf(range)) + 1]!++;
    for (let bucket = 1; bucket < this.earlier.length; bucket++) this.earlier[bucket]! += this.earlier[bucket - 1]!;
  }

  /** The position of the smallest network that holds the address, or `NO_NETWORK`. */
  ownerOf(address: Uint32Array): number {
    const bucket = this.bucketOf(address[0]!);
    let low = this.earlier[bucket]!;
    let high = this.earlier[bucket + 1]!;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.startsAfter(middle, address)) high = middle;
      else low = middle + 1;
    }
    return this.ranges[low * (this.width + 1) - 1]! | 0;
  }

  private bucketOf(firstWord: number): number {
    return Math.min(Math.max(0, firstWord - this.lowest) >>> this.shift, this.earlier.length - 2);
  }

  private startsAfter(range: number, address: Uint32Array): boolean {
    for (let word = 0; word < this.width; word++) {
      const start = this.ranges[range * (this.width + 1) + word]!;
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

export function writeWords(value: bigint, target: Uint32Array, offset: number, width: number): void {
  for (let word = width - 1; word >= 0; word--, value >>= 32n) target[offset + word] = Number(value & 0xffff_ffffn);
}

function bitLength(word: number): number {
  return 32 - Math.clz32(word);
}
