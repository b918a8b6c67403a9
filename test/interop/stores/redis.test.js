import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import t from "tap";
import { loglathe } from "../../support/cli.js";
import { folderWith } from "../../support/folder.js";
import { startRelay } from "../../support/tcp-relay.js";
import { running } from "../../support/stores.js";
import { checkRestart } from "./restart.js";
import { PASSWORD, startRedis, USER } from "./servers.js";

const server = await startRedis();
t.teardown(() => server.remove());

async function command(...args) {
  const client = new Redis({ host: "127.0.0.1", port: server.port, password: PASSWORD, disconnectTimeout: 0 });
  return client.call(...args).finally(() => client.disconnect());
}

const rule = (args = "", { port } = server) =>
  `e_redis_map("id", "plan", "127.0.0.1", ${port}, password="\${password}", ${args})`;
const asking = (t, args, stores) => running(t, rule(args), { params: { password: PASSWORD }, stores });
const timesAsked = async () => Number(/cmdstat_mget:calls=(\d+)/.exec(await command("INFO", "commandstats"))[1]);

await command("MSET", "1", "old", "é", "ü", "bytes", Buffer.of(0xff), Buffer.of(0xc9, 0xcc), Buffer.of(0xb5, 0xea));
await command("HSET", "hash", "a", "b");
await command("COPY", "1", "elsewhere", "DB", 3);

t.test("strings are found, and all else leaves the record alone", async (t) => {
  const records = [{ id: 1 }, { id: "é" }, { id: "absent" }, { id: "hash" }, {}, { id: "1", plan: "own" }];
  const expected = [{ id: 1, plan: "old" }, { id: "é", plan: "ü" }, ...records.slice(2)];
  t.strictSame(await asking(t).all(records), expected);
  t.match(await asking(t).all([{ id: "bytes" }, { id: "1" }]), [
    { error: /the value in Redis: .* not valid utf-8/ },
    { plan: "old" },
  ]);
  t.match(await asking(t, 'mode="overwrite"').one({ id: "1", plan: "own" }), { plan: "old" });
  t.match(await asking(t, `db=3, username="${USER}"`).one({ id: "elsewhere" }), { plan: "old" });
  t.match(await asking(t, 'encoding="gbk"').all([{ id: "🙂" }, { id: "商" }]), [{ plan: undefined }, { plan: "店" }]);
});

t.test("--explain tells of a key that is not there", async (t) => {
  const args = ["run", "--explain", "--param", `password=${PASSWORD}`, "-e", rule(), "in"];
  const { stderr } = await loglathe(args, folderWith(t, { in: '{"id":"absent"}\n' }));
  t.match(stderr, 'no match: the store has nothing under "absent"');
});

t.test("1,000 keys are one command, and then come from the cache", async (t) => {
  const records = Array.from({ length: 1000 }, (_, id) => ({ id }));
  const [program, before] = [asking(t), await timesAsked()];
  t.strictSame(await program.all(records), await program.all(records));
  t.equal((await timesAsked()) - before, 1);
  // A batch that outlasts its slice of time reports in several parts.
  const total = (count) => program.events.reduce((sum, event) => sum + (event[count] ?? 0), 0);
  t.strictSame([total("hits"), total("misses")], [1000, 1000]);
});

t.test("a refusal fails the batch at once, and shows no credential", async (t) => {
  const wrong = running(t, rule(`username="${USER}"`), { params: { password: "wrong-word" } });
  await t.rejects(wrong.one({ id: 1 }), {
    name: "UnavailableError",
    message: /^redis:\/\/127.0.0.1:\d+\/0: WRONGPASS/,
  });
  t.equal(wrong.count("lookupFailed"), 1);
  t.notMatch(JSON.stringify(wrong.events), new RegExp(`${USER}|wrong-word`));
  await t.rejects(asking(t, "db=99").one({ id: 1 }), /DB index is out of range/);
});

t.test("a key that the account may not read fails only its own records", async (t) => {
  await command("ACL", "SETUSER", "narrow", "on", `>${PASSWORD}`, "~1", "~absent", "+mget");
  const program = asking(t, 'username="narrow"');
  const records = [{ id: 1 }, { id: "é" }, { id: "absent" }, { id: "é" }];
  const refused = { id: "é", error: "e_redis_map: the account has no permission to read this key (NOPERM)" };
  for (const batch of ["first", "cached"]) {
    t.strictSame(await program.all(records), [{ id: 1, plan: "old" }, refused, { id: "absent" }, refused], batch);
  }
  t.match(
    program.events.filter(({ kind }) => kind === "keysRefused"),
    { length: 1, 0: { count: 1 } },
  );
  t.strictSame([program.count("roundTrip"), program.count("lookupFailed")], [3, 0]);

  await command("ACL", "SETUSER", "narrow", "-mget");
  await t.rejects(program.one({ id: "new" }), { name: "UnavailableError", message: /NOPERM.*mget/ }, "not the command");
});

t.test("a connection that has died silently is replaced within the deadline", async (t) => {
  const relay = await startRelay(t, server.port);
  const program = running(t, rule("", relay), { params: { password: PASSWORD }, stores: { tryMilliseconds: 500 } });
  await program.one({ id: "é" });
  relay.silenceOpenConnections();
  const batches = await Promise.all([program.one({ id: 1 }), program.one({ id: "absent" })]);
  t.strictSame(batches, [{ id: 1, plan: "old" }, { id: "absent" }]);
  t.match(
    program.events.find(({ kind }) => kind === "lookupFailed"),
    { message: /no answer came in time/ },
  );
});

t.test("a server that is only slow is waited for", async (t) => {
  await command("CLIENT", "PAUSE", 1000);
  t.match(await asking(t, "max_retries=1", { tryMilliseconds: 100 }).one({ id: 1 }), { plan: "old" });
});

t.test("answers are read under the limits of their own program", async (t) => {
  await command("SET", "long", "x".repeat(200));
  const limited = (limits) => running(t, rule(), { params: { password: PASSWORD }, limits });
  const [strict, lenient] = [limited({ value_size: 100 }), limited({})];
  for (const programs of [
    [strict, lenient],
    [limited({}), limited({ value_size: 100 })],
  ]) {
    const results = await Promise.all(programs.map((program) => program.one({ id: "long" })));
    if (programs[0] !== strict) results.reverse();
    t.match(results, [{ error: /over the limit value_size \(100\)/ }, { plan: "x".repeat(200) }]);
  }
});

t.test("no part of a password is shown when Redis quotes it", async (t) => {
  const other = await startRedis({ more: ['rename-command AUTH ""'] });
  t.teardown(() => other.remove());
  for (const [username, password] of [
    ["", "0123456789".repeat(20)],
    ["u".repeat(120), "01234 and more"],
  ]) {
    const program = running(t, rule(`username="${username}"`, other), { params: { password } });
    await t.rejects(program.one({ id: 1 }), { message: /: ERR unknown command 'auth'$/i });
    t.equal(program.count("lookupFailed"), 1);
    t.notMatch(JSON.stringify(program.events), /'0123|uuu/);
  }
});

t.test("TLS, both ways", async (t) => {
  const secure = await startRedis({ tls: true });
  t.teardown(() => secure.remove());
  const identity = { cert: secure.certificate, key: readFileSync(join(secure.folder, "key.pem"), "utf8") };
  const ask = (redisTls) =>
    running(t, rule("max_retries=0", secure), { params: { password: PASSWORD }, stores: { redisTls } }).one({ id: 1 });
  t.strictSame(await ask({ ...identity, ca: secure.certificate }), { id: 1 });
  await t.rejects(ask(identity), /self.signed certificate/);
  await t.rejects(ask({ ...identity, ca: secure.certificate, serverName: "other.example" }), /does not match/);
});

t.test("while the server is down", async (t) => {
  await command("SAVE");
  await server.kill();
  t.teardown(() => server.start());
  const retrying = asking(t, "max_retries=1");
  await t.rejects(retrying.one({ id: 1 }), { name: "UnavailableError", message: /ECONNREFUSED/ });
  t.equal(retrying.count("lookupFailed"), 2);
  t.match(await asking(t, "max_retries=0", { onUnavailable: "mark" }).one({ id: 1 }), { id: 1, error: /ECONNREFUSED/ });

  const files = {
    "rules.dsl": rule(),
    "stores.yaml": "deadline: 500ms",
    "a.ndjson": '{"a":1}\n',
    "b.ndjson": '{"id":1}\n',
  };
  const args = [
    "run",
    "rules.dsl",
    "a.ndjson",
    "b.ndjson",
    "--stores",
    "stores.yaml",
    "--param",
    `password=${PASSWORD}`,
  ];
  for (const workers of ["1", "2"]) {
    const options = { cwd: folderWith(t, files), encoding: "utf8" };
    const run = spawnSync(
      process.execPath,
      [join(process.cwd(), "dist/cli/main.js"), ...args, "--workers", workers],
      options,
    );
    t.match(run, { status: 1, stdout: /^{"a":1}\n$/, stderr: /\nstopped at line 1 of b\.ndjson/ });
  }
});

t.test("a restart in mid-stream loses nothing", (t) =>
  checkRestart(t, server, { rules: rule('username="${user}"'), change: () => command("SET", "1", "new") }),
);
