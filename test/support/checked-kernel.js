// A test that imports this runs on the build of the kernel whose assertions of bounds are on.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { useKernelBuild } from "#dist/kernel/kernel.js";

const ROOT = new URL("../..", import.meta.url);

execFileSync(process.execPath, ["scripts/build-kernel.js", "--checked"], { cwd: fileURLToPath(ROOT) });
useKernelBuild(new URL(".cache/kernel-checked.wasm", ROOT));
