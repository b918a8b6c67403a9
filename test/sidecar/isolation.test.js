// One listener's broken rules, dead store or slow next hop does not stop another.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import t from "tap";
import { freePort } from "../support/ports.js";
import { spawnSidecar } from "../support/sidecar.js";
import { startTenants } from "./tenants.js";

t.setTimeout(600_000);

const BROKEN = 'e_set("tag"';
const TWO = { shop: { rules_file: "shop.dsl" }, bank: { rules_file: "bank.dsl" } };
const tag = (value) => `e_set("tag", "${value}")`;
const tags = (...tenants) => Promise.all(tenants.map((tenant) => tenant.through().then((it) => it.tag ?? it)));
const readiness = (sidecar, ...paths) =>
  Promise.all(paths.map(async (path) => (await sidecar.admin(`/readyz${path}`)).body.trim()));

const deadPort = await freePort();
const FROM_DEAD_STORE = `e_set("tag", res_oss_file("http://127.0.0.1:${deadPort}", "", "", "tables", "tag"))`;

for (const [fault, files, mend] of [
  ["do not compile", { "bank.dsl": BROKEN }, ["bank.dsl", tag("bank")]],
  ["are missing", {}, ["bank.dsl", tag("bank")]],
  ["lack a file", { "bank.dsl": 'e_set("tag", res_file("tag"))' }, ["tag", "bank"]],
]) {
  t.test(`at the start, rules that ${fault} hold up only their own shippers`, async (t) => {
    const { sidecar, shop, bank } = await startTenants(t, TWO, {}, { files: { "shop.dsl": tag("shop"), ...files } });
    t.match(await sidecar.logged(/^the rules cannot be loaded/), { level: "error", listener: "bank" });
    t.match(await sidecar.logged("ready"), { not_ready: ["bank"] });
    t.strictSame(await tags(shop, bank), ["shop", 503]);
    t.strictSame(await readiness(sidecar, "", "/shop", "/bank"), ["ready", "ready", "unable"]);
    t.has(await sidecar.metrics(), { 'loglathe_listener_ready{listener="bank"}': 0, loglathe_rules_current: 0 });

    t.match(await sidecar.after(() => sidecar.write(...mend), "reloaded"), { listener: "bank" });
    t.strictSame(await tags(shop, bank), ["shop", "bank"]);
    t.has(await sidecar.metrics(), { 'loglathe_listener_ready{listener="bank"}': 1, loglathe_rules_current: 1 });
  });
}

t.test("a listener with its own rules runs without the top level's", async (t) => {
  const { sidecar, shop, bank } = await startTenants(
    t,
    { shop: { rules: tag("shop") }, bank: {} },
    { rules_file: "none.dsl" },
  );
  t.match(await sidecar.logged(/^the rules cannot be loaded/), { error: /rules_file is of no use/ });
  t.strictSame(await tags(shop, bank), ["shop", 503]);
});

t.test("a sidecar none of whose rules can be loaded does not start", async (t) => {
  const listeners = ["shop", "bank"].map((name) => ({ name, protocol: "processor", listen: 0, rules: BROKEN }));
  const sidecar = spawnSidecar(t, { listeners });
  t.strictSame([await sidecar.exited, sidecar.log.at(-1).message], [1, "cannot start"]);
});

t.test("at the start, a store that does not answer holds up only its own shippers", async (t) => {
  const tenants = { shop: { rules: tag("shop") }, bank: { rules: FROM_DEAD_STORE } };
  const { sidecar, shop } = await startTenants(t, tenants, { stores: { deadline: "1h" } });
  t.strictSame(await tags(shop), ["shop"]);
  t.match(await sidecar.logged("ready"), { not_ready: ["bank"] });
  t.strictSame(await readiness(sidecar, "", "/bank"), ["ready", "starting"]);
  t.match(await sidecar.logged("a load from a store failed"), { listener: "bank" });
  t.strictSame([await sidecar.stop(), sidecar.log.at(-1).message], [0, "stopped"]);
});

t.test("a reload changes the listeners whose rules load, whatever becomes of the others'", async (t) => {
  const files = { "shop.dsl": tag("shop 1"), "bank.dsl": tag("bank 1") };
  const { sidecar, config, shop, bank } = await startTenants(t, TWO, { stores: { deadline: "1h" } }, { files });
  await sidecar.logged("ready");
  const spoilers = {
    broken: () => sidecar.write("bank.dsl", BROKEN),
    emptied: () => sidecar.write("bank.dsl", ""),
    deleted: () => rmSync(join(sidecar.folder, "bank.dsl")),
    "waiting for a store": () => sidecar.write("bank.dsl", FROM_DEAD_STORE),
  };
  for (const [fault, spoil] of Object.entries(spoilers)) {
    spoil();
    t.match(await sidecar.after(() => sidecar.write("shop.dsl", tag(fault)), "reloaded"), { listener: "shop" });
    t.strictSame(await tags(shop, bank), [fault, "bank 1"], fault);
    t.has(await sidecar.metrics(), {
      'loglathe_listener_rules_current{listener="shop"}': 1,
      'loglathe_listener_rules_current{listener="bank"}': 0,
    });
  }
  t.match(await sidecar.logged(/reload failed/), { listener: "bank" });

  // A listener's next hop changes together with its rules, or not at all.
  const moved = { ...bank.listener, rules_file: undefined, rules: BROKEN, forward_to: shop.listener.forward_to };
  await sidecar.after(() => sidecar.configure({ ...config, listeners: [shop.listener, moved] }), /reload failed/);
  t.strictSame(await bank.through({ a: "2" }), { a: "2", tag: "bank 1" });
});

t.test("look-ups at a dead store fill only their own workers", async (t) => {
  const tenants = { shop: { rules: tag("shop") }, bank: { rules: `e_redis_map("a", "b", "127.0.0.1", ${deadPort})` } };
  const { sidecar, shop, bank } = await startTenants(t, tenants, { stores: { deadline: "1h" } });
  await sidecar.logged("ready");
  let answered = 0;
  for (let count = 0; count < 40; count++) bank.send([{ a: String(count) }]).then(() => answered++, Boolean);
  await sidecar.untilMetric('loglathe_listener_in_flight_bytes{listener="bank"}', (bytes) => bytes > 40 * 4096);
  t.strictSame([await tags(shop), answered], [["shop"], 0]);
  await sidecar.untilMetric(
    `loglathe_store_up{store="redis://127.0.0.1:${deadPort}/0",listener="bank"}`,
    (up) => up === 0,
  );
});

const GZIP = { headers: { "content-encoding": "gzip" }, encode: gzipSync };
const GROWING = 'e_if(v("grow"), e_set("padding", str_ljust("", 500000, "x")))';

/** Its next hop answers nothing until the returned function is called. */
function stall({ hop }) {
  let release;
  const released = new Promise((resolve) => (release = () => resolve([200, {}])));
  hop.answer = () => released;
  return release;
}

for (const [title, keys, records, options] of [
  ["requests", { rules: "", limits: { in_flight_bytes: "64KiB" } }, [{ a: "x".repeat(50_000) }]],
  ["compressed requests", { rules: "", limits: { in_flight_bytes: "64KiB" } }, [{ a: "x".repeat(50_000) }], GZIP],
  ["results", { rules: GROWING, limits: { in_flight_bytes: "1MiB" } }, [{ grow: "1" }, { grow: "1" }]],
]) {
  t.test(`${title} that wait for a stalled next hop leave room for a listener with the same rules`, async (t) => {
    const { sidecar, shop, bank } = await startTenants(t, { shop: {}, bank: { next_hop: { timeout: "1h" } } }, keys);
    await sidecar.logged("ready");
    const release = stall(bank);
    const stalled = Array.from({ length: 30 }, () => bank.send(records, options));
    const limit = keys.rules ? 1_400_000 : 49_152;
    await sidecar.untilMetric('loglathe_listener_in_flight_bytes{listener="bank"}', (bytes) => bytes > limit);
    for (let count = 0; count < 10; count++) t.equal(await shop.send(records, options), 200);

    release();
    const taken = (await Promise.all(stalled)).filter((status) => status === 200);
    t.equal(bank.hop.records.length, taken.length * records.length, "what was acknowledged has arrived");
  });
}

t.test("stalled listeners together stay within in_flight_bytes, and leave room for another", async (t) => {
  const names = ["a", "b", "c", "d", "shop"];
  const tenants = Object.fromEntries(names.map((name) => [name, { next_hop: { timeout: "1h" } }]));
  const started = await startTenants(t, tenants, { rules: "", limits: { in_flight_bytes: 500_000 } });
  const { sidecar, shop } = started;
  await sidecar.logged("ready");
  const records = [{ a: "x".repeat(20_000) }];
  const releases = [];
  const answers = [];
  for (const name of names.slice(0, -1)) {
    releases.push(stall(started[name]));
    const own = Array.from({ length: 30 }, () => started[name].send(records));
    t.equal(await Promise.race(own), 503);
    answers.push(...own);
  }
  // Requests that still wait for room are refused within this time.
  await sleep(2000);
  const held = (await sidecar.metrics()).loglathe_in_flight_bytes;
  t.ok(held > 400_000 && held < 1_000_000, `${held} of 2,400,000 bytes are held`);
  t.equal(await shop.send(records), 200);
  for (const release of releases) release();
  await Promise.all(answers);
});

t.test("rules that suddenly enlarge records during a stall do not hold the shared workers", async (t) => {
  const tenants = { shop: {}, bank: { next_hop: { timeout: "1h" } } };
  const keys = { rules: GROWING, limits: { in_flight_bytes: "1MiB" } };
  const { sidecar, shop, bank } = await startTenants(t, tenants, keys);
  await sidecar.logged("ready");
  t.equal(await bank.send(), 200, "so far the rules add nothing");
  const release = stall(bank);
  const records = Array(16).fill({ grow: "1" });
  const stalled = Array.from({ length: 12 }, () => bank.send(records));
  await sidecar.untilMetric('loglathe_listener_in_flight_bytes{listener="bank"}', (bytes) => bytes > 9_000_000);
  for (let count = 0; count < 3; count++) t.equal(await shop.send(), 200);

  release();
  const statuses = await Promise.all(stalled);
  t.strictSame(new Set(statuses), new Set([200, 503]), "one goes through, and others are to be sent again");
  t.equal(await bank.send(records), 200);
});
