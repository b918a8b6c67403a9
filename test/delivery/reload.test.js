// One configuration is in force for a request from its start to its end.
import { once } from "node:events";
import t from "tap";
import { startRoutes } from "../support/routes.js";

const SECRET = [{ secret: "hunter2" }];
const [PLAIN, MASKING] = ["# the next hop is trusted", 'e_set("secret", "masked")'];

/** Routes, and for each a second next hop that only masked records may reach. */
async function startMovable(t) {
  const { sidecar, config, relays } = await startRoutes(t, { rules: PLAIN });
  for (const route of relays) {
    route.other = await route.peer.startNextHop();
    t.teardown(() => route.other.stop());
  }
  const moved = config.listeners.map((listener) => {
    const route = relays.find(({ hop }) => hop.address === listener.forward_to);
    return route ? { ...listener, forward_to: route.other.address } : listener;
  });
  const change = (keys) =>
    sidecar.after(() => sidecar.configure({ ...config, ...keys }), /^reloaded|^the reload failed/);
  return { sidecar, config, relays, moved, change };
}

const secretsAt = (route, hop) => [
  ...new Set(hop.taken.splice(0).flatMap(({ payload }) => route.peer.read(payload).map(({ secret }) => secret))),
];

await t.test("the rules and the next hop change together, or not at all", async (t) => {
  const { relays, moved, change } = await startMovable(t);
  let isSending = true;
  const senders = relays.flatMap((route) =>
    [1, 2, 3].map(async () => {
      while (isSending) await route.outcome(SECRET);
    }),
  );
  t.match(await change({ rules: `${MASKING}\ne_sett()`, listeners: moved }), { message: /failed/ });
  await Promise.all(relays.map(({ hop }) => once(hop, "taken")));
  for (const route of relays) t.equal(route.other.connections, 0, `${route.name}: broken rules move nothing`);

  t.match(await change({ rules: MASKING, listeners: moved }), { message: "reloaded" });
  await Promise.all(relays.map(({ other }) => once(other, "taken")));
  isSending = false;
  await Promise.all(senders);
  for (const route of relays) {
    t.strictSame([secretsAt(route, route.hop), secretsAt(route, route.other)], [["hunter2"], ["masked"]], route.name);
  }
});

await t.test("a change that also needs a restart mixes nothing either", async (t) => {
  const { sidecar, relays, moved, change } = await startMovable(t);
  const [forward, others] = [relays.at(-1), relays.slice(0, -1)];
  await change({ rules: MASKING, listeners: moved.slice(0, -1) });
  t.has(await sidecar.metrics(), { loglathe_restart_needed: 1 });
  for (const route of relays) t.equal(await route.outcome(SECRET), "taken");
  for (const route of others) t.strictSame(secretsAt(route, route.other), ["masked"], route.name);
  t.strictSame(
    secretsAt(forward, forward.hop),
    ["hunter2"],
    "a listener that is no longer named keeps all that it had",
  );
});

await t.test("moving off a stalled next hop does not wait for it", async (t) => {
  const { relays, moved, change } = await startMovable(t);
  const forward = relays.at(-1);
  for (const { hop } of relays) hop.stall();
  const stuck = Promise.all(relays.map((route) => route.outcome(SECRET)));
  await Promise.all(relays.map(({ hop }) => once(hop, "request")));
  await Promise.all([
    forward.connect().send([{ ...SECRET[0], ack: "none" }], { ack: false }),
    once(forward.hop, "request"),
  ]);

  await change({ rules: MASKING, listeners: moved });
  for (const route of relays) t.equal((await route.connect().send(SECRET)).outcome, "taken", route.name);
  // The time-out, of 30 s, is the test's own too.
  t.strictSame(new Set(await stuck), new Set(["retry"]), "what was stuck is to be sent again");
  while (forward.other.taken.length < 2) await once(forward.other, "taken");
  for (const route of relays) t.strictSame(secretsAt(route, route.other), ["masked"], route.name);
});

await t.test("no connection is closed by a new next hop", async (t) => {
  const { relays, moved, change } = await startMovable(t);
  const ports = async (route) => (await route.sender.send(SECRET)).localPort;
  const before = await Promise.all(relays.map(ports));
  await change({ rules: MASKING, listeners: moved });
  t.strictSame(await Promise.all(relays.map(ports)), before);
  t.ok(before.every(Number.isInteger) && relays.every(({ other }) => other.taken.length === 1));
});
