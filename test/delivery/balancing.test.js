// Connections come and go on both sides, so that replicas share the load.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { makeIdentity } from "../support/certificates.js";
import { folderWith } from "../support/folder.js";
import { PEERS } from "../support/peers/index.js";
import { freePort } from "../support/ports.js";
import { forEach, startRoutes } from "../support/routes.js";
import { startSidecar } from "../support/sidecar.js";

t.setTimeout(600_000);

const HOSTS = ["127.0.0.1", "127.0.0.2", "127.0.0.3"];
const RELAYS = ["vector", "otlp-grpc", "otlp-http", "forward"];
const AGING = ["processor", "vector", "otlp-grpc", "otlp-http"];
const ONE = [{ a: "1" }];

await t.test("max_connection_age", async (t) => {
  const { routes } = await startRoutes(t, {}, { names: AGING, listener: { max_connection_age: "200ms" } });
  await forEach(t, "senders connect again, and each record arrives once", routes, async (t, route) => {
    const ports = new Set();
    let sent = 0;
    const keepSending = async () => {
      while (ports.size < 4) {
        const records = [{ n: String(sent++) }];
        // A call that crosses the GOAWAY is refused unread, and a shipper sends it again.
        let answer;
        do answer = await route.sender.send(records);
        while (answer.outcome === "retry");
        if (answer.localPort) ports.add(answer.localPort);
      }
    };
    await Promise.all(Array.from({ length: 8 }, keepSending));
    const numbers = route.arrivals().map(({ n }) => n);
    t.strictSame([numbers.length, new Set(numbers).size], [sent, sent]);
  });
  await forEach(t, "a request that outlasts the age is answered", routes.slice(1), async (t, route) => {
    route.hop.answer = () => sleep(400, "take");
    t.equal((await route.connect().send(ONE)).outcome, "taken");
  });

  const lasting = await startRoutes(t, {}, { names: AGING, listener: { max_connection_age: 0 } });
  const ports = () => Promise.all(lasting.routes.map(async ({ sender }) => (await sender.send(ONE)).localPort));
  const before = await ports();
  await sleep(100).then(ports);
  t.strictSame(await ports(), before, "0 is never");
});

/** A sidecar whose next hop is hop.test, and a replica of that on each of `HOSTS`. */
async function startReplicas(t, name, hosts, { tls, files, keys } = {}) {
  const peer = PEERS[name];
  const port = await freePort();
  const hops = await Promise.all(HOSTS.map((host) => peer.startNextHop({ address: `${host}:${port}`, tls })));
  t.teardown(() => Promise.all(hops.map((hop) => hop.stop())));
  const folder = folderWith(t, { hosts, ...files });
  const env = {
    HOSTS_FILE: join(folder, "hosts"),
    NODE_OPTIONS: `--import=${import.meta.resolve("../support/hosts-file.js")}`,
  };
  const forward_to = `${tls && name === "otlp-http" ? "https://" : ""}hop.test:${port}`;
  const listener = { protocol: name, listen: 0, forward_to, next_hop: { resolve_interval: "100ms", ...keys } };
  const sidecar = await startSidecar(t, { rules: "", listeners: [listener] }, { folder, env });
  const sender = peer.connect(sidecar.address);
  t.teardown(sender.close);
  const send = () => sender.send(peer.build(ONE));
  /** Sends one request after another, and gives how many each replica took and how many were refused. */
  const spread = async (count = 12) => {
    let refused = 0;
    for (let sent = 0; sent < count; sent++) if ((await send()).outcome !== "taken") refused++;
    return [...hops.map(({ taken }) => taken.splice(0).length), refused];
  };
  const untilSpread = async (t, expected, title) => {
    let [found, refused] = [[], 0];
    for (let round = 0; round < 400 && String(found) !== String(expected); round++, await sleep(25)) {
      found = await spread();
      refused += found.pop();
    }
    t.strictSame([found, refused], [expected, 0], title);
  };
  return { sidecar, hops, send, spread, untilSpread };
}

for (const name of RELAYS) {
  await t.test(`the addresses of a name share the load: ${name}`, async (t) => {
    const { sidecar, hops, send, spread, untilSpread } = await startReplicas(t, name, "failing");
    t.equal((await send()).outcome, "retry");
    t.match(await sidecar.logged("a request must be sent again"), { code: "EAI_AGAIN" });

    sidecar.write("hosts", "127.0.0.1 127.0.0.2");
    await untilSpread(t, [6, 6, 0], "two replicas");
    sidecar.write("hosts", HOSTS.join(" "));
    await untilSpread(t, [4, 4, 4], "one is added");
    sidecar.write("hosts", "127.0.0.3 127.0.0.2");
    await untilSpread(t, [0, 6, 6], "one is removed");

    await hops[2].stop();
    await sleep(100);
    t.strictSame(await spread(), [0, 12, 0, 0], "one is down, though the name still has it");
    await hops[2].start();
    await untilSpread(t, [0, 6, 6], "and is back");

    sidecar.write("hosts", "failing");
    await sleep(150);
    t.strictSame(await spread(), [0, 6, 6, 0], "the resolver fails");

    hops[1].answer = () => (name === "forward" ? "busy" : { status: name === "otlp-http" ? 503 : 14 });
    const [, , taken, refused] = await spread(20);
    t.ok(refused >= 1 && taken >= 16, `one that fails is passed over: ${refused} of 20 were refused`);
  });
}

await t.test("a resolver that has gone silent keeps no connection from being made", async (t) => {
  const { sidecar, hops, spread } = await startReplicas(t, "otlp-http", "127.0.0.2");
  await spread(1);
  sidecar.write("hosts", "silent");
  await hops[1].stop().then(() => hops[1].start());
  await sleep(150);
  t.strictSame(await spread(2), [0, 2, 0, 0]);
});

await t.test("a slow replica gets less", async (t) => {
  const { hops, send, untilSpread } = await startReplicas(t, "vector", "127.0.0.1 127.0.0.2");
  await untilSpread(t, [6, 6, 0]);
  const release = hops[0].stall();
  const two = [send(), send()];
  await Promise.race(two);
  await untilSpread(t, [0, 12, 0]);
  release();
  t.match(await Promise.all(two), [{ outcome: "taken" }, { outcome: "taken" }]);
});

await t.test("addresses of a second family are only fallen back on", async (t) => {
  const { hops, spread } = await startReplicas(t, "vector", "::1 127.0.0.1");
  t.strictSame([await spread(), hops[0].connections], [[12, 0, 0, 0], 1]);
});

await t.test("a certificate is checked against the name, whichever address answers", async (t) => {
  for (const name of ["otlp-grpc", "otlp-http", "forward"]) {
    const start = (certified) => {
      const { ca, cert, key } = makeIdentity("hop", certified);
      const options = { tls: { cert, key }, files: { ca }, keys: { tls: { ca_file: "ca" } } };
      return startReplicas(t, name, "127.0.0.1 127.0.0.2", options);
    };
    await (await start("hop.test")).untilSpread(t, [6, 6, 0], name);
    t.strictSame(await (await start("other.test")).spread(2), [0, 0, 0, 2]);
  }
});
