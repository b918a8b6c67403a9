// Hashes of 32 bits that are the same in every process and release, so that replicas agree on what to sample.
import type * as Zlib from "node:zlib";
import { kernel } from "../kernel/kernel.js";
import { lazyPackage } from "../runtime/lazy.js";
import { toTextOrNull } from "../values/text.js";
import { isDict, type Value } from "../values/value.js";
import type { Arrival } from "./envelope.js";

const zlib = lazyPackage<typeof Zlib>("node:zlib");

/** Of the record as it came, whatever the rules have done to it since, and wherever it stands in its request. */
export function fingerprintOfArrival(arrival: Arrival): number {
  const content = arrival.unorderedContent?.();
  return content === undefined
    ? mix(zlib().crc32(kernel.bytes.subarray(arrival.start, arrival.end)))
    : fingerprintOfValue(content);
}

/** A number counts as its text, and the order of a dict does not count. */
export function fingerprintOfValue(value: Value): number {
  if (Array.isArray(value)) return value.reduce<number>((hash, item) => combine(hash, fingerprintOfValue(item)), 0);
  if (!isDict(value)) return mix(zlib().crc32(toTextOrNull(value) ?? "null"));
  let sum = 0;
  for (const [name, member] of value) sum = (sum + combine(zlib().crc32(String(name)), fingerprintOfValue(member))) | 0;
  return mix(sum);
}

export function combine(hash: number, next: number): number {
  return mix(mix(hash) + next + 1);
}

/** The last step of MurmurHash3. A checksum alone is linear, and would sample similar keys unevenly. */
function mix(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}
