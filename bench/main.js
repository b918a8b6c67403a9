// npm run bench -- [SECTION...] [--records N] [--runs N] [--seconds N] [--match REGEX]
//
// The benchmarks that need Node alone, on Linux. A section prints its tables and returns its figures.
import { agents } from "./sections/agents.js";
import { baseline } from "./sections/baseline.js";
import { editor } from "./sections/editor.js";
import { enrichment } from "./sections/enrichment.js";
import { compile } from "./sections/compile.js";
import { linear } from "./sections/linear.js";
import { memory } from "./sections/memory.js";
import { networks } from "./sections/networks.js";
import { pipeline } from "./sections/pipeline.js";
import { hostile, redaction } from "./sections/redaction.js";
import { regex } from "./sections/regex.js";
import { release } from "./sections/release.js";
import { scaling } from "./sections/scaling.js";
import { readOptions, select } from "./support/options.js";
import { describeMachine, saveResults } from "./support/report.js";

const sections = {
  baseline,
  release,
  enrichment,
  networks,
  regex,
  linear,
  redaction,
  hostile,
  agents,
  compile,
  editor,
  scaling,
  pipeline,
  memory,
};

const { records, runs, seconds, match, only } = readOptions(Object.keys(sections));
console.log(describeMachine());

const results = {};
for (const name of select(Object.keys(sections), only))
  results[name] = await sections[name]({ records, runs, seconds, match });
saveResults("main", { records, runs, seconds, results });
