import { lazy } from "../../runtime/lazy.js";
import { contains, type Network, parseNetwork } from "./network.js";

const BLOCKS_BY_KIND = {
  public: "0.0.0.0/0",
  private: "0.0.0.0/8 10.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.168.0.0/16",
  loopback: "127.0.0.0/8 ::1",
  carrier_grade_nat: "100.64.0.0/10",
  reserved: "224.0.0.0/3 ::/0",
  unspecified: "::",
  ipv4map: "::ffff:0:0/96",
  "global-unicast": "2000::/3",
  teredo: "2001::/32",
  documentation: "2001:db8::/32",
  "6to4": "2002::/16",
  ula: "fc00::/7",
  linklocal: "fe80::/10",
  multicast: "ff00::/8",
  "allocated ripe ncc": "2001:600::/23 2001:800::/22 2003::/18 2a00::/12",
  "allocated apnic": "2001:200::/23 2400::/12",
  "allocated arin": "2001:400::/23 2600::/12",
  "allocated lacnic": "2800::/12",
  "allocated afrinic": "2c00::/12",
};

const narrowestFirst = lazy(() =>
  Object.entries(BLOCKS_BY_KIND)
    .flatMap(([kind, blocks]) => blocks.split(" ").map((block) => ({ kind, block: parseNetwork(block)! })))
    .sort((one, other) => other.block.prefixLength - one.block.prefixLength),
);

/** What the narrowest known block around `network` is for. */
export function kindOf(network: Network): string {
  return narrowestFirst().find(({ block }) => contains(block, network))!.kind;
}
