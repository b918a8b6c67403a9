// Compiles src/kernel/assembly to dist/kernel/kernel.wasm, unless that is up to date.
// With --checked it makes the build that the kernel's fuzzers run, whose assertions of bounds are on.
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const isChecked = process.argv.includes("--checked");
const TARGET = isChecked ? ".cache/kernel-checked.wasm" : "dist/kernel/kernel.wasm";
const PAGES_PER_MIB = 16;

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = readdirSync("src/kernel", { recursive: true }).map((name) => join("src/kernel", name));

if ([...sources, fileURLToPath(import.meta.url)].some((path) => changedAt(path) > changedAt(TARGET))) {
  const asc = await import("assemblyscript/asc");
  const options = [
    ...["src/kernel/assembly/index.ts", "--outFile", TARGET, "-O3", "--enable", "simd", "--runtime", "stub"],
    // Addresses stay under 2 GiB, so that JavaScript reads them as positive.
    ...["--initialMemory", `${38 * PAGES_PER_MIB}`, "--maximumMemory", `${2047 * PAGES_PER_MIB}`],
    // That warning is about 64-bit memories.
    ...["--disableWarning", "201"],
    // Names for profiles; a failed assertion traps.
    ...["--debug", "--use", "abort=", ...(isChecked ? [] : ["--noAssert"])],
  ];
  const { error } = await asc.main(options, { stderr: process.stderr, readFile, writeFile });
  if (error) process.exitCode = 1;
}

/** TypeScript's tools refuse a decorator on a function, so the source has it as a comment. */
function readFile(name, folder) {
  const path = join(folder, name);
  return changedAt(path) ? readFileSync(path, "utf8").replace(/^\/\/ @inline$/gm, "@inline") : null;
}

function writeFile(name, contents) {
  mkdirSync(dirname(name), { recursive: true });
  // Tests that run side by side may build at once.
  writeFileSync(`${name}.${process.pid}`, contents);
  renameSync(`${name}.${process.pid}`, name);
}
