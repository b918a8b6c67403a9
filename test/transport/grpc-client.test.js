import { once } from "node:events";
import http2 from "node:http2";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import t from "tap";
import { GrpcClient } from "#dist/transport/grpc/client.js";

const PATH = "/test.Service/Call";
const INTERNAL = 13;
const GRPC = { "content-type": "application/grpc" };
const LARGE = Buffer.alloc(3_000_000, "x");

function clientOf(t, port, options) {
  const defaults = { timeoutMilliseconds: 60_000, maxMessageBytes: Infinity, compression: "none" };
  const client = new GrpcClient({ address: `127.0.0.1:${port}`, ...defaults, ...options }, [INTERNAL]);
  t.teardown(() => client.close());
  return (message = Buffer.from("ping")) =>
    client.send(PATH, [message], (reply) => ({ kind: "taken", reply: String(reply) }));
}

/** A server that does to each call whatever `hop.answer` says. */
async function startHop(t, options) {
  const hop = { connections: 0 };
  const server = http2.createServer().on("session", () => hop.connections++);
  server.on("stream", (stream) => hop.answer(stream.on("error", () => undefined)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => void server.close());
  return Object.assign(hop, { send: clientOf(t, server.address().port, options) });
}

const frame = (bytes, flag = 0) => Buffer.concat([Buffer.of(flag, 0, 0, 0, bytes.length), Buffer.from(bytes)]);

const replying =
  (body, trailers = { "grpc-status": 0 }) =>
  (stream) => {
    stream.resume().respond(GRPC, { waitForTrailers: true });
    stream.on("wantTrailers", () => stream.sendTrailers(trailers)).end(body);
  };

t.test("grpc-js understands a call, and is understood", async (t) => {
  const [server, unchanged] = [new Server(), (bytes) => bytes];
  const describe = (call, respond) => {
    if (call.request.length === 0) return respond({ code: INTERNAL, details: "100% 坏" });
    const hasDeadline = call.getDeadline() < Date.now() + 61_000;
    respond(null, Buffer.from(`${call.request.length} ${call.metadata.get("authorization")} ${hasDeadline}`));
  };
  server.register(PATH, describe, unchanged, unchanged, "unary");
  const port = await new Promise((resolve) =>
    server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (_, port) => resolve(port)),
  );
  t.teardown(() => server.forceShutdown());
  for (const compression of ["none", "gzip"]) {
    const send = clientOf(t, port, { compression, token: "secret" });
    const verdicts = await Promise.all(Array.from({ length: 8 }, () => send(LARGE)));
    t.strictSame(verdicts, Array(8).fill({ kind: "taken", reply: "3000000 Bearer secret true" }), compression);
    t.has(await send(Buffer.alloc(0)), { kind: "never", reason: "the next hop answered INTERNAL: 100% 坏" });
  }
});

t.test("only a whole reply with the status OK is taken, and only a status refuses for good", async (t) => {
  const hop = await startHop(t);
  const faults = {
    "a reset": (stream) => stream.close(http2.constants.NGHTTP2_INTERNAL_ERROR),
    "a lost connection": (stream) => stream.session.destroy(),
    "a proxy's error": (stream) => stream.respond({ ":status": 502 }, { endStream: true }),
    "no status": replying(frame("pong"), {}),
    "a status that is no number": replying(frame("pong"), { "grpc-status": "fine" }),
    "no reply": replying(""),
    "half a reply": replying(frame("pong").subarray(0, 7)),
    "two replies": replying(Buffer.concat([frame("a"), frame("b")])),
    "a reply that does not inflate": replying(frame("pong", 1)),
  };
  for (const [name, fault] of Object.entries(faults)) {
    hop.answer = fault;
    t.match(await hop.send(), { kind: "later", reason: /^the next hop did not answer: ./ }, name);
    hop.answer = replying(frame(gzipSync("pong"), 1));
    t.strictSame(await hop.send(), { kind: "taken", reply: "pong" }, "and the next call goes through");
  }
  hop.answer = (stream) => stream.respond({ ...GRPC, "grpc-status": INTERNAL }, { endStream: true });
  t.has(await hop.send(LARGE), { kind: "never" }, "a refusal before the request has been read");
});

t.test("a connection is kept until the server sends it away", async (t) => {
  const hop = await startHop(t);
  hop.answer = replying(frame("pong"));
  await hop.send();
  hop.answer = (stream) => {
    stream.session.close();
    replying(frame("pong"))(stream);
  };
  t.strictSame([(await hop.send()).kind, hop.connections], ["taken", 1]);
  t.strictSame([(await hop.send()).kind, hop.connections], ["taken", 2]);
});

t.test("the time-out alone limits the wait", async (t) => {
  const [slow, silent] = [await startHop(t), await startHop(t, { timeoutMilliseconds: 50 })];
  slow.answer = (stream) => sleep(50, stream).then(replying(frame("pong")));
  silent.answer = () => undefined;
  t.has(await slow.send(), { kind: "taken" });
  t.has(await silent.send(), { kind: "later", reason: "the next hop did not answer: nothing within 50 ms" });
});
