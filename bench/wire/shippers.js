import { formatCount, formatRatio, formatSummary, note, printTable } from "../support/report.js";
import { withScope } from "../support/scope.js";
import { interleave, median, summarize } from "../support/statistics.js";
import { PROTOCOLS } from "./protocols.js";
import { Rig } from "./rig.js";
import { sidecar } from "./subjects.js";
import { encodeTraffic, trafficOf } from "./traffic.js";

const BATCH = 1000;
const SMALL_BATCH = 10;
const ours = sidecar("loglathe", 1);

/** The sidecar's CPU time for a record, beside that of a shipper or another build which receives, transforms and sends on the same. */
export async function compareWith(shipper, workloads, options) {
  const results = {};
  for (const workload of workloads.filter((name) => !shipper.cannotExpress.includes(name))) {
    note(`Timing ${workload} beside ${shipper.name}`);
    results[workload] = await withScope((scope) => time(scope, shipper, workload, options));
  }
  const names = [ours.name, shipper.name];
  printTable(
    `CPU µs an input record over ${shipper.protocol}, in batches of ${formatCount(BATCH)} (goal: a ratio of ${shipper.goal ?? 0.5} at most)`,
    ["program", ...names, "of ours, the main process", "CPU-time ratio", ...names.map((name) => `${name}, peak MiB`)],
    Object.entries(results).map(([workload, { ratio, ...byName }]) => [
      workload,
      ...names.map((name) => formatSummary(byName[name].cpuMicroseconds, (microseconds) => microseconds.toFixed(2))),
      byName[ours.name].mainMicroseconds.toFixed(2),
      formatRatio(ratio),
      ...names.map((name) => formatCount(byName[name].peakMebibytes)),
    ]),
  );
  return results;
}

async function time(scope, shipper, workload, { runs, seconds }) {
  const traffic = await trafficOf(workload);
  const requests = encodeTraffic(traffic, PROTOCOLS[shipper.protocol], BATCH);
  const rigs = [];
  for (const subject of [ours, shipper]) rigs.push(await Rig.start(scope, subject, shipper.protocol, workload));
  for (const rig of rigs) await rig.check(requests, traffic.results);
  // Small batches warm up the code that runs once a request, and large ones that which runs once a record.
  const smallRequests = encodeTraffic(traffic, PROTOCOLS[shipper.protocol], SMALL_BATCH);
  for (const rig of rigs) await rig.warmUp(smallRequests);
  for (const rig of rigs) await rig.warmUp(requests);

  const result = {};
  for (const [{ name, memory }, samples] of await interleave(rigs, runs, (rig) => rig.load(requests, seconds))) {
    const cpuMicroseconds = summarize(samples.map((sample) => sample.cpuMicroseconds));
    const mainMicroseconds = median(samples.map((sample) => sample.mainMicroseconds));
    result[name] = { cpuMicroseconds, mainMicroseconds, peakMebibytes: memory.peak };
  }
  return { ...result, ratio: result[ours.name].cpuMicroseconds.median / result[shipper.name].cpuMicroseconds.median };
}
