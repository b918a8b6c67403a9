import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtRelease, RELEASE } from "../../test/support/release.js";
import { PROGRAMS } from "../programs/inputs.js";
import { measure } from "../support/measure.js";
import { cachePath, projectPath } from "../support/paths.js";
import { formatCount, formatRatio, formatSummary, note, printTable } from "../support/report.js";
import { geometricMean, interleave, summarize } from "../support/statistics.js";

/** Five programs that were written before the kernel was tuned, beside the latest release. Nothing counts unless the bytes are equal. */
export async function release({ records, runs }) {
  const builds = [projectPath("."), builtRelease()];
  const results = {};
  for (const [name, program] of Object.entries(PROGRAMS)) {
    note(`Timing ${name}`);
    const [now, before] = await timeBoth(name, program, builds, { records, runs });
    results[name] = { now, before, speedup: before.median / now.median };
  }
  const inSeconds = (summary) => formatSummary(summary, (seconds) => seconds.toFixed(2));
  printTable(
    `CPU-seconds for ${formatCount(records)} records (a fifth as many wide ones), median of ${runs}`,
    ["program", "now", RELEASE, "speed"],
    [
      ...Object.entries(results).map(([name, { now, before, speedup }]) => {
        return [name, inSeconds(now), inSeconds(before), formatRatio(speedup)];
      }),
      ["geometric mean", "", "", formatRatio(geometricMean(Object.values(results).map(({ speedup }) => speedup)))],
    ],
  );
  return results;
}

async function timeBoth(name, { flags, lines, share = 1 }, builds, { records, runs }) {
  const input = cachePath(`inputs/${name}.txt`);
  const line = lines();
  writeFileSync(input, "");
  for (let first = 0; first < records * share; first += 1000) {
    const thousand = Array.from({ length: 1000 }, (_, index) => `${line(first + index)}\n`);
    writeFileSync(input, thousand.join(""), { flag: "a" });
  }
  const outputs = builds.map((_, index) => cachePath(`output-${process.pid}-${index}`));
  const samples = await interleave([0, 1], runs, (index) => {
    const main = join(builds[index], "dist/cli/main.js");
    const command = [process.execPath, main, "run", "--workers=1", ...flags, projectPath(`bench/programs/${name}.dsl`)];
    return measure({ command, input, output: outputs[index] });
  });
  const [now, before] = outputs.map((path) => readFileSync(path));
  if (!now.equals(before)) throw new Error(`${name}: the output is not the release's: compare ${outputs.join(" ")}`);
  outputs.forEach((path) => rmSync(path));
  return [0, 1].map((index) => summarize(samples.get(index).map(({ cpuSeconds }) => cpuSeconds)));
}
