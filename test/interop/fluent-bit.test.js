import { execFileSync } from "node:child_process";
import t from "tap";
import { checkExample, parseExactly, replacing, versionOf } from "./support/example-loop.js";

const version = versionOf("fluent-bit");
const skip = !version && "fluent-bit is not on the PATH";
/** A build without SQLite refuses `db`, in which `tail` keeps its place across restarts. */
const lacksSqlite = version && !execFileSync("fluent-bit", ["--help"], { encoding: "utf8" }).includes("FLB_HAVE_SQLDB");
const forThisBuild = replacing(lacksSqlite ? { "db: tail.db": "" } : {});

const forward = { shipper: "fluent-bit/forward.yaml", sidecar: "fluent-bit/forward-sidecar.yaml" };
// Fluent Bit's OTLP input keeps the low 32 bits of 2^53 + 1.
const otlp = { shipper: "fluent-bit/otlp.yaml", sidecar: "fluent-bit/otlp-sidecar.yaml", id: 1n };

const VARIANTS = {
  Forward: forward,
  "Forward with a shared key and gzip": {
    ...forward,
    env: { SHARED_KEY: "open sesame" },
    edit: replacing({
      "# shared_key": "shared_key",
      "# self_hostname": "self_hostname",
      "# token": "token",
      "# next_hop: {": "next_hop: { compression: gzip,",
      require_ack_response: "compress: gzip\n      require_ack_response",
    }),
  },
  "OTLP/gRPC": otlp,
  "OTLP/HTTP with zstd": {
    ...otlp,
    edit: replacing({ "port: 4317": "port: 4318", "grpc: true": "grpc: false\n      compress: zstd" }),
  },
};

for (const [name, { edit: ofVariant = (text) => text, ...variant }] of Object.entries(VARIANTS)) {
  const edit = (text) => forThisBuild(ofVariant(text));
  const title = `the example of ${version ?? "Fluent Bit"}${lacksSqlite ? ", without db," : ""} over ${name}`;
  await t.test(title, { skip }, (t) =>
    checkExample(t, { ...variant, edit, command: ["fluent-bit"], recordsOf: parseExactly }),
  );
}
