import { execFileSync } from "node:child_process";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const BINARIES = fileURLToPath(new URL("../../../.cache/bin", import.meta.url));

/** Builds the Go module in `directory` (a path or a file URL), or a `tool` that it pins, and returns the binary's path. */
export function buildGoProgram(directory, tool = ".") {
  const source = directory instanceof URL ? fileURLToPath(directory) : resolve(directory);
  const binary = join(BINARIES, basename(source));
  // -trimpath lets every clone share one build cache; leaving out the symbols shortens the link.
  execFileSync("go", ["-C", source, "build", "-trimpath", "-ldflags=-s -w", "-o", binary, tool], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  return binary;
}
