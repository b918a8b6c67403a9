// The next hop as a backend: its URL, its headers, and what it says when it refuses.
import { once } from "node:events";
import protobuf from "protobufjs";
import t from "tap";
import { PEERS } from "../support/peers/index.js";
import { forEach, marked, startRoutes } from "../support/routes.js";
import { startSidecar } from "../support/sidecar.js";

const [KEY, ROTATED] = ["key-0123456789", "key-9876543210"];
const ONE = [{ a: "1" }];
const as = (tenant) => ({ headers: { "x-tenant": tenant, "x-other": "stays here" } });
const RETRY_INFO = "type.googleapis.com/google.rpc.RetryInfo";

const { root } = protobuf.parse(`syntax = "proto3";
  message Status { int32 code = 1; string message = 2; repeated Any details = 3; }
  message Any { string url = 1; bytes value = 2; }
  message RetryInfo { Duration delay = 1; }
  message Duration { uint32 seconds = 1; int32 nanos = 2; }`);
const encode = (type, value) => Buffer.from(root.lookupType(type).encode(value).finish());
const decode = (type, bytes) => root.lookupType(type).toObject(root.lookupType(type).decode(bytes));

const { sidecar, relays } = await startRoutes(
  t,
  { log_level: "debug" },
  {
    names: ["vector", "otlp-grpc", "otlp-http", "otlp-http-json"],
    files: { key: `${KEY}\r\n` },
    nextHop: {
      headers: { "X-Api-Key": { file: "key" }, "X-Tenant": "default", "X-Region": 7 },
      pass_headers: ["X-Tenant", "constructor"],
    },
  },
);
const [grpcRoutes, httpRoutes] = [relays.slice(0, 2), relays.slice(2)];
const ownHeaders = ({ headers }) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => /^(x-|constructor)/.test(name)));

await forEach(t, "configured headers are added, and the chosen ones handed on", relays, async (t, { sender, hop }) => {
  await sender.send(ONE, as("acme"));
  await sender.send(ONE);
  t.strictSame(hop.taken.map(ownHeaders), [
    { "x-api-key": KEY, "x-tenant": "acme", "x-region": "7" },
    { "x-api-key": KEY, "x-tenant": "default", "x-region": "7" },
  ]);
});

await forEach(t, "tenants side by side keep their own headers, also in halves", relays, async (t, route) => {
  route.hop.answer = ({ payload }) => (payload.length > 20_000 ? "too large" : "take");
  const recordsOf = (tenant) => Array.from({ length: 50 }, () => ({ tenant, text: "x".repeat(1000) }));
  const tenants = Array.from({ length: 12 }, (_, n) => `tenant-${n % 3}`);
  const outcomes = await Promise.all(tenants.map((tenant) => route.outcome(recordsOf(tenant), as(tenant))));
  t.strictSame(new Set(outcomes), new Set(["taken"]));
  const arrived = route.hop.taken.flatMap(({ payload, headers }) =>
    route.peer.read(payload).map(({ tenant }) => tenant === headers["x-tenant"]),
  );
  t.strictSame([arrived.length, new Set(arrived)], [600, new Set([true])]);
});

await t.test("a tenant that is refused holds up no other on its connection", async (t) => {
  const options = { names: ["otlp-grpc"], nextHop: { pass_headers: ["x-tenant"], concurrency: 1 } };
  const { sidecar, routes } = await startRoutes(t, {}, options);
  const [route] = routes;
  let refuse;
  const refusal = new Promise((resolve) => (refuse = () => resolve({ status: 14 })));
  route.hop.answer = () => ((route.hop.answer = () => "take"), refusal);
  const outcomes = Promise.all(["loud", "loud", "quiet"].map((tenant) => route.outcome(ONE, as(tenant))));
  await sidecar.untilMetric('loglathe_records_out_total{listener="otlp-grpc"}', (count) => count === 3);
  refuse();
  t.strictSame(await outcomes, ["retry", "retry", "taken"]);
});

await forEach(t, "Retry-After goes back to the shipper", httpRoutes, async (t, { sender, hop }) => {
  const delayAfter = async (status, retryAfter) => {
    hop.answer = () => ({ status, headers: retryAfter && { "retry-after": retryAfter } });
    const { outcome, headers } = await sender.send(ONE);
    return [outcome, headers["retry-after"]];
  };
  t.strictSame(await delayAfter(429, "7"), ["retry", "7"]);
  t.strictSame(await delayAfter(503, "0.2"), ["retry", "1"]);
  t.match(await delayAfter(503, new Date(Date.now() + 3_600_000).toUTCString()), ["retry", /^(35\d\d|3600)$/]);
  t.strictSame(await delayAfter(503, new Date(0).toUTCString()), ["retry", "0"]);
  for (const useless of [undefined, "soon", "-5", "1e99", "9".repeat(400)])
    t.strictSame(await delayAfter(429, useless), ["retry", undefined], String(useless).slice(0, 9));
  t.strictSame(await delayAfter(400, "7"), ["drop", undefined]);
});

await forEach(t, "the backend's reason goes back, however it is written", httpRoutes, async (t, { sender, hop }) => {
  const reasonAfter = async (type, body, status = 400) => {
    hop.answer = () => ({ status, headers: { "content-type": type }, body });
    const { reply, headers } = await sender.send(ONE);
    return (headers["content-type"] === "application/json" ? JSON.parse(reply) : decode("Status", reply)).message;
  };
  for (const [type, body, words] of [
    ["application/x-protobuf", encode("Status", { code: 3, message: "too old: 旧" }), ": too old: 旧"],
    ["application/json", '{"code":3,"message":"too old"}', ": too old"],
    ["application/json", '{"errors":["too old"]}', ': {"errors":["too old"]}'],
    ["application/json", "null", ": null"],
    ["text/plain", "too\r\nold\n", ": too old"],
    ["application/x-protobuf", "too old", ": too old"],
    ["text/plain", "", ""],
  ])
    t.equal(await reasonAfter(type, body), `the next hop answered HTTP 400${words}`, `${type} ${body}`);
  t.equal((await reasonAfter("text/html", "😀".repeat(500_000), 502)).length, 1000, "a long one is cut");
  t.equal(await reasonAfter("text/plain", `bad key ${KEY}`, 401), "the next hop answered HTTP 401: bad key ***");
});

await forEach(t, "RetryInfo goes back to the shipper, with the reason", grpcRoutes, async (t, { sender, hop }) => {
  const answerAfter = (status, details) => {
    const headers = { "grpc-message": `quota%20of%20${KEY}`, "grpc-status-details-bin": details };
    hop.answer = () => ({ status, headers });
    return sender.send(ONE);
  };
  const delay = { seconds: 7, nanos: 250_000_000 };
  const other = { url: "type.googleapis.com/google.rpc.DebugInfo", value: Buffer.from("\x12\x01a") };
  const details = [other, { url: RETRY_INFO, value: encode("RetryInfo", { delay }) }];
  const unpadded = encode("Status", { code: 8, details }).toString("base64").replace(/=+$/, "");
  const { outcome, detail, headers } = await answerAfter(8, unpadded);
  t.strictSame([outcome, detail], ["retry", "the next hop answered RESOURCE_EXHAUSTED: quota of ***"]);
  const status = decode("Status", Buffer.from(headers["grpc-status-details-bin"], "base64"));
  t.match(status, { code: 14, message: detail, details: [{ url: RETRY_INFO }] });
  t.strictSame(decode("RetryInfo", status.details[0].value), { delay });

  const damaged = await answerAfter(14, "Gv8");
  t.strictSame([damaged.outcome, damaged.headers["grpc-status-details-bin"]], ["retry", undefined]);
});

await t.test("a header's file is followed, and no value is logged", async (t) => {
  const [route] = relays;
  route.reset();
  await sidecar.after(() => sidecar.write("key", ROTATED), "a listener was renewed");
  await route.outcome(ONE);
  t.equal(route.hop.taken[0].headers["x-api-key"], ROTATED);
  t.notMatch(JSON.stringify([sidecar.log, await sidecar.admin("/metrics")]), /key-\d|acme|too old|quota/);
});

await t.test("a URL has /v1/logs added to its path, and keeps its query", async (t) => {
  const { build, read, connect, startNextHop } = PEERS["otlp-http"];
  const hop = await startNextHop();
  t.teardown(() => hop.stop());
  const paths = {
    "": "/v1/logs",
    "/insert/opentelemetry/": "/insert/opentelemetry/v1/logs",
    "/otlp/v1/logs": "/otlp/v1/logs",
    "/a b?stream=app,env": "/a%20b/v1/logs?stream=app,env",
  };
  const listeners = Object.keys(paths).map((path) => ({
    protocol: "otlp-http",
    listen: 0,
    forward_to: `http://${hop.address}${path}`,
  }));
  const { addresses } = await startSidecar(t, { rules: 'e_set("seen", "yes")', listeners });
  const send = async (address, options) => {
    const sender = connect(address);
    t.teardown(sender.close);
    const [[request]] = await Promise.all([once(hop, "taken"), sender.send(build(ONE), options)]);
    return request;
  };
  for (const [index, expected] of Object.values(paths).entries()) {
    const { url, headers, payload } = await send(addresses[index]);
    t.strictSame([url, headers.host, read(payload)], [expected, hop.address, marked(ONE)]);
  }
  t.equal((await send(addresses[2], { signal: "traces" })).url, "/otlp/v1/traces");
});

await t.test("a key in the URL's query does not reach the shipper with the backend's reason", async (t) => {
  const { startNextHop, connect, build } = PEERS["otlp-http-json"];
  const hop = await startNextHop({ address: "127.0.0.1:0" });
  t.teardown(() => hop.stop());
  const listener = { protocol: "otlp-http", listen: 0, forward_to: `http://${hop.address}/in?v=2&key=${KEY}%2F` };
  const sender = connect((await startSidecar(t, { rules: "", listeners: [listener] })).address);
  t.teardown(sender.close);
  hop.answer = ({ url }) => ({ status: 404, headers: {}, body: `no ${url} for ${KEY}/` });
  const { message } = JSON.parse((await sender.send(build(ONE))).reply);
  t.equal(message, "the next hop answered HTTP 404: no /in/v1/logs?v=2&key=*** for ***");
});
