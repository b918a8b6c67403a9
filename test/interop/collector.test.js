import t from "tap";
import { readRequest } from "../support/wire/otlp-json.js";
import { COLLECTOR } from "./support/collector.js";
import { checkExample, replacing } from "./support/example-loop.js";

const OVER_HTTP = { "exporters: [otlp_grpc/sidecar]": "exporters: [otlp_http/sidecar]" };
const VARIANTS = {
  gRPC: {},
  HTTP: OVER_HTTP,
  "gRPC with zstd": { "compression: none": "compression: zstd" },
  "HTTP with JSON and gzip": {
    ...OVER_HTTP,
    "compression: none": "compression: gzip",
    "    endpoint: http:": "    encoding: json\n    endpoint: http:",
  },
};

function recordsOf(line) {
  return readRequest(Buffer.from(line)).map(({ "log.file.name": file, ...record }) => {
    if (file !== "app.log") throw new Error("a record lost its attribute");
    return record;
  });
}

for (const [name, replacements] of Object.entries(VARIANTS)) {
  await t.test(`the Collector's example over ${name}`, (t) =>
    checkExample(t, {
      shipper: "otel-collector/collector.yaml",
      sidecar: "otel-collector/sidecar.yaml",
      // Its own metrics would take a fixed port.
      command: [COLLECTOR, "--set=service::telemetry::metrics::level=none"],
      edit: replacing(replacements),
      recordsOf,
    }),
  );
}
