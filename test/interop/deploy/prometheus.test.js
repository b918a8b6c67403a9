// A real Prometheus scrapes a sidecar under load, and answers the queries of the alerts and of the dashboard.
import { spawnSync } from "node:child_process";
import t from "tap";
import { stringify } from "yaml";
import { startRoundTrip } from "../../sidecar/round-trip.js";
import { folderWith } from "../../support/folder.js";
import { freePort } from "../../support/ports.js";
import { PASSWORD, startRedis } from "../stores/servers.js";
import { daemonsOf } from "../support/daemon.js";
import { ALERTS, ALERTS_FILE, DASHBOARD } from "./files.js";

t.setTimeout(600_000);

/** What Grafana would put in. */
const VARIABLES = {
  __rate_interval: "2m",
  __range: "1h",
  namespace: "logging",
  job: "loglathe",
  instance: ".*",
  listener: "otlp-http",
};
const withVariables = (query) => query.replace(/\$(\w+)/g, (_, name) => VARIABLES[name]);

const redis = await startRedis();
t.teardown(() => redis.remove());
const rules = `
e_table_map(tab_parse_csv(res_file("teams.csv")), "app", "team")
e_redis_map("app", "plan", host="127.0.0.1", port=${redis.port}, password="${PASSWORD}")
e_set("n", ct_int(v("n")))`;
const { sidecar, hop, send } = await startRoundTrip(t, { rules }, { files: { "teams.csv": "app,team\nweb,shop" } });

const daemons = daemonsOf(t);
const address = `127.0.0.1:${await freePort()}`;
const target = { targets: [(await sidecar.logged("listening")).admin], labels: { namespace: "logging" } };
const config = {
  global: { scrape_interval: "2s", evaluation_interval: "2s" },
  rule_files: [ALERTS_FILE],
  scrape_configs: [{ job_name: "loglathe", static_configs: [target] }],
};
const flags = ["--config.file=prometheus.yaml", "--storage.tsdb.path=data", `--web.listen-address=${address}`];
await daemons.start(["prometheus", ...flags], { cwd: folderWith(t, { "prometheus.yaml": stringify(config) }) });

async function ask(query) {
  const response = await fetch(`http://${address}/api/v1/query?${new URLSearchParams({ query })}`);
  if (!response.ok) throw new Error(`${query}: ${await response.text()}`);
  return (await response.json()).data.result;
}
const hasData = async (query) => (await ask(query)).some(({ value }) => Number.isFinite(Number(value[1])));
const firing = async () => (await ask('ALERTS{alertstate="firing"}')).map(({ metric }) => metric.alertname);
await daemons.until("the first scrape", () => hasData("loglathe_ready").catch(() => false));

t.test("promtool finds no fault with the metrics", async (t) => {
  const input = (await sidecar.admin("/metrics")).body;
  t.match(spawnSync("promtool", ["check", "metrics"], { input, encoding: "utf8" }), { status: 0, stderr: /^$/ });
});

t.test("before the first request, all that an alert selects exists", async (t) => {
  const selectors = ALERTS.flatMap(({ expr }) => expr.match(/\b(?:loglathe_\w+|up\b)(?:\{.*?\})?/g));
  for (const selector of new Set(selectors)) t.ok(await hasData(selector), selector);
});

t.test("under load, every query of the dashboard returns data", async (t) => {
  const batch = Array.from({ length: 500 }, (_, n) => ({ app: "web", n: n === 0 ? "no number" : String(n) }));
  const sendAndAsk = async () => {
    await Promise.all([send(batch), send(batch), send(batch), send(batch)]);
    return hasData("count_over_time((loglathe_records_in_total > 0)[1m:2s]) >= 3");
  };
  await daemons.until("the load has been scraped", sendAndAsk);
  for (const { title, targets = [] } of DASHBOARD.panels)
    for (const { expr, refId } of targets) t.ok(await hasData(withVariables(expr)), `${title}, ${refId}`);
  for (const { name, query } of DASHBOARD.templating.list.filter(({ type }) => type === "query")) {
    const [, selector, label] = /^label_values\((.*), (\w+)\)$/.exec(query);
    t.match(await ask(withVariables(selector)), [{ metric: { [label]: new RegExp(VARIABLES[name]) } }], `$${name}`);
  }
  t.strictSame(await firing(), [], "no alert fires");
});

t.test("the very first lost request fires its alert", async (t) => {
  hop.answer = () => [400, {}];
  t.equal(await send([{ app: "web", n: "1" }]), 400);
  await daemons.until("an alert fires", async () => (await firing()).length > 0);
  t.strictSame(await firing(), ["LoglatheRequestsLost"]);
});
