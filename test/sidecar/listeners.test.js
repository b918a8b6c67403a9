// Listeners with names and rules of their own.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { loglathe, parseLines } from "../support/cli.js";
import { startTenants } from "./tenants.js";

const tag = (value) => `e_set("tag", "${value}")`;
const reloaded = (sidecar, action) => sidecar.after(action, "reloaded");

t.test("each listener has its own rules and settings, and they label its metrics and its log", async (t) => {
  const rules = 'e_set("tag", "${team}", "utc", dt_parsetimestamp("1970-01-02 00:00:00"), "n", ct_int(v("a")))';
  const { sidecar, shop, bank, mail } = await startTenants(
    t,
    {
      shop: {},
      bank: { params: { team: "bank" }, timezone: "Asia/Shanghai", on_error: "drop" },
      mail: { rules_file: "mail.dsl" },
    },
    { rules, params: { team: "all" } },
    { files: { "mail.dsl": tag("mail of ${team}") } },
  );
  await sidecar.logged("ready");
  t.strictSame(await shop.through(), { a: "1", tag: "all", utc: "86400", n: "1" });
  t.strictSame(await bank.through(), { a: "1", tag: "bank", utc: "57600", n: "1" });
  t.strictSame(await mail.through(), { a: "1", tag: "mail of all" });

  t.match(await shop.through({ a: "x" }), { __error__: /ct_int/ });
  await bank.send([{ a: "x" }, { a: "y" }]);
  t.equal(bank.hop.records.length, 1, "its failed records are dropped");
  t.has(await sidecar.metrics(), {
    loglathe_workers: 3,
    'loglathe_records_in_total{listener="mail"}': 1,
    'loglathe_rule_errors_total{line="1",listener="shop"}': 1,
    'loglathe_rule_errors_total{line="1",listener="bank"}': 2,
    'loglathe_worker_restarts_total{cause="crash",listener="bank"}': 0,
    'loglathe_listener_ready{listener="bank"}': 1,
  });
  t.match(await sidecar.logged("records failed"), { listener: "shop" });
  t.equal((await sidecar.admin("/readyz/post")).status, 404);
});

t.test("listeners share the top level's workers until one gets rules of its own", async (t) => {
  const { sidecar, config, shop, bank } = await startTenants(t, { shop: {}, bank: {} }, { rules: tag("all") });
  const state = async () => [
    (await shop.through()).tag,
    (await bank.through()).tag,
    (await sidecar.metrics()).loglathe_workers,
  ];
  await sidecar.logged("ready");
  t.strictSame(await state(), ["all", "all", 1]);

  const listeners = [shop.listener, { ...bank.listener, rules: tag("bank") }];
  t.match(await reloaded(sidecar, () => sidecar.configure({ ...config, listeners })), { listener: "bank" });
  t.strictSame(await state(), ["all", "bank", 2]);

  await sidecar.after(() => sidecar.configure({ ...config, listeners: listeners.toReversed() }), /needs a restart/);
  t.strictSame(await state(), ["all", "bank", 2], "rules stay with their listener when the list is reordered");

  await reloaded(sidecar, () => sidecar.configure(config));
  t.strictSame(await state(), ["all", "all", 1]);
  t.has(await sidecar.metrics(), { loglathe_restart_needed: 0, 'loglathe_reloads_total{result="success"}': 2 });

  const other = { protocol: "processor", listen: 0, rules: tag("other") };
  await sidecar.after(() => sidecar.configure({ listeners: [other] }), /needs a restart/);
  t.strictSame(await state(), ["all", "all", 1], "listeners that are no longer named keep their rules");
});

t.test("a named listener keeps its rules when another is to get its address", async (t) => {
  const { sidecar, config, shop } = await startTenants(t, { shop: { rules: tag("shop") } }, {});
  await sidecar.logged("ready");
  const listeners = [
    { ...shop.listener, name: "games", rules: tag("games") },
    { ...shop.listener, listen: "unix:moved.sock" },
  ];
  await sidecar.after(() => sidecar.configure({ ...config, listeners, log_level: "debug" }), /needs a restart/);
  await reloaded(sidecar, () => sidecar.child.kill("SIGHUP"));
  t.equal((await shop.through()).tag, "shop");
});

t.test("each has its own recording, which replay and query read with its rules", async (t) => {
  const { sidecar, shop, bank, plain } = await startTenants(
    t,
    { shop: {}, bank: { rules: tag("bank") }, plain: { name: undefined } },
    { rules: tag("all"), record: { directory: "recordings" } },
  );
  await sidecar.logged("ready");
  for (const [from, tenant] of Object.entries({ shop, bank, plain })) await tenant.send([{ from }]);
  await sidecar.untilMetric('loglathe_batches_recorded_total{listener="bank"}', (count) => count === 1);
  await sidecar.stop();
  t.strictSame(readdirSync(join(sidecar.folder, "recordings")), ["0000000000000000.llrec", "bank", "shop"]);

  const run = (...args) => loglathe(args, sidecar.folder);
  const printed = async (...args) => parseLines((await run(...args)).stdout).map(({ from, tag }) => `${from} ${tag}`);
  t.strictSame(await printed("replay", "config.yaml", "recordings/bank"), ["bank bank"]);
  t.strictSame(await printed("replay", "config.yaml", "recordings", "--listener", "shop"), ["shop all"]);
  t.strictSame(await printed("replay", "config.yaml", "recordings", "--listener", "otlp-http-3"), ["plain all"]);
  t.strictSame(await printed("query", "*", "recordings/bank", "--rules", "config.yaml"), ["bank bank"]);
  t.strictSame(await printed("query", "*", "recordings"), ["plain undefined", "bank undefined", "shop undefined"]);
  t.match(await run("query", "*", "recordings", "--listener", "post"), { status: 2, stderr: /no recording of post/ });
});
