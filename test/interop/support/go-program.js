import { execFileSync } from "node:child_process";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const BINARIES = fileURLToPath(new URL("../../../.cache/bin", import.meta.url));

/** The modules of test/interop: the `tool` that one pins, and the `variable` that can name a binary in its place. */
export const GO_PROGRAMS = {
  collector: { variable: "OTEL_COLLECTOR" },
  helm: { tool: "helm.sh/helm/v4/cmd/helm", variable: "HELM" },
  "kafka-collector": {},
  "redpanda-host": { variable: "REDPANDA_CONNECT" },
  "victoria-logs": { tool: "github.com/VictoriaMetrics/VictoriaLogs/app/victoria-logs" },
};

/** The binary of one of those. It is not optimised, which saves a third of the minutes that it takes to compile. */
export function goProgram(name) {
  const { tool = ".", variable = "" } = GO_PROGRAMS[name];
  const source = fileURLToPath(new URL(`../${name}`, import.meta.url));
  return process.env[variable] ?? build(source, join(BINARIES, name), ["-gcflags=all=-N -l -dwarf=false", tool]);
}

/** For a benchmark: the binary of the module in the folder `source`. */
export function optimisedGoProgram(source) {
  return build(source, join(BINARIES, "optimised", basename(source)), ["."]);
}

function build(source, binary, rest) {
  // -trimpath lets every clone share one build cache; leaving out the symbols shortens the link.
  execFileSync("go", ["-C", source, "build", "-trimpath", "-ldflags=-s -w", "-o", binary, ...rest], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  return binary;
}
