import { setTimeout as sleep } from "node:timers/promises";
import { PEERS } from "../../test/support/peers/index.js";
import { startRoutes } from "../../test/support/routes.js";
import { startSidecar } from "../../test/support/sidecar.js";
import { formatCount, note, printTable } from "../support/report.js";
import { withScope } from "../support/scope.js";
import { memoryMebibytes } from "../support/usage.js";
import { rulesPath, WORKLOADS } from "../support/workloads.js";
import { PROTOCOLS } from "../wire/protocols.js";
import { Rig } from "../wire/rig.js";
import { listenerFor } from "../wire/subjects.js";
import { encodeTraffic, trafficOf } from "../wire/traffic.js";

const WORKLOAD = "access";
const BATCH = 1000;
const PROGRAM_SECONDS = 5;
/** With `--seconds 600`, each is a minute. */
const SOAK_PARTS = 10;
const LONGEST_STALL_SECONDS = 60;
/** Each has one request under way: far more than `in_flight_bytes` lets in. */
const STALLED_SENDERS = 256;
const REQUESTS_PER_CONNECTION = 16;
const QUARTERS = 4;

const memoryOf = (sidecar) => memoryMebibytes(sidecar.child.pid);

/** The memory of all processes of `loglathe serve` with one worker: for each program, over `seconds` of load, and in a stall. */
export async function memory({ seconds }) {
  return {
    programs: await eachProgram(),
    soak: await withScope((scope) => soak(scope, seconds)),
    stall: await stall(Math.min(seconds, LONGEST_STALL_SECONDS)),
  };
}

async function eachProgram() {
  const results = {};
  for (const workload of WORKLOADS) {
    results[workload] = await withScope(async (scope) => {
      const { sidecar, idle, load } = await startLoaded(scope, workload, ["otlp-grpc"]);
      await load(PROGRAM_SECONDS);
      return { ready: (await sidecar.logged("ready")).milliseconds, idle, peak: memoryOf(sidecar).peak };
    });
  }
  printTable(
    `Start, and ${PROGRAM_SECONDS} s of full load over otlp-grpc (goals: 1,000 ms, 120 MiB and 250 MiB)`,
    ["program", "ready, ms", "idle, MiB", "peak, MiB"],
    Object.entries(results).map(([name, { ready, idle, peak }]) => [name, ...[ready, idle, peak].map(formatCount)]),
  );
  return results;
}

async function soak(scope, seconds) {
  const { sidecar, load } = await startLoaded(scope, WORKLOAD, Object.keys(PROTOCOLS));
  const parts = [];
  for (let part = 1; part <= SOAK_PARTS; part++) {
    parts.push({ until: (seconds * part) / SOAK_PARTS, most: await mostDuring(load(seconds / SOAK_PARTS), sidecar) });
    note(`memory: ${formatCount(parts.at(-1).most)} MiB in part ${part} of ${SOAK_PARTS}`);
  }
  printTable(
    `Full load over every protocol in turn, ${WORKLOAD} (goal: flat, and under 250 MiB)`,
    ["until second", ...parts.map(({ until }) => formatCount(until))],
    [["most MiB", ...parts.map(({ most }) => formatCount(most))]],
  );
  return parts;
}

/** A sidecar with a listener for each protocol. `load(seconds)` shares that time out among them. */
async function startLoaded(scope, workload, protocols) {
  const traffic = await trafficOf(workload);
  const sinks = await Promise.all(protocols.map((protocol) => PROTOCOLS[protocol].startSink(scope)));
  const listeners = protocols.map((protocol, index) => listenerFor(protocol, sinks[index]));
  const sidecar = await startSidecar(scope, { rules_file: rulesPath(workload), listeners });
  const idle = memoryOf(sidecar).current;
  const routes = [];
  for (const [index, protocol] of protocols.entries()) {
    const [sink, address] = [sinks[index], sidecar.addresses[index]];
    const rig = new Rig(scope, { name: "loglathe", protocol, sink, address, pid: sidecar.child.pid });
    const requests = encodeTraffic(traffic, PROTOCOLS[protocol], BATCH);
    await rig.check(requests, traffic.results);
    routes.push({ rig, requests });
  }
  const load = async (seconds) => {
    for (const { rig, requests } of routes) await rig.load(requests, seconds / routes.length);
  };
  return { sidecar, idle, load };
}

/** The next hop takes requests, and answers none. */
async function stall(seconds) {
  const records = (await trafficOf(WORKLOAD)).records.slice(0, BATCH);
  const results = {};
  for (const name of Object.keys(PEERS).filter((name) => PEERS[name].startNextHop)) {
    note(`memory: stalling ${name}`);
    results[name] = await withScope((scope) => stallOne(scope, name, records, seconds));
  }
  printTable(
    `MiB over ${seconds} s with the next hop stalled: the most in each quarter (goal: under 300)`,
    ["protocol", "idle", "1st", "2nd", "3rd", "4th", "peak", "requests refused"],
    Object.entries(results).map(([name, { idle, quarters, peak, refused }]) => [
      name,
      ...[idle, ...quarters, peak, refused].map(formatCount),
    ]),
  );
  return results;
}

async function stallOne(scope, name, records, seconds) {
  const { sidecar, routes } = await startRoutes(
    scope,
    { rules: undefined, rules_file: rulesPath(WORKLOAD) },
    { names: [name] },
  );
  const [route] = routes;
  const idle = memoryOf(sidecar).current;
  route.hop.answer = () => new Promise(() => undefined);

  const payload = route.peer.build(records);
  let [isSending, refused] = [true, 0];
  const flood = async ({ send }) => {
    while (isSending) {
      const { outcome } = await send(payload);
      if (outcome !== "retry") throw new Error(`a request to a stalled ${name} ended as ${outcome}`);
      refused++;
    }
  };
  const together = name.startsWith("otlp-http") ? 1 : REQUESTS_PER_CONNECTION;
  for (let senders = 0; senders < STALLED_SENDERS; senders += together) {
    const sender = route.connect();
    for (let count = 0; count < together; count++) void flood(sender);
  }

  const quarters = [];
  while (quarters.length < QUARTERS) quarters.push(await mostDuring(sleep((seconds * 1000) / QUARTERS), sidecar));
  isSending = false;
  if (refused === 0) throw new Error(`the senders of ${name} never filled the sidecar`);
  return { idle, quarters, peak: memoryOf(sidecar).peak, refused };
}

async function mostDuring(work, sidecar) {
  let most = 0;
  const watch = setInterval(() => (most = Math.max(most, memoryOf(sidecar).current)), 50);
  await work.finally(() => clearInterval(watch));
  return most;
}
