// Each shipper sets protocol data in its own way, and says in its own words what it got back.
import { execFileSync } from "node:child_process";
import t from "tap";
import { runLoop, versionOf } from "./support/example-loop.js";
import { goProgram } from "./support/go-program.js";

const TRACE = "5b8efff798038103d269b633813fc60c";
const SPAN = "eee19b7ec3c1b174";

const vector = versionOf("vector");
const hasRemap = vector && execFileSync("vector", ["list"], { encoding: "utf8" }).includes("- remap\n");

await t.test(vector ?? "Vector", { skip: !hasRemap && "no vector with remap is on the PATH" }, async (t) => {
  const [record] = await runLoop(t, {
    command: ["vector"],
    shipper: `
data_dir: .
sources:
  app: { type: file, include: [app.log] }
  back: { type: vector, address: "127.0.0.1:2" }
transforms:
  before:
    type: remap
    inputs: [app]
    source: |
      %team = { "name": "shop", "pin": 7 }
      . = { "timestamp": t'2023-11-14T22:13:20.123456789Z' }
  after:
    type: remap
    inputs: [back]
    source: |
      .seen = { "team": %team, "route": %route }
      .nanoseconds = to_string(to_unix_timestamp(timestamp!(.timestamp), "nanoseconds"))
sinks:
  sidecar: { type: vector, inputs: [before], address: "127.0.0.1:1" }
  out: { type: file, inputs: [after], path: out.ndjson, encoding: { codec: json } }`,
    protocol: "vector",
    rules: `e_set("team", v("__meta__:team.name"), "ns", v("__time_ns_part__"))
e_set("__meta__:route.to", "audit", "__time_ns_part__", 42)
e_drop_fields("__meta__:team.pin")`,
    lines: ["a line"],
    isComplete: (output) => output.length > 0,
  });
  t.has(record, { team: "shop", ns: "123456789", nanoseconds: "1700000000000000042" });
  t.strictSame(record.seen, { team: { name: "shop" }, route: { to: "audit" } });
});

const fluentBit = versionOf("fluent-bit");
const MODES = { "Forward mode": "", "Message mode": "tag: app.$n, " };

for (const [mode, tag] of Object.entries(MODES)) {
  await t.test(
    `${fluentBit ?? "Fluent Bit"}, ${mode}`,
    { skip: !fluentBit && "fluent-bit is not on the PATH" },
    async (t) => {
      const [record] = await runLoop(t, {
        command: ["fluent-bit"],
        shipper: `
service: { flush: 1 }
pipeline:
  inputs:
    - name: dummy
      tag: app.logs
      samples: 1
      dummy: '{"n": "one"}'
      metadata: '{"team": {"name": "shop", "pin": 7}}'
      start_time_sec: 1700000000
      start_time_nsec: 123456789
      fixed_timestamp: true
    - { name: forward, listen: 127.0.0.1, port: 2, tag_prefix: done. }
  filters:
    - name: lua
      match: done.*
      call: tell
      time_as_table: true
      code: |
        function tell(tag, time, group, metadata, record)
          record.seen = metadata
          record.time = time
          return 2, time, metadata, record
        end
  outputs:
    - { name: forward, match: "app.*", ${tag}host: 127.0.0.1, port: 1, retry_limit: no_limits }
    - { name: file, match: "done.*", file: out.ndjson, format: plain }`,
        protocol: "forward",
        rules: `e_set("team", v("__meta__:team.name"), "ns", v("__time_ns_part__"))
e_set("__meta__:route", "audit", "__time_ns_part__", 42)
e_drop_fields("__meta__:team.pin")`,
        lines: [],
        isComplete: (output) => output.length > 0,
      });
      t.strictSame(record, {
        n: "one",
        team: "shop",
        ns: "123456789",
        seen: { team: { name: "shop" }, route: "audit" },
        time: { sec: 1700000000, nsec: 42 },
      });
    },
  );
}

const EXPORTERS = {
  "otlp-grpc": 'otlp_grpc: { endpoint: "127.0.0.1:1", tls: { insecure: true } }',
  "otlp-http": 'otlp_http: { endpoint: "http://127.0.0.1:1", encoding: json }',
};

for (const [protocol, exporter] of Object.entries(EXPORTERS)) {
  await t.test(`the Collector over ${protocol}`, async (t) => {
    const collector = goProgram("collector");
    const scopesOf = (output) =>
      output.flatMap(({ resourceLogs }) => resourceLogs.flatMap(({ scopeLogs }) => scopeLogs));
    const output = await runLoop(t, {
      command: [collector, "--set=service::telemetry::metrics::level=none"],
      shipper: `
receivers:
  file_log:
    include: [app.log]
    start_at: beginning
    operators: [{ type: json_parser, severity: { parse_from: attributes.level } }]
  otlp: { protocols: { ${protocol.slice("otlp-".length)}: { endpoint: "127.0.0.1:2" } } }
processors:
  transform:
    log_statements:
      - set(log.body, Concat([log.trace_id.string, log.span_id.string, log.severity_text], " "))
        where log.severity_number == SEVERITY_NUMBER_FATAL
exporters:
  ${exporter}
  file: { path: out.ndjson }
service:
  pipelines:
    logs/in: { receivers: [file_log], exporters: [${exporter.split(":")[0]}] }
    logs/out: { receivers: [otlp], processors: [transform], exporters: [file] }`,
      protocol,
      rules: `e_keep(e_search("__severity_number__ >= 17"))
e_rename("__attr__:trace", "__trace_id__", "span", "__span_id__")
e_set("__severity_number__", 21, "__severity_text__", str_upper(v("__severity_text__")), "__trace_flags__", 1)
e_set("__scope_name__", "rules")`,
      lines: ["debug", "info", "error"].map((level) => JSON.stringify({ level, trace: TRACE, span: SPAN })),
      isComplete: (output) => output.length > 0,
    });
    const [{ scope, logRecords }, ...others] = scopesOf(output);
    t.strictSame([scope.name, logRecords.length, others], ["rules", 1, []]);
    t.has(logRecords[0], { traceId: TRACE, spanId: SPAN, flags: 1, body: { stringValue: `${TRACE} ${SPAN} ERROR` } });
    t.strictSame(logRecords[0].attributes.map(({ key }) => key).sort(), ["level", "log.file.name"]);
  });
}
