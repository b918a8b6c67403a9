// One sidecar with the default limits and 512 MiB meets all of this on every protocol, and serves on after each.
import { gzipSync } from "node:zlib";
import t from "tap";
import { memoryMebibytes } from "../../bench/support/usage.js";
import { forEach, MARK, marked, startRoutes } from "../support/routes.js";
import { pack } from "../support/wire/forward.js";
import { delimited, nested } from "../support/wire/protobuf.js";
import { zstdOf, zstdOfZeros } from "../support/zstd.js";
import { capMemory } from "./support/memory-cap.js";

const MiB = 1024 * 1024;
const CAP_MEBIBYTES = 512;
const LEVELS = 1_000_000;
const PLAIN = [{ n: 1 }, { n: 2 }];

const PATTERNS = { plain: "^(a+)+$", caseless: "(?i)^(a+)+$", lookahead: "^(?=(a+)+$)a", reference: "^(a+)+\\1$" };
const RULES = [
  ...Object.entries(PATTERNS).map(
    ([name, pattern]) => `e_if(e_has("${name}"), e_set("hit", regex_match(v("${name}"), r"${pattern}")))`,
  ),
  'e_if(e_has("json"), e_json("json", depth=2000))',
  'e_if(e_has("x"), e_compose(e_split("x"), e_split("y"), e_split("z")))',
  'e_if(e_has("wide"), e_split("wide"))',
  'e_if(e_has("pairs"), e_kv("pairs"))',
  MARK,
].join("\n");

/** A request whose one record has a field `a` of a million lists inside one another. */
const otlpNesting = () =>
  delimited(1, delimited(2, delimited(2, delimited(6, delimited(1, "a"), delimited(2, nested(LEVELS, [5, 1]))))));
const entryOf = (value) => delimited(1, delimited(1, "a"), delimited(2, value));
const NESTINGS = {
  processor: () => delimited(1, delimited(1, delimited(2, delimited(8, entryOf(nested(LEVELS, [9, 1])))))),
  vector: () => delimited(1, delimited(1, entryOf(nested(LEVELS, [8, 1])))),
  "otlp-grpc": otlpNesting,
  "otlp-http": otlpNesting,
  "otlp-http-json": () => {
    // Bare lists, since a million whole `arrayValue`s would be refused for their size alone.
    const value = `{"arrayValue":{"values":${"[".repeat(LEVELS)}${"]".repeat(LEVELS)}}}`;
    return Buffer.from(
      `{"resourceLogs":[{"scopeLogs":[{"logRecords":[{"attributes":[{"key":"a","value":${value}}]}]}]}]}`,
    );
  },
  forward: () => Buffer.concat([pack([1, { a: null }]).subarray(0, -1), Buffer.alloc(LEVELS, 0x91), pack(null)]),
};

/** Nearly the 16 MiB that a request may have under the cap. */
const swarmOf = (record) => Buffer.alloc(Math.floor((15 * MiB) / record.length) * record.length, record);
const otlpSwarm = () => delimited(1, delimited(2, swarmOf(delimited(2))));
const SWARMS = {
  processor: () => delimited(1, swarmOf(delimited(1, delimited(1)))),
  vector: () => swarmOf(delimited(1, delimited(1))),
  "otlp-grpc": otlpSwarm,
  "otlp-http": otlpSwarm,
  "otlp-http-json": () => Buffer.from(`{"resourceLogs":[{"scopeLogs":[{"logRecords":[${swarmOf("{},")}{}]}]}]}`),
  forward: () => swarmOf(pack([1, {}])),
};

/** Has the next hop count the transformed records in its requests' bytes, since they are far too many to keep. */
function countMarks({ hop }) {
  const marks = { count: 0 };
  hop.answer = ({ payload }) => {
    for (let at = -1; (at = payload.indexOf("seen", at + 1)) >= 0;) marks.count++;
    hop.taken.length = 0;
    return "take";
  };
  return marks;
}

const cap = capMemory(CAP_MEBIBYTES * MiB);
t.teardown(() => cap?.remove());
const how = cap ? "enforced by a cgroup" : "checked by its peak memory, as no cgroup can be made here";

await t.test(`a sidecar in ${CAP_MEBIBYTES} MiB, ${how}`, async (t) => {
  // What the sidecar chooses by itself when it finds that cap.
  const keys = { rules: RULES, ...(!cap && { worker_heap_bytes: "192MiB", limits: { request_bytes: "16MiB" } }) };
  const { sidecar, routes } = await startRoutes(t, keys, { launcher: cap?.launcher });
  const peak = () => Math.round(memoryMebibytes(sidecar.child.pid).peak);

  const survives = async (title, check) => {
    await forEach(t, title, routes, async (t, route) => {
      await check(t, route);
      route.reset();
      t.equal(await route.outcome(PLAIN), "taken");
      t.strictSame(route.arrivals(), marked(PLAIN), "the next batch is served");
    });
    t.comment(`peak so far: ${peak()} MiB`);
  };
  /** Sends `record` between two plain ones, which must not suffer, and gives what became of it. */
  const amid = async (t, route, record) => {
    t.equal(await route.outcome([PLAIN[0], record, PLAIN[1]]), "taken");
    const mark = route.hop ? undefined : /loglathe_error.*/s.exec(route.lastReply.toString("latin1"))?.[0];
    const [first, ...results] = route.arrivals();
    t.strictSame([first, results.pop()], marked(PLAIN));
    t.equal(results.length, 1);
    // The processor's marks are metadata.
    return { ...results[0], error: results[0].__error__ ?? mark };
  };

  const gzipBomb = Buffer.concat(Array(256).fill(gzipSync(Buffer.alloc(16 * MiB))));
  await survives("4 GiB in gzip and in zstd, from several senders at once", async (t, route) => {
    const bombs = Object.entries({ gzip: gzipBomb, zstd: zstdOfZeros(4096 * MiB) });
    const answers = await Promise.all(
      [...bombs, ...bombs].map(([encoding, bomb]) => route.connect().send(bomb, { encoding })),
    );
    t.notOk(answers.some(({ outcome }) => outcome === "taken"));
    // grpc-js answers for the processor by itself. Forward can only close the connection, and finds no entry in the gzip.
    if (route.name === "processor") return;
    if (route.name !== "forward") t.match(answers, Array(4).fill({ outcome: "drop", detail: "request_bytes" }));
    t.equal((await sidecar.metrics())[route.requests("never", "too_large")], route.name === "forward" ? 2 : 4);
  });

  await survives("millions of empty records, which inflate to just under the limit", async (t, route) => {
    const bomb = gzipSync(SWARMS[route.name](), { level: 1 });
    if (route.hop) countMarks(route);
    const { outcome, detail } = await route.sender.send(bomb, { encoding: "gzip" });
    if (route.hop) t.equal(outcome, "taken");
    else t.match(detail, /takes 4 MiB at most/);
  });

  await survives("ordinary records, up to just under the limit", async (t, route) => {
    const record = { level: "info", user: "ada", status: 200, message: "x".repeat(400) };
    const one = route.peer.build([record]);
    const count = Math.floor((15 * MiB) / one.length);
    const payload = route.name === "otlp-http-json" ? route.peer.build(Array(count).fill(record)) : swarmOf(one);
    const { outcome, detail } = await (route.hop
      ? route.sender.send(zstdOf(payload), { encoding: "zstd" })
      : route.sender.send(payload));
    if (route.name === "processor") t.match(detail, /takes 4 MiB at most/);
    else t.strictSame([outcome, route.arrivals().length], ["taken", count]);
  });

  const healthy = {
    "split into 60": { wide: Array.from({ length: 60 }, (_, n) => n).join(","), text: "x".repeat(500) },
    "have 200 pairs": { pairs: Array.from({ length: 200 }, (_, n) => `k${n}=${n}`).join(" ") },
  };
  for (const [title, record] of Object.entries(healthy)) {
    await survives(`a healthy batch of 10 MiB whose records ${title}`, async (t, route) => {
      if (!route.hop) return;
      const count = Math.floor((10 * MiB) / route.peer.build([record]).length);
      const failed = async () =>
        (await sidecar.metrics())[`loglathe_records_failed_total{listener="${route.listener}"}`];
      const before = await failed();
      const marks = countMarks(route);
      t.equal(await route.outcome(Array(count).fill(record)), "taken");
      t.strictSame([marks.count, await failed()], [count * (record.wide ? 60 : 1), before]);
    });
  }

  await survives("a million levels in the protocol's own values", async (t, route) => {
    const failed = `loglathe_records_failed_total{listener="${route.listener}"}`;
    const before = (await sidecar.metrics())[failed];
    const { outcome, detail } = await route.sender.send(NESTINGS[route.name]());
    if (route.name === "processor") t.match(detail, /takes 4 MiB at most/, "the record is too large to be returned");
    else t.equal(outcome, "taken");
    t.equal((await sidecar.metrics())[failed], before + 1);
  });

  await survives("a million levels in text that a rule parses", async (t, route) => {
    t.match(await amid(t, route, { json: "[".repeat(LEVELS) + "]".repeat(LEVELS) }), { error: /nesting/ });
  });

  for (const [name, pattern] of Object.entries(PATTERNS)) {
    await survives(`the pattern ${pattern}`, async (t, route) => {
      const { hit, error } = await amid(t, route, { [name]: `${"a".repeat(64)}!` });
      if (name === "reference") t.match(error, /record_milliseconds/, "it cannot be linear, so it meets the limit");
      else t.strictSame({ hit, error }, { hit: "false", error: undefined });
    });
  }

  const thousand = Array.from({ length: 1000 }, (_, n) => n).join(",");
  await survives("a split into a billion records", async (t, route) => {
    const { error } = await amid(t, route, { x: thousand, y: thousand, z: thousand });
    t.match(error, /split_records|record_milliseconds|that one may take|that a reply can hold/);
  });

  await survives("a split into a gigabyte", async (t, route) => {
    const { error } = await amid(t, route, { wide: thousand, ballast: "x".repeat(MiB) });
    t.match(error, /that one may take|that a reply can hold/);
  });

  await t.test("a Forward chunk of 256 MB, plain and in gzip", async (t) => {
    const route = routes.at(-1);
    const entries = route.peer.build(Array(2000).fill({ text: "x".repeat(480) }));
    const copies = Math.ceil(256e6 / entries.length);
    for (const [encoding, block] of [
      [undefined, entries],
      ["gzip", gzipSync(entries, { level: 0 })],
    ]) {
      const marks = countMarks(route);
      t.equal(await route.outcome(Buffer.concat(Array(copies).fill(block)), { encoding }), "taken");
      t.equal(marks.count, copies * 2000);
    }
    t.comment(`peak so far: ${peak()} MiB`);
  });

  await survives("truncated requests", async (t, route) => {
    const payload = route.peer.build([...PLAIN, { text: "x".repeat(100_000) }]);
    t.not(await route.outcome(payload, { truncate: "end" }), "taken", "the stream ends early");
    t.not(await route.outcome(payload.subarray(0, -1000)), "taken", "the payload is cut");
    t.not(await route.outcome(gzipSync(payload).subarray(0, -9), { encoding: "gzip" }), "taken", "the gzip is cut");
    // This one stays open while the next batch is served.
    void route.connect().send(payload, { truncate: "silent" });
    t.strictSame(route.arrivals(), []);
  });

  t.equal((await sidecar.admin("/readyz")).status, 200);
  if (!cap) t.ok(peak() < CAP_MEBIBYTES, `the peak is ${peak()} MiB`);
});
