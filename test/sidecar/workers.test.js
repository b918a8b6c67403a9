// The sidecar's worker processes, as an operator meets them.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { cpuSeconds, familyOf } from "../../bench/support/usage.js";
import { forEach, marked, startRoutes } from "../support/routes.js";
import { spawnSidecar } from "../support/sidecar.js";
import { startRoundTrip } from "./round-trip.js";

if (process.platform !== "linux") t.plan(0, "needs /proc");

/** A back-reference keeps it from the linear matcher. */
const ENDLESS = 'e_if(e_has("text"), e_set("hit", regex_match(v("text"), r"^(a+)+\\1b")))';

const workersOf = (sidecar) => familyOf(sidecar.child.pid).slice(1);

function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

await t.test("no worker outlives a sidecar that is killed, even in an endless loop", async (t) => {
  const { sidecar, send } = await startRoundTrip(t, {
    rules: ENDLESS,
    workers: 2,
    limits: { record_milliseconds: 600_000 },
  });
  const workers = workersOf(sidecar);
  t.equal(workers.length, 2);
  t.teardown(() => workers.filter(isRunning).forEach((pid) => process.kill(pid, "SIGKILL")));
  const idle = cpuSeconds(sidecar.child.pid);
  send([{ text: "a".repeat(60) }]).catch(() => undefined);
  while (cpuSeconds(sidecar.child.pid) < idle + 0.7) await sleep(50);
  await sidecar.stop("SIGKILL");
  while (workers.some(isRunning)) await sleep(20);
  t.pass("all have ended");
});

await t.test("a worker that is killed costs no record", async (t) => {
  const { sidecar, routes } = await startRoutes(t);
  await forEach(t, "with a request in it", routes, async (t, route) => {
    t.equal(await route.outcome([]), "taken");
    await sidecar.untilMetric("loglathe_workers", (count) => count === 1);
    const [worker] = workersOf(sidecar);
    process.kill(worker, "SIGSTOP");
    const answered = route.outcome([{ n: 1 }, { n: 2 }]);
    await sidecar.untilMetric("loglathe_in_flight_bytes", (bytes) => bytes > 0);
    await sleep(50);
    const line = await sidecar.after(
      () => process.kill(worker, "SIGABRT") && process.kill(worker, "SIGCONT"),
      /worker was lost/,
    );
    t.has(line, { cause: "crash", signal: "SIGABRT" });
    t.equal(await answered, "taken");
    t.strictSame(route.arrivals(), marked([{ n: 1 }, { n: 2 }]));
  });
});

await t.test("a signal to every process ends the workers only after the drain", async (t) => {
  const { sidecar, send, stall } = await startRoundTrip(t, { rules: "" });
  const workers = workersOf(sidecar);
  const { arrived, release } = stall();
  const answered = send([{ a: "1" }]);
  await arrived;
  await sidecar.after(() => familyOf(sidecar.child.pid).forEach((pid) => process.kill(pid, "SIGTERM")), "draining");
  release();
  t.strictSame([await answered, await sidecar.exited, workers.filter(isRunning)], [200, 0, []]);
  t.notMatch(JSON.stringify(sidecar.log), "lost");
});

await t.test("a reload leaves no worker behind, and their CPU time stays counted", async (t) => {
  const { sidecar, through } = await startRoundTrip(t, { rules: "# none" });
  const [first] = workersOf(sidecar);
  const before = (await sidecar.metrics()).process_cpu_seconds_total;
  await Promise.all([sidecar.reload(), through()]);
  while (workersOf(sidecar).includes(first)) await sleep(20);
  t.equal(workersOf(sidecar).length, 1);
  t.ok((await sidecar.metrics()).process_cpu_seconds_total > before + cpuSeconds(workersOf(sidecar)[0]) / 2);
});

await t.test("the log says why a worker ended while it loaded the rules", async (t) => {
  const names = Array.from({ length: 100 }, (_, n) => `"f${n}", str_upper(op_mul("SECRET${n}", 400000))`);
  const config = {
    rules: `e_set(${names})`,
    worker_heap_bytes: "32MiB",
    listeners: [{ protocol: "processor", listen: 0 }],
  };
  const sidecar = spawnSidecar(t, config);
  await once(sidecar.child, "close");
  t.match(await sidecar.logged("cannot start"), {
    error: "the worker ran out of memory while loading the rules",
    worker: { cause: "memory", signal: /^SIG/, error: /^FATAL ERROR: .*out of memory/ },
  });
  t.notMatch(JSON.stringify(sidecar.log), /SECRET|unparsed/);
});

await t.test("a Node without WebAssembly stops the start, and the log says what to do", async (t) => {
  const config = { rules: "# none", listeners: [{ protocol: "forward", listen: 0, forward_to: "unix:next.sock" }] };
  const sidecar = spawnSidecar(t, config, { env: { NODE_OPTIONS: "--jitless" } });
  t.equal(await sidecar.exited, 1);
  t.match(await sidecar.logged("cannot start"), { error: /needs WebAssembly.*without --jitless/ });
});
