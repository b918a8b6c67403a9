// What real shippers make of a backend's delay, and of being asked to connect again.
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { stringify } from "yaml";
import { folderWith } from "../support/folder.js";
import { startRoutes } from "../support/routes.js";
import { startRelay } from "../support/tcp-relay.js";
import { delimited } from "../support/wire/protobuf.js";
import { startSending } from "./support/collector.js";
import { daemonsOf } from "./support/daemon.js";
import { versionOf } from "./support/example-loop.js";

const DELAY_SECONDS = 3;
const RETRY_INFO = delimited(
  3,
  delimited(1, "type.googleapis.com/google.rpc.RetryInfo"),
  delimited(2, delimited(1, [0x08, DELAY_SECONDS])),
);
const EXPORTERS = {
  "otlp-grpc": {
    type: "otlp_grpc",
    settingsOf: (address) => ({ endpoint: address, tls: { insecure: true } }),
    refusal: {
      status: 8,
      headers: { "grpc-message": "over quota", "grpc-status-details-bin": RETRY_INFO.toString("base64") },
    },
  },
  "otlp-http": {
    type: "otlp_http",
    settingsOf: (address) => ({ endpoint: `http://${address}` }),
    refusal: { status: 429, headers: { "retry-after": DELAY_SECONDS }, body: "over quota" },
  },
};
const numbered = (count) => Array.from({ length: count }, (_, n) => ({ n: String(n) }));

/** `send` starts a shipper of 3,000 records. The next hop is slow enough for several connections to grow old. */
async function checkAging(t, name, send) {
  const [route] = (await startRoutes(t, {}, { names: [name], listener: { max_connection_age: "300ms" } })).routes;
  const relay = await startRelay(t, Number(route.address.split(":")[1]));
  route.hop.answer = () => sleep(100, "take");
  await send(`127.0.0.1:${relay.port}`, numbered(3000));
  const arrived = [...(await route.untilArrived(3000)), ...(await sleep(1000).then(() => route.arrivals()))];
  t.strictSame([arrived.length, new Set(arrived.map(({ n }) => n)).size], [3000, 3000], "each record arrives once");
  t.ok(relay.connections > (name === "otlp-http" ? 15 : 2), `over ${relay.connections} connections`);
}

for (const [name, { type, settingsOf, refusal }] of Object.entries(EXPORTERS)) {
  await t.test(`the Collector waits as long as the backend asks, over ${name}`, async (t) => {
    const [route] = (await startRoutes(t, {}, { names: [name] })).routes;
    const times = [];
    route.hop.answer = () => (times.push(performance.now()) === 1 ? refusal : "take");
    const pipeline = { records: numbered(10), type, settings: settingsOf(route.address) };
    const collector = await startSending(t, daemonsOf(t), [pipeline]);
    await route.untilArrived(10);
    t.ok(times[1] - times[0] > DELAY_SECONDS * 990, `${Math.round(times[1] - times[0])} ms, in place of its own 50`);
    t.match(collector.log, "over quota");
  });

  await t.test(`the Collector connects again, over ${name}`, (t) =>
    checkAging(t, name, (address, records) =>
      startSending(t, daemonsOf(t), [{ records, type, settings: settingsOf(address) }]),
    ),
  );
}

await t.test("Vector connects again", { skip: !versionOf("vector") && "vector is not on the PATH" }, (t) =>
  checkAging(t, "vector", (address, records) => {
    const config = {
      data_dir: ".",
      sources: { app: { type: "file", include: ["app.log"] } },
      transforms: { parsed: { type: "remap", inputs: ["app"], source: ". = parse_json!(.message)" } },
      sinks: {
        out: { type: "vector", inputs: ["parsed"], address, batch: { max_events: 10 }, request: { concurrency: 10 } },
      },
    };
    const lines = records.map((record) => `${JSON.stringify(record)}\n`).join("");
    const cwd = folderWith(t, { "app.log": lines, "vector.yaml": stringify(config) });
    return daemonsOf(t).start(["vector", "--config", "vector.yaml"], { cwd });
  }),
);
