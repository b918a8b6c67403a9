// node bench/peers/redaction.js [--records N] [--runs N]
//
// `e_redact()` beside VRL's `redact` with equivalent patterns, file to file, on records without secrets.
import { rmSync } from "node:fs";
import { pipeContender } from "../support/contenders.js";
import { readOptions } from "../support/options.js";
import { cachePath, projectPath } from "../support/paths.js";
import { assertSameRecords, readNdjson } from "../support/records.js";
import { describeMachine, formatCount, formatRatio, printTable, saveResults } from "../support/report.js";
import { interleave, median } from "../support/statistics.js";
import { generatedInput } from "../support/workloads.js";
import { peers } from "./peers.js";

const { records, runs } = readOptions([]);
const command = [process.execPath, projectPath("dist/cli/main.js"), "run", "--workers=1", "-e", "e_redact()"];
const contenders = [pipeContender("loglathe", () => command), peers.vrl()];
const output = cachePath(`output-${process.pid}`);

const results = {};
try {
  for (const name of ["access", "json", "filter"]) {
    const job = { workload: "redact", input: await generatedInput(name, records), output };
    for (const { name: contender, run } of contenders) {
      await run(job);
      await assertSameRecords(`${contender} on ${name}`, readNdjson(output), readNdjson(job.input));
    }
    const samples = await interleave(contenders, runs, async ({ run }) => (await run(job)).cpuSeconds);
    results[name] = contenders.map((contender) => median(samples.get(contender)));
  }
} finally {
  rmSync(output, { force: true });
}

console.log(describeMachine());
printTable(
  `CPU-seconds for ${formatCount(records)} records, start-up included, median of ${runs}`,
  ["records", "e_redact", "VRL's redact", "times as fast"],
  Object.entries(results).map(([name, [ours, theirs]]) => [
    name,
    ours.toFixed(2),
    theirs.toFixed(2),
    formatRatio(theirs / ours),
  ]),
);
saveResults("redaction", { records, runs, results });
