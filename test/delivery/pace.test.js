// A slow next hop must not set the pace of a shipper that has several requests out.
import { once } from "node:events";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { PEERS } from "../support/peers/index.js";
import { forEach, MARK, marked, startRoutes } from "../support/routes.js";
import { startSidecar } from "../support/sidecar.js";

/** Too large for Forward to merge. */
const numbered = (count, bytes = 20_000) => Array.from({ length: count }, (_, n) => ({ n, text: "x".repeat(bytes) }));
const numbersOf = (records) => records.map(({ n }) => n);
const isMultiplexed = ({ name }) => !name.startsWith("otlp-http");

/** Stalls the next hop, and gives the numbers of the records that come to it meanwhile. */
function stall(route) {
  const seen = [];
  const release = route.hop.stall();
  const { answer } = route.hop;
  route.hop.answer = (request) => (seen.push(...numbersOf(route.peer.read(request.payload))), answer());
  const untilSeen = async (count) => {
    while (seen.length < count) await once(route.hop, "request");
  };
  return { seen, untilSeen, release };
}

await t.test("by default", async (t) => {
  const { relays } = await startRoutes(t, { workers: 2 }, { nextHop: { max_message_bytes: 100_000 } });

  await forEach(t, "all the requests that a shipper has out await the next hop at once", relays, async (t, route) => {
    const records = numbered(200);
    const { seen, untilSeen, release } = stall(route);
    const senderFor = () => (isMultiplexed(route) ? route.sender : route.connect());
    const answers = Promise.all(records.map((record) => senderFor().send([record])));
    await untilSeen(records.length);
    if (isMultiplexed(route)) t.strictSame(seen, numbersOf(records), "they leave in order");
    release();
    t.strictSame(new Set((await answers).map(({ outcome }) => outcome)), new Set(["taken"]));
  });

  const forward = relays.filter(({ name }) => name === "forward");
  await forEach(t, "the messages that one chunk becomes do not wait for each other", forward, async (t, route) => {
    const { seen, untilSeen, release } = stall(route);
    const outcome = route.outcome(numbered(20));
    await once(route.hop, "request");
    await Promise.race([untilSeen(20), sleep(4000)]);
    t.strictSame(seen, numbersOf(numbered(20)));
    release();
    t.equal(await outcome, "taken");
  });

  await forEach(t, "a shipper that sends one at a time keeps its order across retries", relays, async (t, route) => {
    const records = numbered(60);
    let count = 0;
    route.hop.answer = () => (++count % 7 === 2 ? "busy" : "take");
    for (let start = 0; start < records.length; start += 12) {
      while ((await route.outcome(records.slice(start, start + 12))) !== "taken");
    }
    t.ok(count > 16, "each request went in several messages, and some were refused");
    t.strictSame([...new Set(numbersOf(route.arrivals()))], numbersOf(records));
  });
});

await t.test("large requests side by side, whose buffers are freed as they go", async (t) => {
  const { relays } = await startRoutes(t, { workers: 2 });
  await forEach(t, "arrive whole, also when they are sent again", relays, async (t, route) => {
    const records = Array.from({ length: 96 }, (_, n) => ({ n, text: `${n},`.repeat(20_000 + n) }));
    let count = 0;
    route.hop.answer = () => (++count === 5 ? "busy" : "take");
    const sendUntilTaken = async (batch) => {
      while ((await route.outcome(batch)) !== "taken");
    };
    await Promise.all(
      Array.from({ length: 16 }, (_, index) => sendUntilTaken(records.slice(index * 6, index * 6 + 6))),
    );
    const arrivals = route.arrivals();
    t.equal(new Set(numbersOf(arrivals)).size, records.length);
    t.strictSame(numbersOf(arrivals.filter(({ n, text }) => text !== records[n].text)), []);
  });
});

await t.test("with a concurrency of 3", async (t) => {
  const { relays } = await startRoutes(t, {}, { nextHop: { concurrency: 3 } });
  await forEach(t, "the fourth waits", relays.filter(isMultiplexed), async (t, route) => {
    const { seen, untilSeen, release } = stall(route);
    const outcomes = Promise.all(numbered(5).map((record) => route.outcome([record])));
    await untilSeen(3);
    await sleep(300);
    t.strictSame(seen, [0, 1, 2]);
    release();
    t.strictSame(await outcomes, Array(5).fill("taken"));
    t.strictSame(route.arrivals(), marked(numbered(5)));
  });
});

await t.test("with a concurrency of 1", async (t) => {
  const { sidecar, relays } = await startRoutes(t, {}, { nextHop: { concurrency: 1 } });
  await forEach(
    t,
    "no request overtakes one that must be sent again",
    relays.filter(isMultiplexed),
    async (t, route) => {
      const transformed = `loglathe_transform_seconds_count{listener="${route.listener}"}`;
      route.hop.answer = async ({ payload }) => {
        if (route.peer.read(payload)[0]?.n === 1) return "take";
        await sidecar.untilMetric(transformed, (count) => count === 2);
        return "busy";
      };
      t.strictSame(await Promise.all(numbered(2).map((record) => route.outcome([record]))), ["retry", "retry"]);
      t.strictSame(route.arrivals(), []);
    },
  );
});

await t.test(
  "a next hop that accepts and never reads costs no socket for good",
  { skip: process.platform !== "linux" },
  async (t) => {
    const accepted = [];
    const deaf = net.createServer({ pauseOnConnect: true }, (socket) => accepted.push(socket));
    await once(deaf.listen(0, "127.0.0.1"), "listening");
    t.teardown(() => [deaf.close(), accepted.forEach((socket) => socket.destroy())]);
    const names = ["vector", "otlp-grpc", "otlp-http", "forward"];
    const listeners = names.map((protocol) => ({
      protocol,
      listen: 0,
      forward_to: deaf.address().port,
      next_hop: { timeout: "100ms" },
    }));
    const sidecar = await startSidecar(t, { rules: MARK, listeners });
    for (const [index, name] of names.entries()) {
      const sender = PEERS[name].connect(sidecar.addresses[index]);
      const payload = PEERS[name].build(numbered(1, 3_000_000));
      const [before, acceptedBefore] = [sidecar.openFiles, accepted.length];
      for (let round = 0; round < 6; round++) t.equal((await sender.send(payload)).outcome, "retry");
      sender.close();
      t.equal(accepted.length - acceptedBefore, 6, `${name} connects anew after each time-out`);
      while (sidecar.openFiles > before) await sleep(20);
    }
  },
);
