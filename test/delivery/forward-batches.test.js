// Forward's small messages are merged, and its large ones go in parts.
import { gzipSync } from "node:zlib";
import t from "tap";
import { valuesOf } from "../support/peers/forward.js";
import { dial } from "../support/peers/sockets.js";
import { marked, startRoutes } from "../support/routes.js";
import { eventTime, pack, readMessages } from "../support/wire/forward.js";
import { zstdOf } from "../support/zstd.js";

const REQUEST_BYTES = 100_000;
const TIME = eventTime(1_700_000_000, 5);
const numbered = (count) => Array.from({ length: count }, (_, n) => ({ n, text: `${n} ${"é".repeat(n % 100)}` }));
const marker = (seconds, body) => [[eventTime(seconds), {}], body];
const packed = (entries) => Buffer.concat(entries.map(pack));
const inThrees = (entries) =>
  [0, 1, 2].map((at) => packed(entries.slice((at * entries.length) / 3, ((at + 1) * entries.length) / 3)));

const MODES = {
  forward: (entries, options, tag = "app") => pack([tag, entries, options]),
  packed: (entries, options, tag = "app") => pack([tag, packed(entries), options]),
  gzip: (entries, options) => pack(["app", gzipSync(packed(entries)), { ...options, compressed: "gzip" }]),
  "gzip that is no smaller": (entries, options) =>
    pack([
      "app",
      Buffer.concat(inThrees(entries).map((part) => gzipSync(part, { level: 0 }))),
      { ...options, compressed: "gzip" },
    ]),
};
const asMessage = ([[time, record]], options, tag = "app") =>
  pack([tag, time, record, ...(options.chunk ? [options] : [])]);

const { sidecar, routes } = await startRoutes(t, { limits: { request_bytes: REQUEST_BYTES } }, { names: ["forward"] });
const [route] = routes;
const { hop } = route;

/** Writes to a new connection, and gives the acknowledgements that come before it closes. */
async function exchange(...writes) {
  route.reset();
  return exchangeAgain(writes);
}

async function exchangeAgain(writes, { address } = route) {
  const socket = dial(address);
  const next = valuesOf(socket);
  for (const bytes of writes) await new Promise((resolve) => socket.write(bytes, () => setImmediate(resolve)));
  socket.end();
  const acks = [];
  for (let answer; (answer = await next());) acks.push(answer.ack);
  return acks;
}

const arrivedMessages = () => hop.taken.flatMap(({ bytes }) => readMessages(bytes));

for (const [mode, build] of Object.entries({ message: asMessage, forward: MODES.forward, packed: MODES.packed })) {
  await t.test(`small messages in ${mode} mode`, async (t) => {
    const records = numbered(2000);
    const ids = records.map(({ n }) => `id ${n}`);
    for (const asksForAcks of [true, false]) {
      const stream = Buffer.concat(
        records.map((record, n) => build([[TIME, record]], asksForAcks ? { chunk: ids[n] } : {})),
      );
      t.strictSame(await exchange(stream), asksForAcks ? ids : [], "each that asked is acknowledged, in order");
      t.ok(hop.taken.length < 100, `they left in ${hop.taken.length} requests`);
      t.ok(arrivedMessages().every(({ entries }) => entries.every(({ nanoseconds }) => nanoseconds === 5)));
      t.strictSame(route.arrivals(), marked(records));
    }

    const tags = ["a", "a", "b", "a", "b", "b"];
    const tagged = Buffer.concat(tags.map((tag, n) => build([[TIME, { n }]], { chunk: ids[n] }, tag)));
    t.strictSame(await exchange(...[...tagged].map((byte) => Buffer.of(byte))), ids.slice(0, 6), "a byte at a time");
    await exchange(tagged);
    t.strictSame(
      arrivedMessages().map(({ tag, entries }) => `${tag}${entries.map(({ record }) => record.n)}`),
      ["a0,1", "b2", "a3", "b4,5"],
      "only neighbours with one tag are merged",
    );
  });
}

await t.test(
  "a sender of single records, which may not send again, is acknowledged once the next hop is back",
  async (t) => {
    route.reset();
    let refusals = 2;
    hop.answer = () => (refusals-- > 0 ? "busy" : "take");
    t.strictSame(await exchangeAgain([asMessage([[TIME, { n: 1 }]], { chunk: "1" })]), ["1"]);
    t.strictSame(route.arrivals(), marked([{ n: 1 }]));
  },
);

await t.test("a malformed message does not take down those that were merged with it", async (t) => {
  const good = (n, options) => MODES.forward([[TIME, { n }]], options);
  const bad = (options) => MODES.forward([[TIME, { n: "bad" }, "a third element"]], options);
  await exchange(Buffer.concat([good(1, {}), bad({}), good(2, {})]));
  t.strictSame(route.arrivals(), marked([{ n: 1 }, { n: 2 }]));
  t.strictSame(
    await exchange(Buffer.concat([good(1, { chunk: "1" }), bad({ chunk: "bad" }), good(2, { chunk: "2" })])),
    ["1"],
  );
  t.strictSame(route.arrivals(), marked([{ n: 1 }]));

  const cutShort = pack(["app", pack([TIME, { n: "borrowed bytes" }]).subarray(0, -12), {}]);
  await exchange(Buffer.concat([cutShort, MODES.packed([[TIME, {}]], {})]));
  t.strictSame(route.arrivals(), marked([{}]));
});

for (const [mode, build] of Object.entries(MODES)) {
  await t.test(`a chunk over request_bytes, in ${mode} mode`, async (t) => {
    const records = numbered(6000);
    const entries = records.map((record) => [TIME, record]);
    const after = MODES.forward([[TIME, { n: "next" }]], { chunk: "next" });
    t.strictSame(await exchange(build(entries, { chunk: "large" }), after), ["large", "next"]);
    t.ok(hop.taken.length > 6);
    t.strictSame(route.arrivals(), marked([...records, { n: "next" }]));

    let count = 0;
    hop.answer = () => (++count === 3 ? "busy" : "take");
    t.strictSame(await exchangeAgain([build(entries, { chunk: "large" })]), ["large"], "a refused part is tried again");
    t.strictSame([...new Set(route.arrivals().map(({ n }) => n))], [...records.keys()]);

    t.strictSame(
      await exchange(build([...entries, "no entry"], { chunk: "large" })),
      [],
      "a damaged end is not acknowledged",
    );
    t.strictSame(await exchange(build(entries, { chunk: "large" }).subarray(0, -30)), [], "nor is one that is missing");
  });

  await t.test(`groups of such a chunk, in ${mode} mode`, async (t) => {
    const group = (name) => [
      marker(0xffffffff, { resource: name }),
      ...numbered(2000).map((record) => [[TIME, {}], { ...record, group: name }]),
      marker(0xfffffffe, {}),
    ];
    t.strictSame(await exchange(build([...group("a"), [TIME, { group: "none" }], ...group("b")], { chunk: "c" })), [
      "c",
    ]);
    const misplaced = [];
    let count = 0;
    for (const { entries } of arrivedMessages()) {
      let open = "none";
      for (const { seconds, record } of entries) {
        if (seconds >= 0xfffffffe) open = record.resource ?? "none";
        else if (++count && record.group !== open) misplaced.push(record);
      }
      t.equal(open, "none", "each message closes what it opens");
    }
    t.strictSame([count, misplaced], [4001, []]);
  });
}

await t.test("a group outlasts the part that opened it, whose buffers are freed", async (t) => {
  const keys = { limits: { request_bytes: REQUEST_BYTES } };
  // Each part is then answered before the next but one is read.
  const [route] = (await startRoutes(t, keys, { names: ["forward"], nextHop: { concurrency: 1 } })).routes;
  for (const resource of ["small", "large".repeat(8000)]) {
    const records = numbered(6000).map((record) => [[TIME, {}], record]);
    const entries = [marker(0xffffffff, { resource }), ...records, marker(0xfffffffe, {})];
    t.strictSame(await exchangeAgain([MODES.forward(entries, { chunk: "c" })], route), ["c"]);
    const messages = route.hop.taken.splice(0).flatMap(({ bytes }) => readMessages(bytes));
    t.equal(messages.filter(({ entries }) => entries[0].record.resource !== resource).length, 0, "each opens it");
    t.equal(messages.flatMap(({ entries }) => entries.slice(1, -1)).length, records.length);
  }
});

await t.test("zstd in several frames may inflate past request_bytes", async (t) => {
  const records = numbered(1500).map(({ n }) => ({ n }));
  const frames = records.map((record) => zstdOf(pack([TIME, record])));
  t.strictSame(await exchange(pack(["app", Buffer.concat(frames), { chunk: "c", compressed: "zstd" }])), ["c"]);
  t.strictSame(route.arrivals(), marked(records));
});

for (const [mode, build] of Object.entries({ ...MODES, message: undefined })) {
  await t.test(`one record over request_bytes fails with its long values cut, in ${mode} mode`, async (t) => {
    const entries = [{ n: 1 }, { n: 2, text: "é".repeat(REQUEST_BYTES), last: [true] }, { n: 3 }].map((record) => [
      TIME,
      record,
    ]);
    const failed = async () => (await sidecar.metrics())['loglathe_records_failed_total{listener="forward"}'];
    const before = await failed();
    const writes = build
      ? [build(entries, { chunk: "c" })]
      : entries.map((entry) => asMessage([entry], { chunk: "c" }));
    t.equal((await exchange(...writes)).length, writes.length);
    t.matchOnly(route.arrivals(), [
      { n: 1, seen: "yes" },
      { n: 2, text: /^é{1000,9000}$/, last: [true], __error__: /request_bytes.*were cut/ },
      { n: 3, seen: "yes" },
    ]);
    t.equal(await failed(), before + 1);
  });
}

await t.test("nothing stays in flight", async (t) => {
  t.has(await sidecar.metrics(), { loglathe_in_flight_bytes: 0 });
});
