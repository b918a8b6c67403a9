// Preloaded into a sidecar, this resolves names that end in .test by the file that HOSTS_FILE names. That holds the
// addresses, or `failing` or `silent`.
import dns from "node:dns";
import { readFileSync } from "node:fs";
import { isIP } from "node:net";

const { lookup } = dns;

dns.lookup = (host, options, answer) => {
  if (!host.endsWith(".test")) return lookup(host, options, answer);
  const words = readFileSync(process.env.HOSTS_FILE, "utf8").split(" ");
  const addresses = words.map((address) => ({ address, family: isIP(address) }));
  if (words[0] === "failing") setImmediate(answer, new Error(`getaddrinfo EAI_AGAIN ${host}`));
  else if (words[0] !== "silent") setImmediate(answer, null, addresses);
};
