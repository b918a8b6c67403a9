// Outside data that grows until it no longer fits, in a process that a full heap would end.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import t from "tap";
import { startRoundTrip } from "../sidecar/round-trip.js";
import { folderWith } from "../support/folder.js";
import { buildMmdb } from "../support/mmdb.js";
import { inSmallHeap } from "../support/small-heap.js";
import { spawnSidecar } from "../support/sidecar.js";
import { replaceFile } from "../support/stores.js";

// To look for a size that slips through the checks, try other heaps and a growth such as 1.2.
const HEAP_MEBIBYTES = Number(process.env.HEAP_MEBIBYTES ?? 40);
const GROWTH = Number(process.env.GROWTH ?? 2);
const MiB = 1024 * 1024;
const OFTEN = "change_detect_interval=0.02, base_retry_back_off=0.02, max_retry_back_off=0.2";
const FILE = `res_file("data", ${OFTEN})`;
const BYTES = `res_file("data", format="binary", ${OFTEN})`;
const BY_ID = (table) => `e_table_map(${table}, "id", "plan")`;

const repeated = (bytes, item, separator = "") => {
  const count = Math.ceil(bytes / item(1_000_000).length);
  return Array.from({ length: count }, (_, index) => item(index)).join(separator);
};
const csv = (plan, bytes, cell = "some plan") => `id,plan\n1,${plan}\n${repeated(bytes, (n) => `Key${n},${cell}\n`)}`;
const json = (plan, bytes, member) => `{"1": "${plan}", ${repeated(bytes, member, ",")}}`;
const withList = (list) => `e_set("plan", lst_get(${list}, 0))`;

/** Rules, and data of roughly so many bytes with which they give the record `{ id: 1 }` this plan. */
const CASES = {
  "a table": [BY_ID(`tab_parse_csv(${FILE})`), csv],
  "a table of wide characters": [BY_ID(`tab_parse_csv(${FILE})`), (plan, bytes) => csv(`${plan}\n2,商店`, bytes)],
  "a table of long cells": [BY_ID(`tab_parse_csv(${BYTES})`), (plan, bytes) => csv(plan, bytes, "x".repeat(20_000))],
  "a compressed table": [
    BY_ID(`tab_parse_csv(res_file("data", decompress="gzip", ${OFTEN}))`),
    (plan, bytes) => gzipSync(csv(plan, bytes), { level: 1 }),
  ],
  "text with bytes that are not UTF-8": [
    `e_set("plan", op_slice(res_file("data", error="replace", ${OFTEN}), 0, 2))`,
    (plan, bytes) => Buffer.concat([Buffer.from(plan), Buffer.alloc(bytes, "a\xff", "latin1")]),
  ],
  "a dict of a table": [`e_dict_map(tab_to_dict(tab_parse_csv(${FILE}), "id", "plan"), "id", "plan")`, csv],
  "a dict of JSON": [
    `e_dict_map(json_parse(${FILE}), "id", "plan")`,
    (plan, bytes) => json(plan, bytes, (n) => `"Key${n}": "p${n}"`),
  ],
  "JSON with many small objects": [
    `e_set("plan", dct_get(json_parse(${FILE}), "1"))`,
    (plan, bytes) => json(plan, bytes, (n) => `"${n}k":[{},{"a":[1.5]}]`),
  ],
  XML: [
    `e_set("plan", dct_get(dct_get(xml_to_json(${FILE}), "a"), "plan"))`,
    (plan, bytes) => `<a><plan>${plan}</plan>${repeated(bytes, (n) => `<b c="${n}"><d/></b>`)}</a>`,
  ],
  lines: [withList(`str_splitlines(${FILE})`), (plan, bytes) => `${plan}\n${repeated(bytes, (n) => `${n}\n`)}`],
  matches: [withList(`regex_findall(${FILE}, r"\\w+")`), (plan, bytes) => `${plan} ${repeated(bytes, (n) => `${n} `)}`],
  queries: [
    `e_search_table_map(tab_parse_csv(${FILE}), "when", "plan")`,
    (plan, bytes) => `when,plan\nid==1,${plan}\n${repeated(bytes, (n) => `app==a${n} and (b:c* or d > ${n}),p\n`)}`,
  ],
  "short queries": [
    `e_search_table_map(tab_parse_csv(${FILE}), "when", "plan")`,
    (plan, bytes) => `when,plan\nid==1,${plan}\n${repeated(bytes, (n) => `app:*a${n}*,p\n`)}`,
  ],
  networks: [
    `e_set("ip", "10.0.0.1")\ne_cidr_map(tab_parse_csv(${FILE}), "ip", "plan")`,
    (plan, bytes) =>
      `net,plan\n10.0.0.0/8,${plan}\n${repeated(bytes, (n) => `2001:${n >> 12}:${(n % 4096) * 2}::/48,site ${n}\n`)}`,
  ],
  "a logstore's export": [
    BY_ID(`res_log_logstore_pull("", "", "", "", "data", ["id", "plan"], to_time=None, primary_keys="id",
      fetch_interval=0.02, max_retry_back_off=0.2)`),
    (plan, bytes) => `{"id":1,"plan":"${plan}"}\n${repeated(bytes, (n) => `{"id":"k${n}"}\n`)}`,
  ],
  "a geo database": [
    `e_set("plan", dct_get(geo_parse(v("ip", default="10.0.0.1"), ip_db=${BYTES}), "city"))`,
    (plan, bytes) => geoDatabase(plan, bytes),
  ],
};

/** The reader looks for the metadata from the end, so what stands before its mark is padding. */
function geoDatabase(city, bytes) {
  const database = Buffer.from(buildMmdb([[[10], { city: { names: { en: city } } }]], 4));
  const mark = database.lastIndexOf("\xab\xcd\xefMaxMind.com", undefined, "latin1");
  return Buffer.concat([database.subarray(0, mark), Buffer.alloc(bytes), database.subarray(mark)]);
}

/** Grows the data until a refresh is given up, and then shrinks it. */
async function checkGrowth(t, program, write) {
  const plan = async () => (await program.one({ id: 1 })).plan;
  const outcome = (name, bytes) =>
    program.next(
      ({ kind, isChanged }) => isChanged || kind === "loadFailed",
      () => write(name, bytes),
    );
  let served = "00";
  for (let bytes = MiB / 16, step = 10; ; bytes = Math.floor(bytes * GROWTH), step++) {
    const event = await outcome(String(step), bytes);
    if (event.kind === "loadFailed") {
      t.match(event, { isOutOfMemory: true, message: /does not fit in memory.*worker_heap_bytes/ }, `${bytes} bytes`);
      break;
    }
    served = String(step);
  }
  t.not(served, "00", "smaller data did fit");
  t.equal(await plan(), served, "the last that fitted still serves");
  await program.next({ isChanged: true }, () => write("99", 1000));
  t.equal(await plan(), "99");
}

for (const [name, [rules, contents]] of Object.entries(CASES)) {
  t.test(name, async (t) => {
    const folder = folderWith(t, { data: contents("00", 1000) });
    const program = await inSmallHeap(t, HEAP_MEBIBYTES, rules, { stores: { folder, logstores: { data: "data" } } });
    await checkGrowth(t, program, (plan, bytes) => replaceFile(join(folder, "data"), contents(plan, bytes)));
  });
}

for (const isLengthAnnounced of [true, false]) {
  t.test(`an object ${isLengthAnnounced ? "with" : "without"} a length`, async (t) => {
    let object = { etag: "00", body: geoDatabase("00", 0) };
    const server = createServer(({ headers }, response) => {
      const { etag, body } = object;
      if (headers["if-none-match"] === etag) return response.writeHead(304).end();
      response.writeHead(200, { etag, ...(isLengthAnnounced && { "content-length": body.length }) }).end(body);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    t.teardown(() => server.close().closeAllConnections());
    const call = `res_oss_file("http://127.0.0.1:${server.address().port}", bucket="b", file="f", format="binary", ${OFTEN})`;
    const program = await inSmallHeap(t, HEAP_MEBIBYTES, CASES["a geo database"][0].replace(BYTES, call));
    await checkGrowth(t, program, (etag, bytes) => (object = { etag, body: geoDatabase(etag, bytes) }));
  });
}

t.test("garbage does not count: a table that fits twice is refreshed again and again", async (t) => {
  const folder = folderWith(t, { data: csv("00", 3 * MiB) });
  const program = await inSmallHeap(t, 40, BY_ID(`tab_parse_csv(${FILE})`), { stores: { folder } });
  for (let round = 10; round < 18; round++) {
    const write = () => replaceFile(join(folder, "data"), csv(round, 3 * MiB));
    t.match(await program.next(({ kind, isChanged }) => isChanged || kind === "loadFailed", write), { kind: "loaded" });
  }
});

t.test("a first load is not refused on a cautious estimate", async (t) => {
  const folder = folderWith(t, { data: csv("00", 10 * MiB) });
  const program = await inSmallHeap(t, 40, BY_ID(`tab_parse_csv(${FILE})`), { stores: { folder } });
  t.match(await program.one({ id: 1 }), { plan: "00" });
});

t.test("a first load that does not fit is a lasting error", async (t) => {
  const files = {
    "many rows": csv("00", 0) + "1,plan\n".repeat(4 * MiB),
    "one endless row": "ab,".repeat(2 * MiB),
    "a gzip bomb": gzipSync(Buffer.alloc(100 * MiB), { level: 1 }),
  };
  for (const [name, data] of Object.entries(files)) {
    const [rules] = CASES[name.includes("gzip") ? "a compressed table" : "a table"];
    const started = inSmallHeap(t, 40, rules, { stores: { folder: folderWith(t, { data }) } });
    await t.rejects(started, { name: "StoreError", message: /data: it does not fit in memory/ }, name);
  }
});

t.test("in the sidecar the metrics say so, and no worker is lost", async (t) => {
  const config = { rules: BY_ID(`tab_parse_csv(${FILE})`), workers: 1, worker_heap_bytes: "64MiB" };
  const { sidecar, through } = await startRoundTrip(t, config, { files: { data: csv("00", 0) } }, spawnSidecar);
  await sidecar.logged("ready");
  const store = join(sidecar.folder, "data");
  const grow = () => replaceFile(store, csv("01", 0) + "2,plan\n".repeat(7 * MiB));
  t.match(await sidecar.after(grow, "a load from a store failed"), { error: /does not fit in memory/ });
  t.match(await through({ id: "1" }), { plan: "00" });
  const metrics = await sidecar.metrics();
  const metric = (name) => metrics[`loglathe_store_${name}{store="${store}"}`];
  t.strictSame([metric("up"), metric("rows"), metric("out_of_memory_total") > 0], [0, 1, true]);
  t.equal(metrics['loglathe_worker_restarts_total{cause="memory"}'], 0);
});
