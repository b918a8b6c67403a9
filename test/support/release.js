import { execSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The commit of the latest release. */
export const RELEASE = "627b311";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The folder of the latest release, built from this repository's history when it is first asked for. */
export function builtRelease() {
  const folder = join(ROOT, ".cache", `release-${RELEASE}`);
  if (existsSync(join(folder, "dist/index.js"))) return folder;
  mkdirSync(folder, { recursive: true });
  const run = (command) => execSync(command, { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  run(`git -C "${ROOT}" archive ${RELEASE} | tar x`);
  run("npm ci --ignore-scripts --no-audit --no-fund && npx tsc");
  return folder;
}
