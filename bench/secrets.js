// node bench/secrets.js FOLDER
//
// How often `e_redact()` changes a real line that has no secret, and how many of the secrets planted in such lines it
// finds. FOLDER holds `.log` files, such as Loghub's samples (https://github.com/logpai/loghub).
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "loglathe";
import { seeded } from "../test/support/random.js";
import { secretMakers } from "../test/support/secrets.js";
import { formatCount, printTable } from "./support/report.js";

const MOST_FALSE_ALARMS = 0.001;
const LEAST_FOUND = 0.99;
const EXAMPLES_SHOWN = 5;

const [folder] = process.argv.slice(2);
const files = folder ? readdirSync(folder).filter((name) => name.endsWith(".log")) : [];
if (files.length === 0) {
  console.error("Name a folder that holds .log files: node bench/secrets.js FOLDER");
  process.exit(2);
}
const lines = files.flatMap((name) => readFileSync(join(folder, name), "utf8").split(/\r?\n/).filter(Boolean));
const program = compile("e_redact()");
const redact = async (texts) => (await program.process(texts)).map(({ record }) => record.content);

const changed = (await redact(lines)).filter((line, index) => line !== lines[index]);
console.log(`${changed.length} of ${formatCount(lines.length)} lines changed`);
for (const line of changed.slice(0, EXAMPLES_SHOWN)) console.log(`  ${line}`);

// Each line gets one secret of each kind, between any two of its words. It is found if nothing of its middle or ends is left.
const random = seeded(13);
const rows = [];
let missedInAll = 0;
for (const [kind, make] of Object.entries(secretMakers(random))) {
  const planted = lines.map((line) => plant(line, make()));
  const results = await redact(planted.map(({ line }) => line));
  const missed = results.filter((result, index) => planted[index].pieces.some((piece) => result.includes(piece)));
  for (const line of missed.slice(0, EXAMPLES_SHOWN)) console.log(`  missed: ${line}`);
  rows.push([kind, formatCount(lines.length), formatCount(lines.length - missed.length)]);
  missedInAll += missed.length;
}
const total = rows.length * lines.length;
printTable(
  "Planted secrets",
  ["kind", "planted", "found"],
  [...rows, ["all", formatCount(total), formatCount(total - missedInAll)]],
);
process.exitCode = changed.length > MOST_FALSE_ALARMS * lines.length || missedInAll > (1 - LEAST_FOUND) * total ? 1 : 0;

function plant(line, { text, secret }) {
  const words = line.split(" ");
  const [before, after] = random.pick([
    ["", ""],
    ["", ""],
    ["", ","],
    ["", "."],
    ["(", ")"],
    ["value=", ";"],
    ["用户", "，已登录"],
  ]);
  words.splice(random.below(words.length + 1), 0, before + text + after);
  const pieces = [0, (secret.length - 6) >> 1, secret.length - 6].map((start) => secret.slice(start, start + 6));
  return { line: words.join(" "), pieces: [secret, ...pieces.filter((piece) => !line.includes(piece))] };
}
