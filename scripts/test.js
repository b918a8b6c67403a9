// node scripts/test.js [--suite quick|slow|interop] [--timeout SECONDS] [PATH...]
//
// Runs tap's test files, each in a plain Node process. tap's own runner puts a loader thread into every process and
// worker that a test starts, which makes the same tests cost about three times the CPU.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import { parseArgs } from "node:util";
import { SUITES } from "../test/suites.js";

const { values: flags, positionals: paths } = parseArgs({
  options: { suite: { type: "string", default: "quick" }, timeout: { type: "string", default: "600" } },
  allowPositionals: true,
});

function testFilesAt(path) {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith(".test.js"));
  return names.sort().map((name) => join(path, name).replaceAll(sep, "/"));
}

function suiteOf(file) {
  const fitting = Object.keys(SUITES).filter((path) => file.startsWith(path));
  return SUITES[fitting.sort((one, other) => other.length - one.length)[0]];
}

/** Prints one line, and for a failure the file's report without the assertions that hold. */
async function runFile(file) {
  const started = performance.now();
  const child = spawn(process.execPath, ["--enable-source-maps", file], {
    env: { ...process.env, TAP_TIMEOUT: flags.timeout },
    stdio: ["ignore", "pipe", "pipe"],
    // tap reports a time-out itself, unless the test never yields.
    timeout: (Number(flags.timeout) + 10) * 1000,
    killSignal: "SIGKILL",
  });
  let [report, messages] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text) => (report += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (messages += text));
  // A process that the test has left behind can hold the pipes open for ever.
  child.on("exit", () => setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), 2000).unref());
  const [status, signal] = await once(child, "close");

  const hasPassed = status === 0 && /^1\.\.(?:[1-9]|0 # SKIP)/m.test(report);
  const skips = report.match(/^ *(?:ok |1\.\.0).*# SKIP.*/gm) ?? [];
  const seconds = ((performance.now() - started) / 1000).toFixed(1).padStart(6);
  console.log(`${hasPassed ? "ok    " : "FAILED"} ${seconds} s  ${file}${signal ? ` (${signal})` : ""}`);
  for (const skip of skips) console.log(`    ${skip.trim()}`);
  if (!hasPassed) console.log(report.replace(/^ +(?:ok |1\.\.).*\n/gm, "") + messages);
  const passed = report.match(/^ *ok (?!.*# SKIP)/gm)?.length ?? 0;
  return { file, hasPassed, passed, skipped: skips.length };
}

const gone = Object.keys(SUITES).filter((path) => !existsSync(path));
if (gone.length > 0) throw new Error(`test/suites.js names what is not there: ${gone.join(", ")}`);
const files =
  paths.length > 0 ? paths.flatMap(testFilesAt) : testFilesAt("test").filter((file) => suiteOf(file) === flags.suite);
if (files.length === 0) throw new Error("there is no test file to run");

// One more than the cores, since a test also waits. Those with other programs take turns.
const jobs = files.some((file) => suiteOf(file) === "interop") ? 1 : availableParallelism() + 1;
const results = [];
await Promise.all(
  Array.from({ length: jobs }, async () => {
    while (files.length > 0) results.push(await runFile(files.shift()));
  }),
);

const failures = results.filter(({ hasPassed }) => !hasPassed);
const sum = (key) => results.reduce((total, result) => total + result[key], 0);
console.log(`\n${sum("passed")} checks hold and ${sum("skipped")} were skipped, in ${Math.round(process.uptime())} s`);
for (const { file } of failures) console.log(`FAILED ${file}`);
console.log(`files: ${results.length - failures.length} passed, ${failures.length} failed`);
process.exitCode = failures.length > 0 ? 1 : 0;
