import { versionOf } from "../../test/interop/support/example-loop.js";
import { runFluentLogger, runVector } from "../../test/interop/support/real-pipelines.js";
import { startSidecar } from "../../test/support/sidecar.js";
import { formatCount, formatRatio, note, printTable } from "../support/report.js";
import { withScope } from "../support/scope.js";
import { cpuSeconds } from "../support/usage.js";
import { PROTOCOLS } from "../wire/protocols.js";
import { listenerFor } from "../wire/subjects.js";
import { trafficOf } from "../wire/traffic.js";

/** As little as rules can do, so that it is the waiting that is measured. */
const RULES = 'e_set("seen", "yes")';
const RUN_SECONDS = 2;
const WARM_UP_REQUESTS = { 1: 6000, 1000: 300 };
const GOAL = 0.9;

const after = (milliseconds) => () => (answer) => setTimeout(answer, milliseconds);

/** As Vector's `http` sink: it answers once its own batch is written, which waits until that is full or a second old. */
function batching(requestBytes) {
  const [FULL_REQUESTS, OLDEST_MILLISECONDS, WRITE_MILLISECONDS] = [16, 1000, 50];
  let batch;
  const write = () => {
    clearTimeout(batch.timer);
    for (const answer of batch.answers) setTimeout(answer, WRITE_MILLISECONDS);
    batch = undefined;
  };
  return (answer, bytes) => {
    batch ??= { answers: [], bytes: 0, timer: setTimeout(write, OLDEST_MILLISECONDS) };
    batch.answers.push(answer);
    if ((batch.bytes += bytes) >= requestBytes * FULL_REQUESTS) write();
  };
}

const NEXT_HOPS = { "after 5 ms": after(5), "after 250 ms": after(250), "when its batch is full": batching };

/** The pace of each protocol with the sidecar and without, where the next hop takes its time. */
export async function pipeline() {
  const { records } = await trafficOf("access");
  const results = {};
  for (const protocol of Object.keys(PROTOCOLS).filter((name) => name !== "processor")) {
    note(`pipeline: ${protocol}`);
    const rows = (results[protocol] = await withScope((scope) => measure(scope, protocol, records)));
    printTable(
      `${protocol}: records a second (goal: ${GOAL} of the pace, unless the sidecar's own work is the limit)`,
      [
        "the next hop answers",
        "requests out",
        "records each",
        "direct",
        "through",
        "pace",
        "CPU ms a request",
        "cores",
      ],
      rows.map(({ hop, out, size, direct, through, cpuMilliseconds, cores }) => [
        hop,
        ...[out, size, direct, through].map(formatCount),
        formatRatio(through / direct),
        ...[cpuMilliseconds, cores].map((number) => number.toFixed(2)),
      ]),
    );
  }
  return { ...results, shippers: await realShippers() };
}

const SHIPPERS = [
  { name: "Vector with its http sink", program: "vector", run: runVector, count: 300_000 },
  { name: "fluent-logger into Fluent Bit", program: "fluent-bit", run: runFluentLogger, count: 300_000 },
];

/** With rules that parse and mask real logs, for each shipper that is on the PATH. */
async function realShippers() {
  const rows = [];
  for (const { name, run, count } of SHIPPERS.filter(({ program }) => versionOf(program))) {
    note(`pipeline: ${name}`);
    const paceOf = async (hasSidecar) => {
      const { recordsPerSecond, wrong } = await withScope((scope) => run(scope, count, hasSidecar));
      if (wrong.length > 0) throw new Error(`${name} gave wrong records: ${JSON.stringify(wrong)}`);
      return recordsPerSecond;
    };
    rows.push({ name, direct: await paceOf(false), through: await paceOf(true) });
  }
  printTable(
    "Real shippers: records a second (goal: 0.7 of the pace)",
    ["pipeline", "direct", "through", "pace"],
    rows.map(({ name, direct, through }) => [
      name,
      formatCount(direct),
      formatCount(through),
      formatRatio(through / direct),
    ]),
  );
  return rows;
}

async function measure(scope, protocol, records) {
  const { build, connect, startSink } = PROTOCOLS[protocol];
  const sink = await startSink(scope);
  const sidecar = await startSidecar(scope, { rules: RULES, listeners: [listenerFor(protocol, sink)] });
  /** HTTP/1.1 needs a connection for each request that is out. The others have them all on one. */
  const sendersTo = (address) => {
    const connections = Array.from({ length: protocol === "otlp-http" ? 32 : 1 }, () => connect(address));
    scope.teardown(() => connections.forEach((connection) => connection.close()));
    return (out) => Array.from({ length: out }, (_, index) => connections[index % connections.length]);
  };
  const [direct, through] = [sendersTo(sink.address), sendersTo(sidecar.address)];

  const rows = [];
  for (const size of [1, 1000]) {
    const request = build(records.slice(0, size));
    const recordBytes = build(records.slice(0, size * 2)).length - request.length;
    sink.schedule = (answer) => answer();
    for (const senders of [direct, through]) await load(senders(8), request, (sent) => sent < WARM_UP_REQUESTS[size]);
    for (const [hop, scheduleFor] of Object.entries(NEXT_HOPS)) {
      for (const out of [1, 32]) {
        const run = (senders) => {
          sink.schedule = scheduleFor(recordBytes);
          return load(senders(out), request, (_, seconds) => seconds < RUN_SECONDS);
        };
        const without = await run(direct);
        const cpuBefore = cpuSeconds(sidecar.child.pid);
        const { sent, seconds, perSecond } = await run(through);
        const cpu = cpuSeconds(sidecar.child.pid) - cpuBefore;
        const costs = { cpuMilliseconds: (cpu * 1000) / sent, cores: cpu / seconds };
        rows.push({ hop, out, size, direct: without.perSecond * size, through: perSecond * size, ...costs });
      }
    }
  }
  return rows;
}

/** Each sender keeps one request out. Its last one does not count for the pace, since that may be in a batch that never fills. */
async function load(senders, request, goesOn) {
  const startedAt = performance.now();
  const elapsed = () => (performance.now() - startedAt) / 1000;
  let sent = 0;
  const paces = await Promise.all(
    senders.map(async ({ send }) => {
      let [own, pace] = [0, 0];
      while (goesOn(sent, elapsed())) {
        const { outcome, detail } = await send(request);
        if (outcome !== "taken") throw new Error(`a request was refused: ${detail ?? "no answer"}`);
        [own, sent] = [own + 1, sent + 1];
        if (own === 1 || goesOn(sent, elapsed())) pace = own / elapsed();
      }
      return pace;
    }),
  );
  return { sent, seconds: elapsed(), perSecond: paces.reduce((sum, pace) => sum + pace) };
}
