import { Ascii } from "../../kernel/ascii.js";

/** IP addresses as Python's `ipaddress` reads and writes them. */

export interface Address {
  readonly bits: 32 | 128;
  readonly value: bigint;
}

const DOT = 0x2e;
const HEXTET = /^[\da-f]{1,4}$/i;
const ZONE = /%[^%/]+$/;
const LONGEST_IPV6 = "ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255".length;

/** An IPv6 address may name a zone (`%eth0`), which is dropped. */
export function parseAddress(text: string): Address | undefined {
  const ipv4 = parseIPv4(text);
  if (ipv4 !== undefined) return { bits: 32, value: BigInt(ipv4) };
  const ipv6 = parseIPv6(text);
  return ipv6 === undefined ? undefined : { bits: 128, value: ipv6 };
}

/** Four decimal octets. A leading zero is refused, since some programs read it as octal. */
export function parseIPv4(text: string): number | undefined {
  let address = 0;
  let position = 0;
  for (let count = 0; count < 4; count++) {
    if (count > 0 && text.charCodeAt(position++) !== DOT) return undefined;
    const start = position;
    let octet = 0;
    for (; position < text.length; position++) {
      const digit = text.charCodeAt(position) - Ascii.Zero;
      if (digit < 0 || digit > 9) break;
      if (octet === 0 && position > start) return undefined;
      octet = octet * 10 + digit;
    }
    if (position === start || octet > 255) return undefined;
    address = address * 256 + octet;
  }
  return position === text.length ? address : undefined;
}

export function parseIPv6(text: string): bigint | undefined {
  const bare = text.replace(ZONE, "");
  if (bare.length > LONGEST_IPV6 || !bare.includes(":")) return undefined;
  const halves = withoutDottedTail(bare).split("::");
  const [head = [], tail = []] = halves.map((half) => (half === "" ? [] : half.split(":")));
  const skipped = 8 - head.length - tail.length;
  if (halves.length > 2 || (halves.length === 2 ? skipped < 1 : skipped !== 0)) return undefined;
  let digits = "0x";
  for (const hextet of [...head, ...Array<string>(skipped).fill("0"), ...tail]) {
    if (!HEXTET.test(hextet)) return undefined;
    digits += hextet.padStart(4, "0");
  }
  return BigInt(digits);
}

function withoutDottedTail(text: string): string {
  const start = text.lastIndexOf(":") + 1;
  const ipv4 = parseIPv4(text.slice(start));
  if (ipv4 === undefined) return text;
  return `${text.slice(0, start)}${(ipv4 >>> 16).toString(16)}:${(ipv4 & 0xffff).toString(16)}`;
}

export function formatAddress(bits: Address["bits"], value: bigint): string {
  return bits === 32 ? formatIPv4(Number(value)) : formatIPv6(value);
}

export function formatIPv4(address: number): string {
  return `${address >>> 24}.${(address >>> 16) & 255}.${(address >>> 8) & 255}.${address & 255}`;
}

/** The first of the longest runs of zeros becomes `::`, unless it is a single one (RFC 5952). */
function formatIPv6(address: bigint): string {
  const hextets = Array.from({ length: 8 }, (_, index) =>
    ((address >> BigInt(112 - 16 * index)) & 0xffffn).toString(16),
  );
  let [gapEnd, gapLength, run] = [0, 0, 0];
  for (const [index, hextet] of hextets.entries()) {
    run = hextet === "0" ? run + 1 : 0;
    if (run > gapLength) [gapEnd, gapLength] = [index + 1, run];
  }
  if (gapLength < 2) return hextets.join(":");
  return `${hextets.slice(0, gapEnd - gapLength).join(":")}::${hextets.slice(gapEnd).join(":")}`;
}
