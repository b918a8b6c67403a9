// The gRPC listeners as grpc-js's own client sees them.
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { compressionAlgorithms, credentials, loadPackageDefinition, status } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { protoPath as HEALTH_PROTO } from "grpc-health-check";
import descriptor from "protobufjs/ext/descriptor/index.js";
import t from "tap";
import { rawClient } from "../support/grpc.js";
import { marked, startRoutes } from "../support/routes.js";
import { zstdOf } from "../support/zstd.js";

const REFLECTION_PROTO = fileURLToPath(
  new URL("../proto/grpc/reflection/v1/reflection.proto", import.meta.resolve("@grpc/reflection")),
);
const { health, reflection } = loadPackageDefinition(
  loadSync([HEALTH_PROTO, REFLECTION_PROTO], { enums: String }),
).grpc;
const PUSH_EVENTS = "/vector.Vector/PushEvents";
const SERVICES = {
  processor: ["redpanda.runtime.v1alpha1.BatchProcessorService"],
  vector: ["vector.Vector"],
  "otlp-grpc": ["logs.v1.LogsService", "metrics.v1.MetricsService", "trace.v1.TraceService"].map(
    (name) => `opentelemetry.proto.collector.${name}`,
  ),
};

const { sidecar, routes } = await startRoutes(
  t,
  { limits: { request_bytes: "6MB" } },
  { names: Object.keys(SERVICES) },
);
const vector = routes[1];

function clientOf(t, Service, { address }) {
  const client = new Service(address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  t.teardown(() => client.close());
  return client;
}

for (const route of routes) {
  await t.test(`${route.name} answers health checks and reflection`, async (t) => {
    const checker = clientOf(t, health.v1.Health, route);
    for (const service of ["", ...SERVICES[route.name]]) {
      const answer = await new Promise((resolve) =>
        checker.check({ service }, (error, reply) => resolve(error ?? reply)),
      );
      t.equal(answer.status, "SERVING");
    }

    const mirror = clientOf(t, reflection.v1.ServerReflection, route).serverReflectionInfo();
    const ask = async (question) => (mirror.write(question), (await once(mirror, "data"))[0]);
    const services = [...SERVICES[route.name], "grpc.health.v1.Health"];
    const { listServicesResponse } = await ask({ listServices: "*" });
    t.strictSame(listServicesResponse.service.map(({ name }) => name).sort(), services.toSorted());
    for (const service of services) {
      const { fileDescriptorResponse } = await ask({ fileContainingSymbol: service });
      const files = fileDescriptorResponse.fileDescriptorProto.map((it) => descriptor.FileDescriptorProto.decode(it));
      t.equal(`${files[0].package}.${files[0].service[0].name}`, service);
      const missing = files.flatMap((it) => it.dependency).filter((name) => !files.some((it) => it.name === name));
      t.strictSame(missing, [], "every import comes with it");
    }
    await once(mirror.end(), "status");
  });
}

await t.test("a message may be large, and in zstd", async (t) => {
  const gzip = rawClient(t, vector.address, { "grpc.default_compression_algorithm": compressionAlgorithms.gzip });
  const plain = rawClient(t, vector.address);
  const records = [{ text: "x".repeat(5_000_000) }];
  for (const client of [plain, gzip]) {
    await client.call(PUSH_EVENTS, vector.peer.build(records));
    t.ok(vector.arrivals()[0].text === records[0].text, "more than grpc-js's 4 MiB passes");
    await t.rejects(client.call(PUSH_EVENTS, Buffer.alloc(6_000_001)), {
      code: status.INVALID_ARGUMENT,
      details: /request_bytes/,
    });
  }
  t.equal(await vector.outcome(zstdOf(vector.peer.build([{ n: 1 }])), { encoding: "zstd" }), "taken");
  t.strictSame(vector.arrivals(), marked([{ n: 1 }]));
  t.match(await vector.sender.send([{ n: 1 }], { truncate: "end" }), { outcome: "drop", detail: /whole message/ });
});

await t.test("connections do not wait for each other", async (t) => {
  const release = vector.hop.stall();
  const answers = [];
  for (const n of [1, 2]) {
    answers.push(rawClient(t, vector.address).call(PUSH_EVENTS, vector.peer.build([{ n }])));
    await once(vector.hop, "request");
  }
  release();
  await Promise.all(answers);
  t.equal(vector.arrivals().length, 2);
});

await t.test("Vector's own health check, and a watcher that hears of the drain", async (t) => {
  t.equal((await rawClient(t, vector.address).call("/vector.Vector/HealthCheck")).length, 0, "SERVING is 0");
  const watch = clientOf(t, health.v1.Health, vector)
    .watch({ service: "" })
    .on("error", () => undefined);
  t.equal((await once(watch, "data"))[0].status, "SERVING");
  sidecar.signal("SIGTERM");
  t.equal((await once(watch, "data"))[0].status, "NOT_SERVING");
  t.equal(await sidecar.exited, 0);
});
