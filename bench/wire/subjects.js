// A subject stands between the senders and the sink. It has a `name`, and `start(scope, { protocol, workload, sink })`,
// which gives its `address` and `pid`.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { optimisedGoProgram } from "../../test/interop/support/go-program.js";
import { freePort, isListening } from "../../test/support/ports.js";
import { startSidecar } from "../../test/support/sidecar.js";
import { cachePath, projectPath } from "../support/paths.js";
import { note } from "../support/report.js";
import { rulesPath } from "../support/workloads.js";

// One core's worth of threads, as the sidecar has one worker. It collects garbage only near the sidecar's memory goal.
const GO_TUNING = { GOMAXPROCS: "1", GOGC: "off", GOMEMLIMIT: "200MiB" };

const portOf = (address) => address.split(":")[1];

export function listenerFor(protocol, sink) {
  return { protocol, listen: "127.0.0.1:0", ...(protocol !== "processor" && { forward_to: sink.address }) };
}

/** `checkout` is the folder of another build, such as that of the last release. */
export function sidecar(name, workers, checkout) {
  const main = checkout && resolve(checkout, "dist/cli/main.js");
  const start = async (scope, { protocol, workload, sink }) => {
    const config = { rules_file: rulesPath(workload), workers, listeners: [listenerFor(protocol, sink)] };
    const { address, child } = await startSidecar(scope, config, { main });
    return { address, pid: child.pid };
  };
  return { name, start };
}

export function lastRelease(checkout, protocol) {
  return { ...sidecar("last release", 1, checkout), protocol, cannotExpress: [], goal: 0.55 };
}

export const relay = {
  name: "relay",
  start: (scope, { sink }) =>
    startServer(scope, (port) => ({
      command: [process.execPath, projectPath("bench/wire/relay.js"), port, portOf(sink.address)],
    })),
};

export function collector() {
  note("Building the Collector");
  const binary = optimisedGoProgram(projectPath("test/interop/collector"));
  const start = (scope, { workload, sink }) => {
    const configs = ["wire/collector.yaml", `peers/ottl/${workload}.yaml`].map((path) => projectPath(`bench/${path}`));
    return startServer(scope, (port) => ({
      command: [binary, ...configs.map((path) => `--config=${path}`)],
      env: { ...GO_TUNING, PORT: port, SINK_PORT: portOf(sink.address) },
    }));
  };
  // No OTTL statement makes several records of one.
  return { name: "Collector", protocol: "otlp-grpc", cannotExpress: ["split"], start };
}

export function fluentBit() {
  if (spawnSync("fluent-bit", ["--version"]).error) return note("Leaving out Fluent Bit: it is not on the PATH");
  const start = (scope, { workload, sink }) => {
    const config = cachePath("wire-fluent-bit.yaml");
    const includes = ["wire/fluent-bit.yaml", `peers/fluent-bit/${workload}.yaml`];
    writeFileSync(config, JSON.stringify({ includes: includes.map((path) => projectPath(`bench/${path}`)) }));
    return startServer(scope, (port) => ({
      command: ["fluent-bit", "--quiet", `--config=${config}`],
      cwd: projectPath("bench/peers/fluent-bit"),
      env: { PORT: port, SINK_PORT: portOf(sink.address) },
    }));
  };
  return { name: "Fluent Bit", protocol: "forward", cannotExpress: [], start };
}

/** Starts a program that has to be told its port, and waits until it listens there. */
async function startServer(scope, describe) {
  const port = await freePort();
  const { command, cwd, env } = describe(String(port));
  const stdio = ["ignore", "ignore", "inherit"];
  const child = spawn(command[0], command.slice(1), { cwd, env: { ...process.env, ...env }, stdio });
  const exited = once(child, "exit");
  scope.teardown(() => child.kill("SIGKILL") && exited);
  while (!(await isListening(port))) {
    if (await Promise.race([exited, sleep(50)])) throw new Error(`${command.join(" ")} ended before it listened`);
  }
  return { address: `127.0.0.1:${port}`, pid: child.pid };
}
