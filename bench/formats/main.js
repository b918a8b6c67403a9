// npm run bench:formats -- [FORMAT...] [--records N] [--runs N]
//
// `e_parse` beside VRL's parser of the same format, file to file. It needs Linux and Rust.
import { rmSync, writeFileSync } from "node:fs";
import { buildVrlPeer } from "../../test/interop/support/vrl-peer.js";
import { differingNames } from "../../test/support/vrl-values.js";
import { measure } from "../support/measure.js";
import { readOptions, select } from "../support/options.js";
import { cachePath, projectPath } from "../support/paths.js";
import { readNdjson } from "../support/records.js";
import { describeMachine, formatCount, formatRatio, note, printTable, saveResults } from "../support/report.js";
import { interleave, summarize } from "../support/statistics.js";
import { generatedInput } from "../support/workloads.js";

const GOAL = 2;
const COMPARED_RECORDS = 10_000;
const VRL_CALLS = {
  logfmt: "parse_logfmt!(del(.message))",
  syslog: "parse_syslog!(del(.message))",
  access: 'parse_apache_log!(del(.message), "combined")',
};

const { records, runs, only } = readOptions(Object.keys(VRL_CALLS));
note("Building VRL");
const vrlPeer = buildVrlPeer();

const results = {};
for (const format of select(Object.keys(VRL_CALLS), only)) results[format] = await compare(format);

console.log(describeMachine());
const method = `${formatCount(records)} records, median of ${runs}`;
printRatios(`Microseconds of CPU time a record in the parser: a run with it less one without, ${method}`, "parser");
printRatios(`The same for the whole program, file to file, start-up included`, "whole");
saveResults("formats", { records, runs, results });

function printRatios(title, figure) {
  const rows = Object.entries(results).map(([format, both]) => {
    const [ours, theirs] = both.map((costs) => costs[figure]);
    return [format, ours.toFixed(2), theirs.toFixed(2), formatRatio(theirs / ours)];
  });
  printTable(title, ["format", "loglathe", "VRL", `times as fast (goal: ${GOAL})`], rows);
}

/** The costs of loglathe, and those of VRL. What the parts cost to write out counts as the parser's, for both. */
async function compare(format) {
  note(`Timing ${format}`);
  const input = await generatedInput(format, records);
  // VRL is quickest when it leaves the parts in one object. Merging them into the record would copy that first.
  const jobs = [
    loglathe(`e_parse("message", "${format}", prefix="parsed_")`),
    vrl(format, VRL_CALLS[format]),
    loglathe('e_set("parsed", v("message"))'),
    vrl("unparsed", "del(.message)"),
  ].map((command, index) => ({ command, input, output: cachePath(`formats-${process.pid}-${index}`) }));
  try {
    const costs = await interleave(jobs, runs, measure);
    await assertAgreement(jobs.slice(0, 2).map(({ output }) => readNdjson(output)));
    const times = jobs.map((job) => summarize(costs.get(job).map(({ cpuSeconds }) => (1e6 * cpuSeconds) / records)));
    return [0, 1].map((side) => ({ whole: times[side].median, parser: times[side].median - times[side + 2].median }));
  } finally {
    for (const { output } of jobs) rmSync(output, { force: true });
  }
}

function loglathe(rule) {
  const rules = `${rule}\ne_drop_fields("message")`;
  return [process.execPath, projectPath("dist/cli/main.js"), "run", "--workers=1", "-e", rules];
}

function vrl(name, expression) {
  const program = cachePath(`${name}.vrl`);
  writeFileSync(program, `.parsed = ${expression}`);
  return [vrlPeer, program];
}

async function assertAgreement(outputs) {
  for (let count = 1; count <= Math.min(records, COMPARED_RECORDS); count++) {
    const [ours, { parsed, ...theirs }] = await Promise.all(outputs.map(async (each) => (await each.next()).value));
    for (const [name, value] of Object.entries(parsed)) theirs[`parsed_${name}`] = value;
    const names = differingNames(ours, theirs);
    if (names.length > 0) throw new Error(`loglathe and VRL differ in ${names.join(", ")} of record ${count}`);
  }
}
