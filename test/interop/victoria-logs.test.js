// examples/victoria-logs, between a real Collector and a real VictoriaLogs.
import { readFileSync } from "node:fs";
import t from "tap";
import { parseLines } from "../support/cli.js";
import { folderWith } from "../support/folder.js";
import { PEERS } from "../support/peers/index.js";
import { isListening } from "../support/ports.js";
import { startSidecar } from "../support/sidecar.js";
import { startSending } from "./support/collector.js";
import { daemonsOf } from "./support/daemon.js";
import { withFreePorts } from "./support/example-loop.js";
import { goProgram } from "./support/go-program.js";

const VICTORIA_LOGS = goProgram("victoria-logs");
const EXAMPLE = readFileSync(new URL("../../examples/victoria-logs/sidecar.yaml", import.meta.url), "utf8");
const [USER, PASSWORD] = ["writer", "correct-horse"];
const basic = (password) => `Basic ${btoa(`${USER}:${password}`)}`;
const RECORDS = 2000;

const daemons = daemonsOf(t);
const [config] = await withFreePorts([EXAMPLE]);
const [, store, port] = /http:\/\/(127\.0\.0\.1:(\d+))/.exec(config);
const flags = {
  httpListenAddr: store,
  storageDataPath: folderWith(t),
  "httpAuth.username": USER,
  "httpAuth.password": PASSWORD,
};
await daemons.start([VICTORIA_LOGS, ...Object.entries(flags).map(([name, value]) => `-${name}=${value}`)]);
await daemons.until("VictoriaLogs listens", () => isListening(Number(port)));

const start = (t, password) => startSidecar(t, config, { env: { VICTORIA_LOGS_AUTHORIZATION: basic(password) } });

async function stored(tenant) {
  const headers = { authorization: basic(PASSWORD), AccountID: tenant };
  const response = await fetch(`http://${store}/select/logsql/query?query=*`, { headers });
  return parseLines(await response.text());
}

async function sendOne(sidecar, peer, headers) {
  const sender = PEERS[peer].connect(sidecar.address);
  return sender.send(PEERS[peer].build([{ a: "1" }]), { headers }).finally(sender.close);
}

await t.test("each tenant reads back its own records, transformed", async (t) => {
  const sidecar = await start(t, PASSWORD);
  const tenants = ["12", "34"];
  const recordsOf = (tenant, card) =>
    Array.from({ length: RECORDS }, (_, n) => ({ app: `app-${tenant}`, n: String(n), text: `paid with ${card} é` }));
  const pipelines = tenants.map((tenant) => ({
    records: recordsOf(tenant, "4111111111111111"),
    type: "otlp_http",
    settings: { endpoint: `http://${sidecar.address}`, headers: { AccountID: tenant } },
  }));
  await startSending(t, daemons, pipelines).then(async (collector) => {
    for (const tenant of tenants)
      await daemons.until("all is stored", async () => (await stored(tenant)).length >= RECORDS);
    await collector.kill();
  });
  for (const tenant of tenants) {
    const rows = (await stored(tenant)).sort((one, other) => one.n - other.n);
    t.strictSame(
      rows.map(({ app, n, text }) => ({ app, n, text })),
      recordsOf(tenant, "[REDACTED]"),
      `tenant ${tenant}`,
    );
    t.strictSame(
      new Set(rows.map(({ _stream }) => _stream)),
      new Set([`{app="app-${tenant}"}`]),
      "the configured header counts",
    );
  }
  t.strictSame(await stored("0"), [], "nothing went to the default tenant");
});

await t.test("its reasons for a refusal reach the shipper, and not the log", async (t) => {
  const sidecar = await start(t, PASSWORD);
  t.match(await sendOne(sidecar, "otlp-http", { AccountID: "acme" }), {
    outcome: "drop",
    detail: /HTTP 400: .*cannot parse "acme"/,
  });
  t.match(await sendOne(sidecar, "otlp-http-json"), { outcome: "drop", detail: /Use protobuf encoding/ });
  t.match(await sidecar.logged("a request was refused for good"), { answer: "HTTP 400" });
  t.notMatch(JSON.stringify(sidecar.log), /acme|AccountID|Basic/);
});

await t.test("a wrong password loses nothing", async (t) => {
  t.match(await sendOne(await start(t, "wrong"), "otlp-http"), { outcome: "retry", detail: /HTTP 401/ });
});
