// Each function builds a peer and returns it as a contender, or returns nothing when it is not installed.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { optimisedGoProgram } from "../../test/interop/support/go-program.js";
import { buildVrlPeer } from "../../test/interop/support/vrl-peer.js";
import { baseline, pipeContender } from "../support/contenders.js";
import { cachePath, projectPath } from "../support/paths.js";
import { note } from "../support/report.js";
import { readOtlpBodies } from "./otlp-file.js";
import { runShipper } from "./shipper.js";

// One worker, as for loglathe. Collecting less often trades memory for CPU time, as a tuned deployment would.
const GO_TUNING = { GOMAXPROCS: "1", GOGC: "400" };

const here = (path) => projectPath(`bench/peers/${path}`);
const pinnedVersion = (path, pattern) => pattern.exec(readFileSync(path, "utf8"))[1];

function vrl() {
  note("Building VRL");
  const binary = buildVrlPeer();
  return {
    ...pipeContender("VRL", (workload) => [binary, here(`vrl/${workload}.vrl`)]),
    version: `VRL ${pinnedVersion(here("vrl/Cargo.lock"), /name = "vrl"\nversion = "(.+)"/)}, without Vector around it`,
  };
}

function bloblang() {
  note("Building Bloblang");
  const binary = optimisedGoProgram(here("bloblang"));
  return {
    ...pipeContender("Bloblang", (workload) => [binary, here(`bloblang/${workload}.blobl`)], GO_TUNING),
    version: `Bloblang of Benthos ${pinnedVersion(here("bloblang/go.mod"), /benthos\/v4 v(\S+)/)}, without its pipeline`,
  };
}

function ottl() {
  note("Building the Collector");
  const source = projectPath("test/interop/collector");
  const binary = optimisedGoProgram(source);
  const release = pinnedVersion(join(source, "go.mod"), /transformprocessor v(\S+)/);
  return {
    name: "OTTL",
    version: `OTTL in a Collector ${release}, which writes OTLP/JSON`,
    cannotExpress: ["split"], // No statement makes several records of one.
    readRecords: readOtlpBodies,
    run: (job) => {
      const configs = ["file-to-file", job.workload].map((name) => `--config=${here(`ottl/${name}.yaml`)}`);
      return runShipper({ command: [binary, ...configs], env: GO_TUNING }, job);
    },
  };
}

function fluentBit() {
  const { error, stdout } = spawnSync("fluent-bit", ["--version"], { encoding: "utf8" });
  if (error) return note("Leaving out Fluent Bit: `fluent-bit` is not on the PATH");
  return {
    name: "Fluent Bit",
    version: `${stdout.split("\n")[0]}, with its parsers, filters and LuaJIT`,
    run: (job) => {
      const config = cachePath("fluent-bit.yaml");
      const includes = ["file-to-file", job.workload].map((name) => here(`fluent-bit/${name}.yaml`));
      writeFileSync(config, JSON.stringify({ includes }));
      return runShipper({ command: ["fluent-bit", `--config=${config}`], cwd: here("fluent-bit") }, job);
    },
  };
}

export const peers = { vrl, bloblang, ottl, "fluent-bit": fluentBit, baseline: () => baseline };
