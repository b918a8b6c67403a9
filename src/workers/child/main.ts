// The program of a worker process.
import { writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { Worker } from "node:worker_threads";
import { Engine } from "../../engine/engine.js";
import { withScratch } from "../../kernel/lease.js";
import { toFault } from "../faults.js";
import { frameReader } from "../frames.js";
import { type Command, COMMAND_FD } from "../messages.js";
import { JobRunner } from "./job-runner.js";
import { report, reportNow } from "./reports.js";

/** Of the size of the heap, what one record may need in the kernel, whose memory V8 does not limit. */
const KERNEL_SHARE = 1 / 4;

let loaded: { engine: Engine; runner: JobRunner } | undefined;

new Worker(new URL("lifeline.js", import.meta.url), { execArgv: [], env: {} }).unref();
// A service manager signals every process of the sidecar, which needs its workers while it drains.
for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => undefined);
process.on("uncaughtException", giveUp);
raiseOutOfMemoryScore();
new Socket({ fd: COMMAND_FD, writable: false }).on("data", frameReader(obey));

function obey(command: Command): void {
  if (command.kind === "load") load(command).catch(giveUp);
  else if (command.kind === "close") void loaded!.engine.close().finally(() => process.exit());
  else loaded!.runner.obey(command);
}

async function load({ rules, heapBytes, pulseMilliseconds }: Extract<Command, { kind: "load" }>): Promise<void> {
  setInterval(pulse, pulseMilliseconds);
  const engine = new Engine(rules.text, {
    ...rules.options,
    kernelBytes: Math.floor(heapBytes * KERNEL_SHARE),
    onStoreEvent: (event) => report({ kind: "store", event }),
    onWarning: (warning) => report({ kind: "warning", warning }),
  });
  // Where WebAssembly cannot start, the worker must not say that it is ready.
  withScratch(() => undefined);
  await engine.ready();
  loaded = { engine, runner: new JobRunner(engine) };
  pulse();
  report({ kind: "ready", warnings: engine.warnings });
}

function pulse(): void {
  const { user, system } = process.cpuUsage();
  report({ kind: "pulse", usage: { cpuSeconds: (user + system) / 1e6, residentBytes: process.memoryUsage.rss() } });
}

function giveUp(error: unknown): never {
  try {
    reportNow({ kind: "unable", fault: toFault(error) });
  } finally {
    process.exit(1);
  }
}

/** Where the container runs out of memory, Linux is to end a worker, and not the process that holds the requests. */
function raiseOutOfMemoryScore(): void {
  try {
    writeFileSync("/proc/self/oom_score_adj", "1000");
  } catch {
    // Other systems have no such file.
  }
}
