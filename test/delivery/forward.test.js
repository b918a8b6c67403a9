import { createSocket } from "node:dgram";
import { once } from "node:events";
import t from "tap";
import { valuesOf } from "../support/peers/forward.js";
import { dial, whereIs } from "../support/peers/sockets.js";
import { marked, startRoutes } from "../support/routes.js";
import { buildRequest, pack } from "../support/wire/forward.js";

const numbered = (count) => Array.from({ length: count }, (_, n) => ({ n, text: "x".repeat(2000) }));
const withoutAcks = (records) => Buffer.concat(records.map((record) => buildRequest([record], { mode: "packed" })));

async function startForward(t, options) {
  const { sidecar, routes } = await startRoutes(t, {}, { names: ["forward"], ...options });
  return { sidecar, route: routes[0], hop: routes[0].hop };
}

await t.test("one listener", async (t) => {
  const { sidecar, route, hop } = await startForward(t);

  await t.test("a heartbeat is skipped over TCP, and answered over UDP", async (t) => {
    const socket = dial(route.address);
    socket.end(Buffer.concat([pack(null), buildRequest([{ n: 1 }], { mode: "packed", chunk: "first" }), pack(null)]));
    t.strictSame(await valuesOf(socket)(), { ack: "first" }, "even a sender that has finished is answered");
    t.strictSame(route.arrivals(), marked([{ n: 1 }]));

    const probe = createSocket("udp4");
    t.teardown(() => probe.close());
    const { host, port } = whereIs(route.address);
    probe.send(Buffer.of(0), port, host);
    t.strictSame((await once(probe, "message"))[0], Buffer.of(0));
  });

  await t.test("a map of countless options is refused", async (t) => {
    const options = Object.fromEntries(Array.from({ length: 2000 }, (_, n) => [`option${n}`, n]));
    const socket = dial(route.address);
    socket.write(buildRequest([{ n: 1 }], { ...options, chunk: "first" }));
    t.equal(await valuesOf(socket)(), undefined);
    t.equal((await sidecar.metrics())[route.requests("never", "malformed")], 1);
  });

  await t.test("for a sender that asks for no acknowledgement, the sidecar tries again", async (t) => {
    const refusals = ["busy", "busy"];
    hop.answer = () => refusals.pop() ?? "take";
    dial(route.address).end(withoutAcks(numbered(3)));
    t.strictSame(await route.untilArrived(3), marked(numbered(3)));
  });

  await t.test("all that such a sender has written is delivered before the sidecar ends", async (t) => {
    // More than Node reads ahead, and slow enough to outlast the time that a closing port gives its connections.
    const records = numbered(100);
    const release = hop.stall();
    const socket = dial(route.address);
    t.teardown(() => socket.destroy());
    socket.write(withoutAcks(records));
    await once(hop, "request");
    await sidecar.after(() => sidecar.signal("SIGTERM"), "draining");
    release();
    hop.answer = () => new Promise((resolve) => setTimeout(resolve, 1500, "take"));
    t.strictSame([await sidecar.exited, sidecar.log.at(-1).message], [0, "stopped"]);
    t.strictSame(route.arrivals(), marked(records));
  });
});

await t.test("a chunk whose first parts have left is finished before the sidecar ends", async (t) => {
  const { sidecar, routes } = await startRoutes(t, { limits: { request_bytes: 50_000 } }, { names: ["forward"] });
  const chunk = buildRequest(numbered(100), { mode: "packed", chunk: "large" });
  const socket = dial(routes[0].address);
  t.teardown(() => socket.destroy());
  socket.write(chunk.subarray(0, 150_000));
  await once(routes[0].hop, "taken");
  await sidecar.after(() => sidecar.signal("SIGTERM"), "draining");
  socket.write(chunk.subarray(150_000));
  t.strictSame([await valuesOf(socket)(), await sidecar.exited], [{ ack: "large" }, 0]);
  t.strictSame(routes[0].arrivals(), marked(numbered(100)));
});

await t.test("a stranger cannot make a listener with a shared key hold a large value", async (t) => {
  const { sidecar, route } = await startForward(t, { listener: { token: "key" } });
  const socket = dial(route.address).resume();
  socket.write(pack(["PING", "x".repeat(100_000)]).subarray(0, 50_000));
  await new Promise((resolve) => socket.on("close", resolve));
  t.equal((await sidecar.metrics())[route.requests("later", "unauthenticated")], 1);
});
