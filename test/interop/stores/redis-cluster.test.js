import { Redis } from "ioredis";
import t from "tap";
import { slotOf } from "#dist/resources/redis/slot.js";
import { running, until } from "../../support/stores.js";
import { freePort, PASSWORD, startRedis, USER } from "./servers.js";

const RANGES = [
  [0, 5460],
  [5461, 10_922],
  [10_923, 16_383],
];
const KEYS = Array.from({ length: 300 }, (_, id) => `user-${id}`);

async function startNode() {
  const busPort = await freePort();
  // No node is found to have failed while a test runs: the tests decide when a replica takes over.
  const more = ["cluster-enabled yes", `cluster-port ${busPort}`, "cluster-node-timeout 600000"];
  const server = await startRedis({ more: [...more, `masterauth ${PASSWORD}`, "repl-diskless-sync-delay 0"] });
  const client = new Redis({ host: "127.0.0.1", port: server.port, password: PASSWORD, disconnectTimeout: 0 });
  client.on("error", () => undefined);
  t.teardown(() => (client.disconnect(), server.remove()));
  const cluster = (...args) => client.call("CLUSTER", ...args);
  return { server, client, cluster, busPort, port: server.port, id: await cluster("MYID") };
}

// Three masters, and a replica of the last.
const nodes = await Promise.all([0, 1, 2, 3].map(startNode));
const [first, second, third, replica] = nodes;
const ownerOf = (key) => nodes[RANGES.findIndex(([, last]) => slotOf(Buffer.from(key)) <= last)];
const everyNode = (holds) => until(async () => (await Promise.all(nodes.map(holds))).every(Boolean));
for (const [index, range] of RANGES.entries()) {
  await nodes[index].cluster("SET-CONFIG-EPOCH", index + 1);
  await nodes[index].cluster("ADDSLOTSRANGE", ...range);
}
for (const node of nodes) for (const { port, busPort } of nodes) await node.cluster("MEET", "127.0.0.1", port, busPort);
await everyNode(async ({ cluster }) => /cluster_state:ok/.test(await cluster("INFO")));
await replica.cluster("REPLICATE", third.id);
for (const key of KEYS) await ownerOf(key).client.set(key, `plan of ${key}`);
await until(async () => (await replica.client.dbsize()) === (await third.client.dbsize()));

function asking(t, { args = "", node = first, ...stores } = {}) {
  const rules = `e_redis_map("id", "plan", "127.0.0.1", ${node.port}, password="\${password}", ${args})`;
  const program = running(t, rules, { params: { password: PASSWORD }, stores: { cacheMilliseconds: 0, ...stores } });
  /** The keys that did not get their value. */
  const lacking = async (keys = KEYS) =>
    (await program.all(keys.map((id) => ({ id })))).flatMap(({ id, plan }) => (plan === `plan of ${id}` ? [] : [id]));
  return { ...program, lacking };
}

t.test("slots are those that Redis computes", async (t) => {
  for (const key of ["", "a", "商店", "{a}b", "a{b}{c}", "{}a", "a{", "}{a}", "{{a}}", ...KEYS.slice(0, 5)]) {
    t.equal(slotOf(Buffer.from(key)), await first.cluster("KEYSLOT", key), key);
  }
});

t.test("any node leads to all keys, and then a batch is one round trip to each master", async (t) => {
  for (const [name, options] of Object.entries({
    master: {},
    replica: { node: replica },
    "only MGET": { args: `username="${USER}"` },
  })) {
    const program = asking(t, options);
    t.strictSame(await program.lacking([...KEYS, "absent"]), ["absent"], name);
    const before = program.count("roundTrip");
    t.strictSame(await program.lacking(), []);
    t.strictSame([program.count("roundTrip") - before, program.count("lookupFailed")], [3, 0]);
  }
  t.strictSame(await asking(t).lacking([KEYS.find((key) => ownerOf(key) === third)]), [], "a single key");
});

t.test("a forbidden key fails only its own record", async (t) => {
  for (const { client } of nodes)
    await client.call("ACL", "SETUSER", "narrow", "on", `>${PASSWORD}`, "~user-??*", "+mget");
  t.strictSame(await asking(t, { args: 'username="narrow"' }).lacking(), KEYS.slice(0, 10));
});

t.test("a database other than 0 is refused", async (t) => {
  const program = asking(t, { args: "db=1" });
  await t.rejects(program.lacking(), /SELECT is not allowed in cluster mode/);
  t.equal(program.count("lookupFailed"), 1);
});

t.test("keys are found while their slot moves, and after", async (t) => {
  const keys = ["{b}stays", "{b}moves"];
  const slot = slotOf(Buffer.from("b"));
  for (const key of keys) await first.client.set(key, `plan of ${key}`);
  const migrate = (key) => first.client.call("MIGRATE", "127.0.0.1", second.port, key, 0, 5000, "AUTH", PASSWORD);
  const program = asking(t);
  t.strictSame(await program.lacking([...KEYS, ...keys]), []);

  await second.cluster("SETSLOT", slot, "IMPORTING", first.id);
  await first.cluster("SETSLOT", slot, "MIGRATING", second.id);
  await migrate(keys[1]);
  t.strictSame(await program.lacking([...keys, "{b}absent"]), ["{b}absent"]);

  await migrate(keys[0]);
  for (const node of [second, first, third]) await node.cluster("SETSLOT", slot, "NODE", second.id);
  t.strictSame(await program.lacking([...KEYS, ...keys]), []);
  t.equal(program.count("lookupFailed"), 0);
});

t.test("under mark, a silent node costs only the records with its keys, and only one batch waits", async (t) => {
  const program = asking(t, { onUnavailable: "mark", deadlineMilliseconds: 4000 });
  const held = KEYS.filter((key) => ownerOf(key) === second);
  await program.lacking();
  second.server.signal("SIGSTOP");
  t.strictSame(await program.lacking(), held);
  const failures = program.count("lookupFailed");
  t.strictSame(await program.lacking(), held);
  t.equal(program.count("lookupFailed"), failures, "no try has timed out meanwhile");
  second.server.signal("SIGCONT");
  await until(async () => (await program.lacking()).length === 0);
});

t.test("when the configured node dies, its replica takes over", async (t) => {
  const [retrying, marking] = [asking(t, { node: third }), asking(t, { onUnavailable: "mark", args: "max_retries=0" })];
  await Promise.all([retrying.lacking(), marking.lacking()]);
  await third.server.kill();
  t.strictSame(
    await marking.lacking(),
    KEYS.filter((key) => ownerOf(key) === third),
  );
  const lacking = retrying.lacking();
  await retrying.next({ kind: "lookupFailed" });
  await replica.cluster("FAILOVER", "TAKEOVER");
  t.strictSame(await lacking, []);
  await until(async () => (await marking.lacking()).length === 0);
  t.match(marking.events.at(-1), { kind: "answered" });
});
