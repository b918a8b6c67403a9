import { join } from "node:path";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { folderWith } from "../support/folder.js";
import { freePort } from "../support/ports.js";
import { startRoundTrip } from "./round-trip.js";

const port = await freePort();
const table = (source) => `e_table_map(tab_parse_csv(${source}), "app", "team")`;
const database = `e_table_map(res_rds_mysql("\${host}:${port}", "reader", "x", "\${p}", table="users"), "id", "team")`;
const object = table(`res_oss_file("http://\${host}:${port}", "", "", "tables", "\${p}")`);

/** The labels of a store that cannot be loaded, and all else that is told of it. */
async function told(rules, p) {
  const events = [];
  const engine = new Engine(rules, {
    params: { host: "127.0.0.1", p },
    stores: { folder: "/tables", deadlineMilliseconds: 1 },
    onStoreEvent: (event) => events.push(event),
  });
  const { message } = await engine.ready().catch((error) => error);
  await engine.close();
  return { labels: [...new Set(events.map(({ store }) => store))], text: JSON.stringify([events, message]) };
}

t.test("a label keeps a host and a path that parameters gave, and loses what opens a store", async (t) => {
  for (const [rules, p, label] of [
    [database, "shop", `mysql://127.0.0.1:${port}/shop/users`],
    [object, "dt=2026/ada@example.csv", `s3://127.0.0.1:${port}/tables/dt=2026/ada@example.csv`],
    [object, "a.csv?X-Amz-Signature=HUNTER2", `s3://127.0.0.1:${port}/tables/a.csv?***`],
    [database, "root:HUNTER2@db/shop", `mysql://127.0.0.1:${port}/***@db/shop/users`],
    [database, "dbname=shop password=HUNTER2", `mysql://127.0.0.1:${port}/dbname=shop password=***`],
    [table('res_file("${p}")'), "https://ada:HUN/TER2@files.test/a.csv", "/tables/https:/***@files.test/a.csv"],
  ]) {
    const { labels, text } = await told(rules, p);
    t.strictSame(labels, [label]);
    t.notMatch(text, /HUN|TER2/);
  }
});

t.test("a parameter that is named as a secret reaches neither the metrics nor the log", async (t) => {
  const folder = folderWith(t, { "eu/HUNTER2/teams.csv": "app,team\nweb,shop" });
  const rules = table('res_file("${region}/${share_token}/teams.csv")');
  const params = { region: "eu", share_token: "HUNTER2" };
  const { sidecar } = await startRoundTrip(t, { rules, params, log_level: "debug" }, { folder });
  const metrics = await sidecar.metrics();
  t.equal(metrics[`loglathe_store_rows{store="${join(folder, "eu/${share_token}/teams.csv")}"}`], 1);
  t.notMatch(JSON.stringify([metrics, sidecar.log]), "HUNTER2");
});
