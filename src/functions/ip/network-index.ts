import { AddressRanges, NO_NETWORK, writeWords } from "./address-ranges.js";
import { parseIPv4, parseIPv6 } from "./address.js";
import type { Network } from "./network.js";

const IPV4_MASK = 0xffff_ffffn;

/** Finds the smallest of many networks that holds an address. Of equal ones, it is the first. */
export class NetworkIndex {
  private readonly ipv4: AddressRanges;
  private readonly ipv6: AddressRanges;
  private readonly words = new Uint32Array(4);

  /** A gap in the list keeps its position. */
  constructor(networks: readonly (Network | undefined)[]) {
    const numbered = networks.flatMap((network, position) => (network ? { ...unmapped(network), position } : []));
    const ofSize = (size: number) =>
      new AddressRanges(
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
