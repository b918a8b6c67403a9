import { writeFileSync } from "node:fs";
import { compile } from "loglathe";
import { cachePath } from "../support/paths.js";
import { formatCount, formatRatio, formatSummary, printTable } from "../support/report.js";
import { interleave, summarize } from "../support/statistics.js";

const BATCH = 1000;
const SIZES = [100, 100_000];
const SITES = 100;
/** A prime, which spreads consecutive numbers over a range in an order that no cache can follow. */
const STRIDE = 611_953;

const octets = (number) => [number >>> 16, (number >>> 8) & 255, number & 255].join(".");
const hextets = (number) => `${(number >>> 16).toString(16)}:${(number & 0xffff).toString(16)}`;

/** How each kind spells the network of a number, and an address in it. All of one company's is the hardest. */
const KINDS = {
  "IPv4, scattered": {
    network: (number) => `${octets((number * STRIDE) % 2 ** 24)}.0/${24 + (number % 5)}`,
    address: (number) => `${octets((number * STRIDE) % 2 ** 24)}.7`,
  },
  "IPv4, all in 10/8": {
    network: (number) => `10.${octets(number * 128)}/${26 + (number % 5)}`,
    address: (number) => `10.${octets(number * 128 + 1)}`,
  },
  "IPv6, all in one /32": {
    network: (number) => `2001:db8:${hextets((number * STRIDE) % 2 ** 32)}::/${64 + (number % 5)}`,
    address: (number) => `2001:db8:${hextets((number * STRIDE) % 2 ** 32)}::7`,
  },
};

/** What `e_cidr_map` costs by the number of its networks. */
export async function networks({ records, runs }) {
  const results = [];
  for (const kind of Object.keys(KINDS)) {
    const maps = [];
    for (const size of SIZES) maps.push(await loadMap(KINDS[kind], size, records));
    const samples = await interleave(maps, runs, microsecondsForEachRecord);
    const fewest = summarize(samples.get(maps[0])).median;
    for (const map of maps) {
      const microseconds = summarize(samples.get(map));
      results.push({ kind, size: map.size, microseconds, ratio: microseconds.median / fewest, load: map.load });
      await map.program.close();
    }
  }
  printTable(
    `e_cidr_map through the library, with addresses drawn evenly from all networks of ${SITES} sites, median of ${runs}`,
    ["networks", "count", "CPU µs a record", "ratio", "loading, CPU ms"],
    results.map(({ kind, size, microseconds, ratio, load }) => [
      kind,
      formatCount(size),
      formatSummary(microseconds, (time) => time.toFixed(2)),
      formatRatio(ratio),
      (load / 1000).toFixed(0),
    ]),
  );
  return results;
}

async function loadMap({ network, address }, size, records) {
  const path = cachePath(`networks-${size}.csv`);
  const rows = Array.from({ length: size }, (_, number) => `${network(number)},site-${number % SITES}\n`);
  writeFileSync(path, `network,site\n${rows.join("")}`);
  const program = compile(`e_cidr_map(tab_parse_csv(res_file(${JSON.stringify(path)})), "ip", "site")`);
  const load = await cpuMicroseconds(() => program.process([]));
  const batches = Array.from({ length: Math.ceil(records / BATCH) }, (_, batch) =>
    Array.from({ length: BATCH }, (_, index) => ({ ip: address(((batch * BATCH + index) * STRIDE) % size) })),
  );
  return { size, program, batches, load };
}

async function microsecondsForEachRecord({ program, batches }) {
  const spent = await cpuMicroseconds(async () => {
    for (const batch of batches) {
      if (!(await program.process(batch)).every(({ record }) => record.site))
        throw new Error("a network was not found");
    }
  });
  return spent / (batches.length * BATCH);
}

async function cpuMicroseconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}
