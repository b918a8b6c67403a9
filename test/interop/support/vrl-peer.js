import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/**
 * Builds the program that runs real VRL on NDJSON, and returns the path of its binary. The first build takes minutes,
 * and fewer in the profile `dev`. With VRL_PEER set to a binary that was built before, it builds nothing.
 */
export function buildVrlPeer(profile = "release") {
  if (process.env.VRL_PEER) return process.env.VRL_PEER;
  const target = resolve(process.env.CARGO_TARGET_DIR ?? inProject(".cache/cargo"));
  const build = ["build", "--profile", profile, "--locked", "--quiet", "--target-dir", target];
  execFileSync("cargo", build, { cwd: inProject("bench/peers/vrl"), stdio: ["ignore", "ignore", "inherit"] });
  return join(target, profile === "dev" ? "debug" : profile, "vrl-peer");
}
