import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { dial } from "../support/peers/sockets.js";
import { forEach, MARK, marked, startRoutes } from "../support/routes.js";

const IN_FLIGHT = "loglathe_in_flight_bytes";
const SMALL = [{ n: 1 }];
const ofSize = (bytes) => [{ text: "x".repeat(bytes) }];

await t.test("bytes", async (t) => {
  const rules = `e_if(e_has("grow"), e_set("grown", op_mul("x", 200000)))\n${MARK}`;
  const limits = { in_flight_bytes: 100_000, request_bytes: 1_000_000 };
  const { sidecar, routes, relays } = await startRoutes(t, { rules, limits });
  const settled = () => sidecar.untilMetric(IN_FLIGHT, (bytes) => bytes === 0);

  for (const [kind, records] of Object.entries({ request: ofSize(200_000), result: [{ grow: 1 }] })) {
    await forEach(
      t,
      `a large ${kind} that is stuck makes only its own listener say later`,
      relays,
      async (t, route) => {
        const release = route.hop.stall();
        const first = route.outcome(records);
        await once(route.hop, "request");
        const answers = await Promise.all(routes.map((other) => other.connect().send(ofSize(500_000))));
        t.strictSame(
          answers.map(({ outcome }) => outcome),
          routes.map((other) => (other === route ? "retry" : "taken")),
        );
        release();
        t.strictSame([await first, await route.outcome(SMALL)], ["taken", "taken"]);
        t.equal(route.arrivals().length, 2);
      },
    );
  }

  await forEach(t, "while requests move, one that finds no room waits for it", routes, async (t, route) => {
    if (route.hop) route.hop.answer = () => sleep(10, "take");
    const senders = [route.sender, route.connect(), route.connect()];
    const answers = await Promise.all(Array.from({ length: 24 }, (_, n) => senders[n % 3].send(ofSize(300_000))));
    t.strictSame(new Set(answers.map(({ outcome }) => outcome)), new Set(["taken"]));
    t.equal(route.arrivals().length, 24);
  });

  await forEach(t, "a sender that pauses over the limit does not keep the others out", relays, async (t, route) => {
    const pausing = route.connect();
    void pausing.send(ofSize(220_000), { truncate: "silent" });
    await sleep(100);
    t.equal(await route.outcome(ofSize(300_000)), "taken");
    pausing.close();
    await settled();
  });

  await forEach(t, "a small request in flight does not keep a large one out", relays, async (t, route) => {
    const release = route.hop.stall();
    const small = route.outcome(SMALL);
    await once(route.hop, "request");
    const large = route.connect().send(ofSize(200_000));
    await once(route.hop, "request");
    release();
    t.match([await small, await large], ["taken", { outcome: "taken" }]);
  });

  const counting = routes.filter(({ name }) => name !== "forward");
  await forEach(t, "bytes count as they arrive, and are let go with their connection", counting, async (t, route) => {
    const sender = route.connect();
    const abandoned = async () => (await sidecar.metrics())[route.requests("later", "abandoned")] ?? 0;
    const before = await abandoned();
    const answer = sender.send(ofSize(100_000), { truncate: "silent" });
    await sidecar.untilMetric(IN_FLIGHT, (bytes) => bytes >= 50_000);
    sender.close();
    await Promise.all([answer, settled()]);
    t.equal(await abandoned(), before + 1);
  });

  await t.test("Forward senders that together pass the limit all get their turn", async (t) => {
    const route = routes.at(-1);
    route.reset();
    const senders = Array.from({ length: 5 }, () => route.connect());
    await Promise.all(senders.map(({ send }) => send(ofSize(900_000), { ack: false })));
    while (route.hop.taken.length < senders.length) await once(route.hop, "taken");
    t.ok(route.arrivals().every(({ text }) => text.length === 900_000));
  });

  await forEach(t, "a request over request_bytes is refused for good", counting, async (t, route) => {
    const { outcome, detail } = await route.sender.send(ofSize(1_000_001));
    t.match({ outcome, detail }, { outcome: "drop", detail: "request_bytes" });
    t.equal((await sidecar.metrics())[route.requests("never", "too_large")], 1);
    t.equal(await route.outcome(SMALL), "taken");
    t.strictSame(route.arrivals(), marked(SMALL));
  });
});

await t.test("connections and pauses", async (t) => {
  const { sidecar, routes } = await startRoutes(t, { limits: { connections: 2, silence_milliseconds: 200 } });
  const eventually = async (route) => {
    while ((await route.outcome(SMALL)) !== "taken");
    return route.arrivals().at(-1);
  };

  await forEach(t, "a connection over the limit is closed, until another leaves", routes, async (t, route) => {
    const others = [dial(route.address), dial(route.address)];
    await Promise.all(others.map((socket) => once(socket, "connect")));
    t.equal(await route.outcome(SMALL), "retry");
    t.ok((await sidecar.metrics())[route.requests("later", "busy")] >= 1);
    for (const socket of others) socket.destroy();
    t.strictSame([await eventually(route)], marked(SMALL));
  });

  await forEach(t, "a request that stops arriving is to be sent again", routes, async (t, route) => {
    t.equal(await route.outcome(ofSize(1000), { truncate: "silent" }), "retry");
    await sidecar.untilMetric(route.requests("later", "abandoned"), (count) => count >= 1);
    t.strictSame([await eventually(route)], marked(SMALL));
  });
});
