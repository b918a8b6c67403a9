/** What the manual says of other programs: the VRL beside our idioms, and the shippers' work across records. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { parse, stringify } from "yaml";
import { parseLines } from "../support/cli.js";
import { folderWith } from "../support/folder.js";
import { readIdioms, readPage, sectionsOf, terminal } from "../support/manual.js";
import { versionOf } from "./support/example-loop.js";

const needs = (program) => ({ skip: !versionOf(program) && `${program} is not on the PATH`, timeout: 180_000 });
const sections = sectionsOf(readPage("across-records"));
const examplesOf = (shipper) => sections.find(({ title }) => title === shipper).blocks.map(({ body }) => parse(body));

const TRACE = "2026-03-14 failed\n  at pay()\n  at main()";
const LOG = `${TRACE}\n2026-03-14 next\n`;

/** Runs a shipper over `log` until it has printed `count` records, and for a while longer to see any surplus. */
async function recordsFrom(t, program, config, log, count) {
  const cwd = folderWith(t, { "app.log": log, "config.yaml": stringify(config) });
  const child = spawn(program, ["--config", "config.yaml"], { cwd, stdio: ["ignore", "pipe", "ignore"] });
  const closed = once(child, "close");
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  const records = () => parseLines(output.match(/^\{.*\n/gm)?.join("") ?? "");
  const deadline = Date.now() + 60_000;
  while (records().length < count && child.exitCode === null && Date.now() < deadline) await sleep(100);
  await sleep(2000);
  child.kill("SIGKILL");
  await closed;
  return records();
}

function fromFluentBit(t, example, log, count) {
  const parsers = [{ name: "json", format: "json" }];
  const inputs = [{ name: "tail", tag: "done.app", path: "app.log", read_from_head: true, parser: "json" }];
  const outputs = [{ name: "stdout", match: "*", format: "json_lines" }];
  const config = { parsers, ...example, pipeline: { inputs, outputs, ...example.pipeline } };
  return recordsFrom(t, "fluent-bit", config, log, count);
}

t.setTimeout(600_000);
t.jobs = 3;

t.test("each VRL idiom gives the record that the page shows", needs("vector"), async (t) => {
  const { save, run } = terminal(t);
  for (const { VRL, before, records } of readIdioms()) {
    save("before.json", before);
    save("idiom.vrl", VRL);
    const output = await run("VECTOR_LOG=off vector vrl --input before.json --program idiom.vrl --print-object");
    // VRL prints a time as t'…'.
    if (records.length > 0) t.strictSame(parseLines(output.replace(/t'(.*?)'/g, '"$1"')), records, VRL);
    else t.match(output, /^aborted/, VRL);
  }
});

t.test("Vector joins lines", needs("vector"), async (t) => {
  const sinks = { out: { type: "console", inputs: ["app"], encoding: { codec: "json" } } };
  const records = await recordsFrom(t, "vector", { data_dir: ".", ...examplesOf("Vector")[0], sinks }, LOG, 2);
  const messages = records.map(({ message }) => message);
  t.strictSame(messages, [TRACE, "2026-03-14 next"]);
});

t.test("Fluent Bit joins lines, removes duplicates and limits the rate", needs("fluent-bit"), async (t) => {
  const [join, unique, throttle] = examplesOf("Fluent Bit");
  const joined = (await fromFluentBit(t, join, LOG, 2)).map(({ log }) => log.trimEnd());
  t.strictSame(joined, [TRACE, "2026-03-14 next"]);

  const repeated = '{"id":"a"}\n{"id":"b"}\n{"id":"a"}\n{"n":1}\n{"n":1}\n';
  const ids = (await fromFluentBit(t, unique, repeated, 4)).map(({ id }) => id);
  t.strictSame(ids, ["a", "b", undefined, undefined]);

  const { length } = await fromFluentBit(t, throttle, '{"n":1}\n'.repeat(50_000), 1000);
  t.ok(length >= 1000 && length < 25_000, `${length} of 50,000 pass`);
});
