import protobuf from "protobufjs";
import { Engine } from "#dist/engine/engine.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { transform } from "#dist/formats/transform.js";
import { WIRES } from "../../test/support/codecs.js";
import { GROWTHS } from "../support/growths.js";
import { formatCount, printTable } from "../support/report.js";
import { interleave } from "../support/statistics.js";

const CODECS = Object.keys(WIRES);
const FACTOR = 10;
const GOAL = 12;
/** V8 takes ten times as long to compile ten times the rules, which is start-up. */
const RULES_WARM_UP_BATCHES = 200;
const WARM_UP_RUNS = 2;
const SAMPLE_MICROSECONDS = 25_000;

// The requests are built by protobufjs, which stops at some thirty levels of a record.
protobuf.util.recursionLimit = Infinity;

/** What ten times as much of something costs, from a request's bytes to the results' bytes. Compiling is left out. */
export async function scaling({ runs, match }) {
  const results = {};
  const chosen = Object.entries(GROWTHS).filter(([name]) => name.match(match));
  for (const [name, growth] of chosen) results[name] = await measure(growth, runs);
  printTable(
    `CPU time for ${FACTOR} times as much, as a multiple, best of ${runs} (goal: ${GOAL} at most)`,
    ["what grows", "from", ...CODECS],
    Object.entries(results).map(([name, ratios]) => [
      name,
      formatCount(GROWTHS[name].from),
      ...CODECS.map((codec) => ratios[codec].toFixed(1)),
    ]),
  );
  return results;
}

async function measure({ from, make }, runs) {
  const sizes = [make(from), make(from * FACTOR)].map((size) => ({ ...size, engine: new Engine(size.rules) }));
  for (const size of sizes) {
    const run = await prepare(size, "ndjson");
    for (let count = 0; count < RULES_WARM_UP_BATCHES; count++) await run();
  }
  const ratios = {};
  for (const codec of CODECS) {
    const [small, large] = await Promise.all(sizes.map((size) => prepare(size, codec)));
    await interleave([small, large], WARM_UP_RUNS, time);
    const samples = await interleave([small, large], runs, time);
    // The quickest run is the one that V8's compiler, on its own threads, had the least share in.
    ratios[codec] = Math.min(...samples.get(large)) / Math.min(...samples.get(small));
  }
  return ratios;
}

/** Gives a function that transforms the records once, having seen that it gives what it should. */
async function prepare({ engine, rules, records, isRight }, name) {
  const [codec, request] = [await codecNamed(name), WIRES[name].buildRequest(records)];
  const run = () => transform(engine, codec, request);
  const { records: shown, errors } = await transform(engine, codec, request, { shows: true });
  const results = shown.map(({ line }) => JSON.parse(line));
  if (errors.length > 0 || !isRight(results)) {
    throw new Error(`${rules.slice(0, 60)} went wrong over ${name}: ${errors[0]?.message ?? "other results"}`);
  }
  return run;
}

async function time(run) {
  const before = process.cpuUsage();
  for (let count = 1; ; count++) {
    await run();
    const { user, system } = process.cpuUsage(before);
    if (user + system >= SAMPLE_MICROSECONDS) return (user + system) / count;
  }
}
