import { readFileSync } from "node:fs";
import { Engine } from "#dist/engine/engine.js";
import { runJob } from "#dist/formats/transform.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { WIRES } from "../../test/support/codecs.js";
import { formatRatio, printTable } from "../support/report.js";
import { interleave, median } from "../support/statistics.js";
import { generatedInput } from "../support/workloads.js";

const BATCH_RECORDS = 1000;
/** It reads every record and writes it again. */
const NO_CHANGE = 'e_drop_fields("absent")';
const RULES = { "no change": NO_CHANGE, "e_redact()": "e_redact()", "own keys": 'e_redact(keys=[".*pin"])' };
const { forward, redpanda, vector } = WIRES;
const otlpLogs = (codec, id) => (records) => {
  const data = { severityText: "INFO", severityNumber: 9, traceId: id(16), spanId: id(8) };
  const scope = { name: "shop.http", version: "1.4.0" };
  const logRecords = records.map((body) => ({ body, attributes: { "log.iostream": "stdout" }, ...data }));
  const resource = { attributes: { "service.name": "shop", "host.name": "node-1" } };
  return WIRES[codec].buildLogs([{ resource, scopeLogs: [{ scope, logRecords }] }]);
};
/** Requests in which each record also has what its shipper can put beside it. */
const WITH_PROTOCOL_DATA = {
  forward: (records) =>
    forward.pack([
      "app",
      records.map((record) => [[forward.eventTime(5), { otlp: { severity_text: "INFO" } }], record]),
    ]),
  otlp: otlpLogs("otlp", (length) => Buffer.alloc(length, "5b8efff798038103d2", "hex")),
  "otlp-json": otlpLogs("otlp-json", (length) => Buffer.alloc(length, "5b8efff798038103d2", "hex").toString("hex")),
  vector(records) {
    const value = vector.toValue({ vector: { source_type: "file", ingest_timestamp: new Date(0) } });
    const log = (record) => ({
      ...vector.rootOf(record),
      metadata: value,
      metadataFull: { value, sourceType: "file" },
    });
    return vector.buildEvents(records.map((record) => ({ log: log(record) })));
  },
  redpanda: (records) =>
    redpanda.buildMessages(
      records.map((record, index) => ({
        bytes: JSON.stringify(record),
        metadata: { kafka_topic: "logs", kafka_partition: 3, kafka_offset: index },
      })),
    ),
};
const INPUTS = [
  ["ndjson", "access"],
  ["ndjson", "json"],
  ["ndjson", "filter"],
  ["forward", "access"],
  ["otlp", "access"],
  ["otlp-json", "access"],
  ["vector", "access"],
  ["redpanda", "access"],
  ...Object.keys(WITH_PROTOCOL_DATA).map((codec) => [codec, "access", true]),
];

const LENGTHS = [2 ** 12, 2 ** 15, 2 ** 18];
const BYTES_A_SAMPLE = 2 ** 18;
/** Each starts a detector again and again, and never lets it finish; or is nothing but secrets. */
const HOSTILE = [
  "1",
  "4111 ",
  "+1 ",
  "DE89 ",
  "a@",
  "@a.",
  "a%40",
  "password: | # ",
  "token.",
  '"token", ',
  "://a:",
  "eyJ-",
  "Bearer ",
  "token",
  "pwd=",
  'pwd="',
  "pwd=[",
  "a=",
  "密：",
  "1:",
  "1.",
  "\\",
  "-----BEGIN PRIVATE KEY-----",
  "a@b.cc ",
];
const EVERY_DETECTOR = 'e_redact()\ne_redact(types=["ip"], keys=["a"])';

/** `e_redact` on records without secrets, beside rules that change nothing: bytes in to bytes out, without start-up. */
export async function redaction({ records, runs }) {
  const results = {};
  for (const [codec, workload, hasProtocolData] of INPUTS) {
    const lines = readFileSync(await generatedInput(workload, BATCH_RECORDS), "utf8")
      .trim()
      .split("\n");
    const build = hasProtocolData ? WITH_PROTOCOL_DATA[codec] : WIRES[codec].buildRequest;
    const request = build(lines.map((line) => JSON.parse(line)));
    const engines = new Map(Object.entries(RULES).map(([name, rules]) => [name, new Engine(rules)]));
    const rounds = Math.ceil(records / BATCH_RECORDS);
    const samples = await interleave([...engines.keys()], runs, (name) =>
      time(engines.get(name), codec, request, rounds),
    );
    results[`${workload}, ${codec}${hasProtocolData ? " with protocol data" : ""}`] = Object.fromEntries(
      Array.from(samples, ([name, times]) => [name, median(times) / BATCH_RECORDS]),
    );
  }
  const rows = Object.entries(results).map(([input, times]) => {
    const [base, ...others] = Object.values(times);
    return [input, base.toFixed(0), ...others.map((each) => `${each.toFixed(0)} (${formatRatio(each / base)})`)];
  });
  printTable("CPU time for a record without secrets, in nanoseconds", ["records", ...Object.keys(RULES)], rows);
  return results;
}

/** The cost of a byte should not grow with the text. */
export async function hostile({ runs }) {
  const engine = new Engine(EVERY_DETECTOR, { limits: { record_milliseconds: 60_000 } });
  const results = {};
  for (const piece of HOSTILE) {
    const samples = await interleave(LENGTHS, runs, async (length) => {
      const request = Buffer.from(piece.repeat(length / Buffer.byteLength(piece)));
      return (await time(engine, "text", request, BYTES_A_SAMPLE / length)) / request.length;
    });
    results[piece] = LENGTHS.map((length) => median(samples.get(length)));
  }
  const rows = Object.entries(results).map(([piece, times]) => [
    JSON.stringify(piece),
    ...times.map((each) => each.toFixed(1)),
  ]);
  const header = ["repeated text", ...LENGTHS.map((length) => `${length} bytes`)];
  printTable("CPU time of e_redact on hostile text, in nanoseconds a byte", header, rows);
  return results;
}

/** In nanoseconds a request. */
async function time(engine, codecName, request, rounds) {
  const job = { codec: await codecNamed(codecName), request, send() {} };
  const before = process.cpuUsage();
  for (let round = 0; round < rounds; round++) {
    const { errors } = await runJob(engine, job);
    if (errors.length > 0) throw new Error(`a record failed: ${errors[0].message}`);
  }
  const { user, system } = process.cpuUsage(before);
  return (1000 * (user + system)) / rounds;
}
