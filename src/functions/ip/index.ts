import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { optional, type Parameter } from "../../language/parameter.js";
import { miss } from "../../language/reasons.js";
import { anything, choiceOf, text } from "../../language/types.js";
import { parseInteger } from "../../values/numbers.js";
import { toText } from "../../values/text.js";
import { formatIPv4, parseIPv4 } from "./address.js";
import { kindOf } from "./kinds.js";
import { checkNetworkFirst } from "./mistakes.js";
import {
  applyMask,
  contains,
  formatAsRange,
  formatWithLength,
  formatWithMask,
  type Network,
  overlap,
  parseNetwork,
} from "./network.js";

/** Null for what does not parse, a missing field included: the function then gives its `default`. */
const network: Parameter<Network | null> = {
  type: "address or network",
  convert: (value) => (value === null ? null : (parseNetwork(toText(value)) ?? null)),
};

const fallback = optional(anything, "");

const ipCidrmatch = expression({
  name: "ip_cidrmatch",
  summary: "Whether an address lies in a network.",
  details:
    "A network is `address/length`, `address/mask`, `first-last` or one address, in IPv4 or IPv6. " +
    "Like every `ip_*` function, it gives `default` where an argument is missing or does not parse.",
  params: { cidr_subnet: network, ip: network, default: fallback },
  check: ({ cidr_subnet, ip }, checker) => checkNetworkFirst(cidr_subnet, ip, checker),
  examples: [
    { code: 'ip_cidrmatch("10.8.0.0/14", v("client"))', record: { client: "10.11.0.7" }, gives: "true" },
    { code: 'ip_cidrmatch("fd00::/8", "localhost", default="no address")', gives: "no address" },
  ],
  remarks: ({ ip }) =>
    ip ? [] : [miss("ip_cidrmatch is given no address, and gives its default; a port must be cut off first")],
  run: ({ cidr_subnet, ip, default: otherwise }) => (cidr_subnet && ip ? contains(cidr_subnet, ip) : otherwise),
});

const ipVersion = expression({
  name: "ip_version",
  summary: "`IPv4` or `IPv6`.",
  params: { ip: network, default: fallback },
  examples: [{ code: 'ip_version("fe80::1%eth0")', gives: "IPv6" }],
  run: ({ ip, default: otherwise }) => (ip ? (ip.bits === 32 ? "IPv4" : "IPv6") : otherwise),
});

const ipType = expression({
  name: "ip_type",
  summary: "What an address is set aside for: `public`, `private`, `loopback` and so on.",
  params: { ip: network, default: fallback },
  examples: [
    { code: 'ip_type("172.20.0.9")', gives: "private" },
    { code: 'ip_type("ff02::2")', gives: "multicast" },
  ],
  run: ({ ip, default: otherwise }) => (ip ? kindOf(ip) : otherwise),
});

const ipMakenet = expression({
  name: "ip_makenet",
  summary: "The network that holds an address, as `address/length`.",
  params: { ip: network, subnet_mask: optional(text, null), default: fallback },
  examples: [
    { code: 'ip_makenet("203.0.113.77", "255.255.255.192")', gives: "203.0.113.64/26" },
    { code: 'ip_makenet("2001:db8:7:8::9", 48)', gives: "2001:db8:7::/48" },
  ],
  run({ ip, subnet_mask, default: otherwise }) {
    const masked = ip && subnet_mask !== null ? applyMask({ bits: ip.bits, value: ip.first }, subnet_mask) : ip;
    return masked ? formatWithLength(masked) : otherwise;
  },
});

const notation = choiceOf({ 0: formatWithLength, 1: formatWithLength, 2: formatWithMask, 3: formatAsRange });

const ipToFormat = expression({
  name: "ip_to_format",
  summary: "A network as `address/length` (0 or 1), `address/mask` (2) or `first-last` (3).",
  params: { cidr_subnet: network, want_prefix_len: optional({ ...notation, type: "0 to 3" }, 0), default: fallback },
  examples: [{ code: 'ip_to_format("10.4.0.0/15", 3)', gives: "10.4.0.0-10.5.255.255" }],
  run: ({ cidr_subnet, want_prefix_len: format, default: otherwise }) =>
    cidr_subnet ? format(cidr_subnet) : otherwise,
});

const ipOverlaps = expression({
  name: "ip_overlaps",
  summary: "0 where two networks are apart, 1 where the second starts inside the first, else -1.",
  params: { cidr_subnet: network, cidr_subnet2: network, default: fallback },
  examples: [{ code: 'ip_overlaps("10.0.0.0/8", "10.9.0.0/16")', gives: "1" }],
  run: ({ cidr_subnet: one, cidr_subnet2: other, default: otherwise }) =>
    one && other ? overlap(one, other) : otherwise,
});

const ip2long = expression({
  name: "ip2long",
  summary: "An IPv4 address as an unsigned 32-bit integer.",
  params: { value: anything, default: optional(anything, 0) },
  examples: [{ code: 'ip2long("0.0.1.2")', gives: "258" }],
  run: ({ value, default: otherwise }) => (value === null ? undefined : parseIPv4(toText(value))) ?? otherwise,
});

const long2ip = expression({
  name: "long2ip",
  summary: "An unsigned 32-bit integer as an IPv4 address.",
  params: { value: anything, default: fallback },
  examples: [{ code: "long2ip(258)", gives: "0.0.1.2" }],
  run({ value, default: otherwise }) {
    const number = typeof value === "string" ? parseInteger(value) : value;
    return typeof number === "number" && number >= 0 && number < 2 ** 32 ? formatIPv4(number) : otherwise;
  },
});

export const family: Family = {
  name: "IP addresses",
  functions: [ipCidrmatch, ipVersion, ipType, ipMakenet, ipToFormat, ipOverlaps, ip2long, long2ip],
};
