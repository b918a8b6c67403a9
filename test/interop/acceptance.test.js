// A receiver refuses a whole request for one record that it cannot take, so it is the judge of what the codecs write.
import { readFileSync } from "node:fs";
import { connect } from "node:http2";
import { join } from "node:path";
import protobuf from "protobufjs";
import t from "tap";
import { pass, WIRES } from "../support/codecs.js";
import { folderWith } from "../support/folder.js";
import { COLLECTOR } from "./support/collector.js";
import { daemonsOf } from "./support/daemon.js";
import { versionOf, withFreePorts } from "./support/example-loop.js";

// The library that builds and reads the requests has a limit of its own.
protobuf.util.recursionLimit = protobuf.Reader.recursionLimit = 1000;

const TYPES = { otlp: "application/x-protobuf", "otlp-json": "application/json" };

const [config] = await withFreePorts([
  `receivers: { otlp: { protocols: { http: { endpoint: "127.0.0.1:1" } } } }
exporters: { file: { path: out.ndjson } }
service:
  telemetry: { metrics: { level: none } }
  pipelines: { logs: { receivers: [otlp], exporters: [file] } }`,
]);
const addressIn = (text) => /127[\d.:]+/.exec(text)[0];
const url = `http://${addressIn(config)}/v1/logs`;
const cwd = folderWith(t, { "config.yaml": config });
const daemons = daemonsOf(t);
await daemons.start([COLLECTOR, "--config", "config.yaml"], { cwd });
await daemons.until("the Collector listens", () => fetch(url).catch(() => false));

async function isTaken(codec, body) {
  const response = await fetch(url, { method: "POST", headers: { "content-type": TYPES[codec] }, body });
  await response.arrayBuffer();
  return response.ok;
}

const nest = (shape, leaf) => [...shape].reduce((inner, kind) => (kind === "m" ? { a: inner } : [inner]), leaf);
const requestOf = (codec, record) => WIRES[codec].buildLogs([{ scopeLogs: [{ logRecords: [record] }] }]);

/** For each place, the field that rules know it by, and a record with fields there. */
const PLACES = {
  "a map body": ["v", (fields) => ({ body: fields })],
  "an attribute": ["v", (fields) => ({ body: "x", attributes: fields })],
  "a list body": ["content", ({ content, ...attributes }) => ({ body: content ?? "x", attributes })],
};
const SHAPES = [31, 32, 33, 34]
  .flatMap((maps) => ["", "l", "ll"].map((lists) => "m".repeat(maps - 1) + lists + "l"))
  .concat([47, 48, 49, 50].map((lists) => "l".repeat(lists)));

for (const codec of Object.keys(TYPES)) {
  for (const [place, [name, recordOf]] of Object.entries(PLACES)) {
    await t.test(`${codec}: a record fails just where the Collector would refuse ${place}`, async (t) => {
      const verdicts = new Set();
      for (const value of SHAPES.flatMap((shape) => ["x", {}].map((leaf) => nest(shape, leaf)))) {
        const [shallow, deep] = [{ text: JSON.stringify({ value }) }, { [name]: value }].map(recordOf);
        const rules = `e_move("text.value", "${name}")`;
        const [message] = (await pass(codec, rules, requestOf(codec, shallow))).messages;
        const fits = await isTaken(codec, requestOf(codec, deep));
        t.strictSame([await isTaken(codec, message), message.includes("nested deeper")], [true, !fits]);
        verdicts.add(fits);
      }
      t.equal(verdicts.has(false), codec === "otlp");
    });
  }
}

await t.test("the Collector takes the padding of an erased member in JSON, and reads on", async (t) => {
  const records = [
    '{"body":{"stringValue":"hunter2"},"body":{"stringValue":"kept1"}}',
    '{"body":{"stringValue":"hunter2","stringValue":"kept2"}}',
    '{"attributes":[{"key":"a","value":{"stringValue":"hunter2"},"value":{"stringValue":"kept3"}}]}',
    '{"severityText":"hunter2","severityText":"kept4"}',
  ];
  const request = `{"resourceLogs":[{"scopeLogs":[{"logRecords":[${records}]}]}]}`;
  const [message] = (await pass("otlp-json", 'e_if(v("__severity_text__"), e_redact())', Buffer.from(request)))
    .messages;
  t.notMatch(message.toString(), "hunter2");
  t.ok(await isTaken("otlp-json", message));
  const shown = () => readFileSync(join(cwd, "out.ndjson"), "utf8").match(/kept\d/g) ?? [];
  await daemons.until("the records are written", () => shown().length > 0);
  t.strictSame(shown(), ["kept1", "kept2", "kept3", "kept4"]);
});

await t.test("Vector takes the padding of an erased field", { skip: !versionOf("vector") }, async (t) => {
  const { buildEvents, toValue } = WIRES.vector;
  const [secret, fine] = ["hunter2", "kept"].map((text) => ({ key: "a", value: toValue(text) }));
  const twice = { ...toValue("hunter2"), boolean: true };
  const request = buildEvents([
    { log: { fields: [secret], value: toValue({ a: "kept" }) } },
    { log: { fields: [fine, { key: "b", value: twice }] } },
    { log: { fields: [fine], metadata: toValue({ a: "hunter2" }), metadataFull: { value: toValue({}) } } },
  ]);
  const [message] = (await pass("vector", 'e_if(v("__meta__:a"), e_drop())\ne_redact()', request)).messages;
  t.notMatch(message.toString(), "hunter2");

  const [config] = await withFreePorts([
    `data_dir: .
sources: { in: { type: vector, address: "127.0.0.1:1" } }
sinks: { out: { type: file, inputs: [in], path: out.ndjson, encoding: { codec: json } } }`,
  ]);
  const cwd = folderWith(t, { "config.yaml": config, "out.ndjson": "" });
  const daemons = daemonsOf(t);
  await daemons.start(["vector", "--config", "config.yaml"], { cwd });
  await daemons.until("Vector takes the request", async () => (await pushEvents(addressIn(config), message)) === "0");
  const lines = () => readFileSync(join(cwd, "out.ndjson"), "utf8").split("\n").slice(0, -1);
  await daemons.until("the records are written", () => lines().length === 3);
  t.match(
    lines().map((line) => JSON.parse(line)),
    [{ a: "kept" }, { a: "kept", b: true }, { a: "kept" }],
  );
});

/** Gives gRPC's status, or undefined where nothing listens. */
function pushEvents(address, message) {
  const head = Buffer.alloc(5);
  head.writeUInt32BE(message.length, 1);
  const session = connect(`http://${address}`).on("error", () => {});
  const headers = { ":method": "POST", ":path": "/vector.Vector/PushEvents", "content-type": "application/grpc" };
  return new Promise((resolve) => {
    const stream = session.request(headers).on("error", () => {});
    stream.on("trailers", (trailers) => resolve(trailers["grpc-status"])).on("close", resolve);
    stream.end(Buffer.concat([head, message])).resume();
  }).finally(() => session.destroy());
}
