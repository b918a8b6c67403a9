import { once } from "node:events";
import { gzipSync } from "node:zlib";
import t from "tap";
import { forEach, MARK, marked, startRoutes } from "../support/routes.js";
import * as vector from "../support/wire/vector.js";
import { zstdOf } from "../support/zstd.js";

const numbered = (count, fields) => Array.from({ length: count }, (_, n) => ({ n, ...fields }));
const RECORDS = numbered(3, { text: "café ".repeat(50) });
const MESSAGE_BYTES = 20_000;
/** Several messages' worth. */
const MANY = numbered(100, { text: "x".repeat(1000) });

await t.test("one sidecar", async (t) => {
  const rules = `e_drop(e_has("drop"))\ne_if(e_has("grow"), e_set("grown", op_mul("x", ${MESSAGE_BYTES})))\n${MARK}`;
  const { sidecar, routes, relays } = await startRoutes(
    t,
    { rules, workers: 2 },
    { nextHop: { max_message_bytes: MESSAGE_BYTES, compression: "gzip" } },
  );
  const otlp = routes.filter(({ name }) => name.startsWith("otlp"));
  const refusing = relays.filter(({ name }) => name !== "forward");

  await forEach(t, "plain, gzip and zstd requests", routes, async (t, route) => {
    const payload = route.peer.build(RECORDS);
    for (const [encoding, bytes] of [
      [undefined, payload],
      ["gzip", gzipSync(payload)],
      ["zstd", zstdOf(payload)],
    ].filter(([encoding]) => route.hop || encoding !== "zstd")) {
      t.equal(await route.outcome(bytes, { encoding }), "taken");
      if (route.hop) t.equal(route.hop.taken[0].encoding, "gzip", "it leaves as the configuration says");
      t.strictSame(route.arrivals(), marked(RECORDS));
    }
  });

  await forEach(t, "a malformed request is refused for good, and counted", routes, async (t, route) => {
    // For the processor, grpc-js inflates, and answers by itself where it cannot.
    const encodings = route.hop ? [undefined, "gzip", "zstd", "snappy"] : [undefined];
    for (const encoding of encodings) {
      // Forward can only close the connection.
      t.equal(
        await route.outcome(Buffer.from("\x0a\x7fnonsense"), { encoding }),
        route.name === "forward" ? "retry" : "drop",
      );
    }
    t.equal((await sidecar.metrics())[route.requests("never", "malformed")], encodings.length);
    t.strictSame(route.arrivals(), []);
  });

  await forEach(t, "the answer waits for the next hop's", relays, async (t, route) => {
    const events = [];
    const release = route.hop.stall();
    const answered = route.outcome(RECORDS).then((outcome) => events.push(outcome));
    await once(route.hop, "request");
    await sidecar.metrics();
    events.push("released");
    release();
    await answered;
    t.strictSame(events, ["released", "taken"]);
  });

  await forEach(t, "a connection's requests stay in order, whichever is ready first", relays, async (t, route) => {
    const batches = Array.from({ length: 12 }, (_, batch) => numbered(batch % 3 === 0 ? 500 : 1, { batch }));
    const outcomes = await Promise.all(batches.map((batch) => route.outcome(batch)));
    t.strictSame(new Set(outcomes), new Set(["taken"]));
    const placesOf = (records) => records.map(({ batch, n }) => `${batch}.${n}`).join(" ");
    t.equal(placesOf(route.arrivals()), placesOf(batches.flat()));
  });

  await forEach(t, "output over the next hop's limit goes in several requests", relays, async (t, route) => {
    t.equal(await route.outcome(MANY), "taken");
    t.ok(route.hop.taken.length > 5);
    t.ok(route.hop.taken.every(({ payload }) => payload.length <= MESSAGE_BYTES));
    t.strictSame(route.arrivals(), marked(MANY));

    route.hop.answer = () => (route.hop.taken.length < 2 ? "take" : "busy");
    t.equal(await route.outcome(MANY), "retry", "it is taken only when all of them are");
  });

  await forEach(t, "a record that grows past that limit fails alone", relays, async (t, route) => {
    t.equal(await route.outcome([{ n: 0 }, { grow: 1 }, { n: 2 }]), "taken");
    t.match(route.arrivals(), [{ seen: "yes" }, { grow: 1, __error__: /the next hop takes 20000/ }, { seen: "yes" }]);
  });

  await forEach(t, "a record too large for the next hop is not retried for ever", refusing, async (t, route) => {
    route.hop.answer = ({ payload }) => (payload.length > MESSAGE_BYTES ? "too large" : "take");
    t.equal(await route.outcome([{ n: 0 }, { text: "x".repeat(MESSAGE_BYTES) }, { n: 2 }]), "drop");
    t.strictSame(route.arrivals(), marked([{ n: 0 }, { n: 2 }]));
  });

  await forEach(t, "nothing is sent on when every record is dropped", routes, async (t, route) => {
    if (route.hop) route.hop.answer = () => t.fail("the next hop got a request");
    t.strictSame([await route.outcome(numbered(3, { drop: 1 })), await route.outcome([])], ["taken", "taken"]);
    t.strictSame(route.arrivals(), []);
  });

  await forEach(t, "a permanent refusal is passed back, and counted", refusing, async (t, route) => {
    const counted = async () => (await sidecar.metrics())[route.requests("never", "next_hop")] ?? 0;
    const before = await counted();
    route.hop.answer = () => "refuse";
    t.equal(await route.outcome(RECORDS), "drop");
    t.equal(await counted(), before + 1);
  });

  await forEach(t, "a partial success is passed back, summed over the parts", otlp, async (t, route) => {
    t.equal(route.peer.readPartial((await route.sender.send(RECORDS)).reply), undefined);
    route.reset();
    route.hop.answer = () => "partial";
    const { outcome, reply } = await route.sender.send(MANY);
    const rejected = route.hop.taken.length;
    t.strictSame([outcome, route.peer.readPartial(reply)], ["taken", { rejected, reason: "too old" }]);
    t.equal((await sidecar.metrics())[`loglathe_records_rejected_total{listener="${route.listener}"}`], rejected);
  });

  const bySignal = relays.filter(({ name }) => name !== "vector");
  await forEach(t, "metrics and traces pass through unread", bySignal, async (t, route) => {
    const payload = Buffer.from("no rule could read this");
    for (const signal of ["metrics", "traces"]) {
      t.equal(await route.outcome(gzipSync(payload), { signal, encoding: "gzip" }), "taken");
      const { signal: arrivedAs, payload: arrived } = route.hop.taken.pop();
      t.strictSame([arrivedAs, arrived], [signal, payload]);
    }
    if (!route.peer.readPartial) return;
    route.hop.answer = () => "partial";
    const { reply } = await route.sender.send(payload, { signal: "traces" });
    t.equal(route.peer.readPartial(reply, "traces").rejected, 1);
  });

  await t.test("Vector's metrics and traces pass through among its logs", async (t) => {
    const route = routes.find(({ name }) => name === "vector");
    route.reset();
    const others = [{ metric: Buffer.from("a metric") }, { trace: Buffer.from("a trace") }];
    t.equal(
      await route.outcome(vector.buildEvents([others[0], { log: vector.rootOf({ drop: 1 }) }, others[1]])),
      "taken",
    );
    t.strictSame(route.hop.taken[0].payload, vector.buildEvents(others));
  });
});

await t.test("a next hop that does not answer in time", async (t) => {
  const { relays } = await startRoutes(t, {}, { nextHop: { timeout: "300ms" } });
  await Promise.all(
    relays.map(async (route) => {
      const release = route.hop.stall();
      while (route.hop.connections < 2) t.equal(await route.outcome(RECORDS), "retry", `${route.name} connects anew`);
      release();
      while ((await route.outcome([{ n: "last" }])) !== "taken");
      t.ok(route.arrivals().some(({ n }) => n === "last"));
    }),
  );
});
