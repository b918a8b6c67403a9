import { join } from "node:path";
import t from "tap";
import { spawnSidecar } from "../support/sidecar.js";
import { startRoundTrip } from "./round-trip.js";

const rules = 'e_table_map(tab_parse_csv(res_file("teams.csv", "text", 0.02, 0.02, 0.02)), "app", "team")';

t.test("a failed refresh shows in the log and the metrics, and the last good table serves", async (t) => {
  const { sidecar, through, config } = await startRoundTrip(
    t,
    { rules },
    { files: { "teams.csv": "app,team\nweb,shop" } },
  );
  const store = join(sidecar.folder, "teams.csv");
  const metric = async (name) => (await sidecar.metrics())[`loglathe_store_${name}{store="${store}"}`];
  t.strictSame([await metric("up"), await metric("failures_total")], [1, 0]);

  const failure = await sidecar.after(() => sidecar.write("teams.csv", "app;team"), "a load from a store failed");
  t.match(failure, { level: "warn", store, error: /separated by ";"/ });
  t.strictSame([await metric("up"), (await metric("failures_total")) > 0], [0, true]);
  t.match(await through({ app: "web" }), { team: "shop" });

  const lastSuccess = await metric("last_success_timestamp_seconds");
  await sidecar.after(() => sidecar.write("teams.csv", "app,team\nweb,front"), "a store is back");
  t.ok((await metric("last_success_timestamp_seconds")) > lastSuccess);
  t.match(await through({ app: "web" }), { team: "front" });

  await sidecar.after(() => sidecar.configure({ ...config, rules: "e_drop()" }), "reloaded");
  t.equal(await metric("up"), undefined, "a store that is no longer read is forgotten");
});

t.test("a table's rows are counted, and one that has become empty is logged", async (t) => {
  const { sidecar } = await startRoundTrip(t, { rules }, { files: { "teams.csv": "app,team\nweb,shop\ndb,data" } });
  const store = join(sidecar.folder, "teams.csv");
  const rows = async () => (await sidecar.metrics())[`loglathe_store_rows{store="${store}"}`];
  t.equal(await rows(), 2);
  const line = await sidecar.after(() => sidecar.write("teams.csv", "app,team"), "a store's data has become empty");
  t.match(line, { level: "warn", store });
  t.equal(await rows(), 0);
});

t.test("a store's series exist before anything has happened at it", async (t) => {
  // No record is sent, so nothing connects to this port.
  const config = { rules: `${rules}\ne_redis_map("id", "plan", "127.0.0.1", 1)` };
  const { sidecar } = await startRoundTrip(t, config, { files: { "teams.csv": "app,team\nweb,shop" } });
  const [redis, file] = ['store="redis://127.0.0.1:1/0"', `store="${join(sidecar.folder, "teams.csv")}"`];
  const expected = {
    [`up{${redis}}`]: 1,
    [`last_success_timestamp_seconds{${redis}}`]: 0,
    [`failures_total{${redis}}`]: 0,
    [`round_trips_total{${redis}}`]: 0,
    [`refused_keys_total{${redis}}`]: 0,
    [`lookups_total{${redis},cache="hit"}`]: 0,
    [`lookups_total{${redis},cache="miss"}`]: 0,
    [`failures_total{${file}}`]: 0,
    [`out_of_memory_total{${file}}`]: 0,
  };
  const metrics = await sidecar.metrics();
  for (const [series, value] of Object.entries(expected)) t.equal(metrics[`loglathe_store_${series}`], value, series);
});

t.test("a table that outgrows the worker's heap leaves the last good one, and the metrics say so", async (t) => {
  const files = { "teams.csv": "app,team\nweb,shop" };
  const { sidecar, through } = await startRoundTrip(t, { rules, worker_heap_bytes: "96MiB" }, { files });
  const store = join(sidecar.folder, "teams.csv");
  const rows = Array.from({ length: 1_500_000 }, (_, n) => `app${n},team${n}`);
  const grow = () => sidecar.write("teams.csv", `app,team\nweb,front\n${rows.join("\n")}`);
  t.match(await sidecar.after(grow, "a load from a store failed"), { store, error: /does not fit in memory/ });
  t.match(await through({ app: "web" }), { team: "shop" });
  const metrics = await sidecar.metrics();
  t.ok(metrics[`loglathe_store_out_of_memory_total{store="${store}"}`] > 0);
  t.has(metrics, { [`loglathe_store_up{store="${store}"}`]: 0, 'loglathe_worker_restarts_total{cause="memory"}': 0 });

  await sidecar.after(() => sidecar.write("teams.csv", "app,team\nweb,front"), "a store is back");
  t.match(await through({ app: "web" }), { team: "front" });
});

t.test("a first load that is refused stops the sidecar, with the cause", async (t) => {
  const sidecar = spawnSidecar(t, { rules, listeners: [{ protocol: "processor", listen: 0 }] });
  t.equal(await sidecar.exited, 1);
  t.match(sidecar.log.at(-1), { error: /teams\.csv: cannot read it: no such file/ });
});
