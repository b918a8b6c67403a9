import { execFileSync } from "node:child_process";
import t from "tap";
import { seeded } from "../../support/random.js";
import { process as run } from "../../support/rules.js";

const SCRIPT = `
import json, sys
from ipaddress import ip_address, ip_network
texts, addresses = json.load(sys.stdin)
networks = [(ip_network(text, strict=False), text) for text in texts]
def find(address):
    holders = [entry for entry in networks if address in entry[0]]
    return max(holders, key=lambda entry: entry[0].prefixlen)[1] if holders else None
print(json.dumps([find(ip_address(address)) for address in addresses]))`;

const random = seeded();
// Few distinct parts, so that networks nest, touch and reach both ends of the address space.
const parts = (count, choices, separator) => Array.from({ length: count }, () => random.pick(choices)).join(separator);
const ipv4 = () => parts(4, [0, 1, 127, 128, 254, 255], ".");
const ipv6 = () => parts(8, ["0", "8000", "fffe"], ":").replace(/fffe/g, () => random.pick(["fffe", "7fff"]));
const network = () =>
  random.chance(0.5) ? `${ipv4()}/${random.between(1, 32)}` : `${ipv6()}/${random.between(1, 128)}`;

for (const size of [1, 10, 100, 3000]) {
  await t.test(`e_cidr_map agrees with ipaddress on ${size} networks`, async (t) => {
    const networks = [...new Set(Array.from({ length: size }, network))];
    const addresses = Array.from({ length: 2000 }, () =>
      random.chance(0.3) ? random.pick(networks).split("/")[0] : random.pick([ipv4, ipv6])(),
    );
    const input = JSON.stringify([networks, addresses]);
    const expected = JSON.parse(execFileSync(process.env.PYTHON ?? "python3", ["-c", SCRIPT], { input }));
    const data = JSON.stringify(Object.fromEntries(networks.map((text) => [text, text])));
    const results = await run(
      `e_cidr_map(${data}, "ip", "net")`,
      addresses.map((ip) => ({ ip })),
    );
    t.strictSame(
      results.map(({ record }) => record.net ?? null),
      expected,
    );
  });
}
