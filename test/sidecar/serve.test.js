import { readFileSync } from "node:fs";
import t from "tap";
import { spawnSidecar, startSidecar } from "../support/sidecar.js";
import { startRoundTrip } from "./round-trip.js";

const OURS = '{listener="otlp-http"}';
const requests = (verdict, cause = "") =>
  `loglathe_requests_total{listener="otlp-http",verdict="${verdict}",cause="${cause}"}`;
const processor = { protocol: "processor", listen: 0 };

t.test("records pass, and all that happens is counted without being quoted", async (t) => {
  const rules = [
    'e_drop(op_eq(v("do"), "drop"))',
    'e_if(op_eq(v("do"), "split"), e_coutput("copy"))',
    'e_set("n", ct_int(v("n")), "salt", "${salt}")',
  ].join("\n");
  const { sidecar, hop, send } = await startRoundTrip(
    t,
    { rules, params: { salt: "${SALT}" }, log_level: "debug" },
    { env: { SALT: "SECRET" } },
  );
  t.same(await sidecar.admin("/healthz"), { status: 200, body: "ok\n" });
  t.same(await sidecar.admin("/readyz"), { status: 200, body: "ready\n" });
  t.equal((await sidecar.admin("/other")).status, 404);

  t.equal(await send([{ n: "01" }, { do: "drop" }, { do: "split", n: "2" }, { n: "SECRET" }, { n: "SECRET" }]), 200);
  t.same(hop.records[0], { n: "1", salt: "SECRET" });
  t.match(hop.records.at(-1).__error__, "SECRET");
  hop.answer = () => [200, { partialSuccess: { rejectedLogRecords: "3", errorMessage: "SECRET" } }];
  t.equal(await send([{ n: "1" }]), 200);
  hop.answer = () => [400, { message: "SECRET" }];
  t.equal(await send([{ n: "1" }]), 400);
  hop.answer = () => [503, { message: "SECRET" }];
  t.equal(await send([{ n: "1" }]), 503);
  t.equal(await send('{"resourceLogs": SECRET'), 400);

  const metrics = await sidecar.metrics();
  t.has(metrics, {
    [`loglathe_records_in_total${OURS}`]: 8,
    [`loglathe_records_out_total${OURS}`]: 8,
    [`loglathe_records_dropped_total${OURS}`]: 1,
    [`loglathe_records_split_total${OURS}`]: 1,
    [`loglathe_records_failed_total${OURS}`]: 2,
    [`loglathe_records_rejected_total${OURS}`]: 3,
    [`loglathe_request_seconds_count${OURS}`]: 5,
    [`loglathe_transform_seconds_count${OURS}`]: 4,
    'loglathe_rule_errors_total{line="3"}': 2,
    [requests("taken")]: 1,
    [requests("partial")]: 1,
    [requests("never", "next_hop")]: 1,
    [requests("never", "malformed")]: 1,
    [requests("later", "next_hop")]: 1,
    loglathe_in_flight_bytes: 0,
    loglathe_ready: 1,
    loglathe_workers: 1,
  });

  const manual = readFileSync(new URL("../../docs/operations.md", import.meta.url), "utf8");
  const names = [...(await sidecar.admin("/metrics")).body.matchAll(/^# TYPE (\S+)/gm)].map(([, name]) => name);
  t.same(
    names.filter((name) => !manual.includes(`\`${name}\``)),
    [],
    "the manual has every metric",
  );

  t.equal(await sidecar.stop(), 0);
  t.match(await sidecar.logged("records failed"), { level: "warn", listener: "otlp-http", line: 3, count: 2 });
  t.match(await sidecar.logged("a request must be sent again"), { cause: "next_hop", answer: "HTTP 503" });
  t.notMatch(JSON.stringify(sidecar.log), /SECRET|unparsed/);
});

t.test("every protocol listens, on loopback unless told otherwise", async (t) => {
  const relays = ["vector", "otlp-grpc", "otlp-http", "forward"].map((protocol) => ({
    protocol,
    listen: ":0",
    forward_to: "unix:next.sock",
  }));
  const sidecar = await startSidecar(t, {
    rules: "",
    listeners: [...relays, processor, { ...processor, listen: "unix:in.sock" }],
  });
  const { listeners } = await sidecar.logged("listening");
  t.same(
    listeners.map(({ name }) => name),
    ["vector", "otlp-grpc", "otlp-http", "forward", "processor", "processor-2"],
  );
  t.match(sidecar.addresses, [...Array(5).fill(/^127\.0\.0\.1:[1-9]/), `unix:${sidecar.folder}/in.sock`]);
  t.equal(await sidecar.stop("SIGINT"), 0);

  const first = await startSidecar(t, { rules: "", listeners: [processor] });
  const second = spawnSidecar(t, { rules: "", listeners: [{ ...processor, listen: first.address }] });
  t.equal(await second.exited, 1);
  t.match(await second.logged("cannot start"), { error: `cannot listen on ${first.address}` });
});

t.test("a start that fails says where, and quotes nothing", async (t) => {
  const broken = spawnSidecar(t, { rules: '\ne_sett("password", "SECRET")', listeners: [processor] });
  const mistaken = spawnSidecar(t, "rules: ''\non_error: SECRET\nlisteners: [{ protocol: processor, listen: 0 }]");
  t.same([await broken.exited, await mistaken.exited], [1, 1]);
  t.match(await broken.logged("cannot start"), { mistakes: [{ code: "E201", line: 2, column: 1 }] });
  t.match(await mistaken.logged("cannot start"), {
    file: /config.yaml$/,
    mistakes: [{ line: 2, message: /^on_error/ }],
  });
  t.notMatch(JSON.stringify([broken.log, mistaken.log]), /SECRET|unparsed|"ready"/);
});

t.test("past the bytes in flight a request is to be sent again, but one is always let in", async (t) => {
  const { sidecar, send, stall } = await startRoundTrip(t, { rules: "", limits: { in_flight_bytes: 1000 } });
  const { arrived, release } = stall();
  const large = send([{ a: "x".repeat(5000) }]);
  await arrived;
  t.equal(await send([{ a: "1" }]), 503);
  t.ok((await sidecar.metrics()).loglathe_in_flight_bytes > 5000);
  release();
  t.same([await large, await send([{ a: "1" }])], [200, 200]);
  t.has(await sidecar.metrics(), { [requests("later", "busy")]: 1, loglathe_in_flight_bytes: 0 });
});

t.test("a record that ends its worker is handled by on_error", async (t) => {
  const rules = Array.from({ length: 100 }, (_, at) => `e_set("f${at}", str_upper(op_mul("ab", ct_int(v("n")))))`).join(
    "\n",
  );
  const config = { rules, on_error: "route", worker_heap_bytes: "48MiB", limits: { record_milliseconds: 60_000 } };
  const { sidecar, hop, send } = await startRoundTrip(t, config);
  t.equal(await send([{ n: "1" }, { n: "400000" }, { n: "2" }]), 200);
  t.match(hop.records, [
    { f99: "AB" },
    { n: "400000", __output__: "errors", __error__: /out of memory/ },
    { f99: "ABAB" },
  ]);
  t.has(await sidecar.metrics(), { 'loglathe_worker_restarts_total{cause="memory"}': 2, loglathe_ready: 1 });
});

t.test("SIGTERM lets a request in flight finish, and exits 0", async (t) => {
  const { sidecar, send, stall } = await startRoundTrip(t, { rules: "" });
  const { arrived, release } = stall();
  const answered = send([{ a: "1" }]);
  await arrived;
  await sidecar.after(() => sidecar.signal("SIGTERM"), "draining");
  t.same(await sidecar.admin("/readyz"), { status: 503, body: "draining\n" });
  t.equal((await sidecar.admin("/healthz")).status, 200);
  await t.rejects(send([{ a: "2" }]));
  release();
  t.same([await answered, await sidecar.exited, sidecar.log.at(-1).message], [200, 0, "stopped"]);
});

t.test("what outlasts shutdown_timeout is not acknowledged", async (t) => {
  const { sidecar, send, stall } = await startRoundTrip(t, { rules: "", shutdown_timeout: "100ms" });
  const { arrived } = stall();
  const answered = send([{ a: "1" }]).catch(() => "cut off");
  await arrived;
  t.same([await sidecar.stop(), await answered], [0, "cut off"]);
  t.equal(sidecar.log.at(-1).message, "stopped with requests unanswered");
});
