// Installs the dependencies where they are missing or stale, then compiles, so that a fresh clone needs no set-up.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const INSTALLED = "node_modules/.package-lock.json";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

try {
  if (changedAt(INSTALLED) < changedAt("package-lock.json"))
    run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
  run("npm run --silent build");
} catch (error) {
  process.exitCode = error.status ?? 1;
}
