// npm run bench:wire -- [NAME...] [--runs N] [--seconds N] [--release DIR]
//
// `loglathe serve` under load from this process: over each protocol, and beside the shippers in its place. A NAME is a
// protocol, a shipper or a program; `--seconds` is the length of one run. It needs Linux, and Go for the Collector.
// With `--release`, it compares each protocol and program with the built checkout in DIR, and does nothing else.
import { readOptions, select } from "../support/options.js";
import { describeMachine, saveResults } from "../support/report.js";
import { WORKLOADS } from "../support/workloads.js";
import { measureBatches } from "./batches.js";
import { PROTOCOLS } from "./protocols.js";
import { compareWith } from "./shippers.js";
import { collector, fluentBit, lastRelease } from "./subjects.js";

const shippers = { collector, "fluent-bit": fluentBit };
const parts = [...Object.keys(shippers), ...Object.keys(PROTOCOLS)];

const { runs, seconds, release, only } = readOptions([...parts, ...WORKLOADS], { seconds: 1 });
console.log(`Median of ${runs} runs of ${seconds} s, ± half their range; ${describeMachine()}`);

const results = {};
for (const name of select(release ? Object.keys(PROTOCOLS) : parts, only)) {
  const shipper = release ? lastRelease(release, name) : shippers[name]?.();
  if (shipper) results[name] = await compareWith(shipper, select(WORKLOADS, only), { runs, seconds });
  else if (name in PROTOCOLS) results[name] = await measureBatches(name, { runs, seconds });
}
saveResults("wire", { runs, seconds, results });
