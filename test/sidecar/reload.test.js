import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "node:tls";
import t from "tap";
import { folderWith } from "../support/folder.js";
import { startRoundTrip } from "./round-trip.js";

const version = (number) => `e_set("version", "${number}")`;
const fromFile = (t, keys) =>
  startRoundTrip(t, { rules_file: "rules.dsl", ...keys }, { files: { "rules.dsl": version(1) } });

t.test("a changed file is loaded, and broken rules leave the old ones running", async (t) => {
  const { sidecar, through } = await fromFile(t);
  const save = (text, outcome) => sidecar.after(() => writeFileSync(join(sidecar.folder, "rules.dsl"), text), outcome);
  t.match(await save(version(2), "reloaded"), { trigger: "change" });
  t.match(await through(), { version: "2" });

  t.match(await save('e_set("password", "SECRET"', /reload failed/), { mistakes: [{ code: "E101", line: 1 }] });
  t.match(await save("", /reload failed/), { error: "the rules are empty" });
  t.match(await through(), { version: "2" });
  t.has(await sidecar.metrics(), {
    loglathe_rules_current: 0,
    loglathe_ready: 1,
    'loglathe_reloads_total{result="success"}': 1,
    'loglathe_reloads_total{result="failure"}': 2,
  });

  await save(version(3), "reloaded");
  t.match(await through(), { version: "3" });
  t.has(await sidecar.metrics(), { loglathe_rules_current: 1 });
  t.notMatch(JSON.stringify(sidecar.log), "SECRET");
});

t.test("rules that come before their table's new column are loaded once it is there", async (t) => {
  const lookUp = (column) => `e_table_map(tab_parse_csv(res_file("teams.csv")), "app", "${column}")`;
  const files = { "rules.dsl": version(1), "teams.csv": "app,team\nweb,shop" };
  const { sidecar, through } = await startRoundTrip(t, { rules_file: "rules.dsl" }, { files });
  await sidecar.after(() => sidecar.write("rules.dsl", lookUp("owner")), /reload failed/);
  t.match(await through({ app: "web" }), { version: "1" });
  await sidecar.after(() => sidecar.write("teams.csv", "app,team,owner\nweb,shop,ada"), "reloaded");
  t.match(await through({ app: "web" }), { owner: "ada" });
  t.has(await sidecar.metrics(), { loglathe_rules_current: 1, 'loglathe_reloads_total{result="failure"}': 1 });
});

t.test("a reload that a store refused is tried again, though no file changes", async (t) => {
  const folder = folderWith(t, { store: "up", "rules.dsl": version(1) });
  const env = {
    STORE_FILE: join(folder, "store"),
    NODE_OPTIONS: `--import=${import.meta.resolve("./stand-in-store.js")}`,
  };
  const { sidecar, through } = await startRoundTrip(t, { rules_file: "rules.dsl" }, { folder, env });
  sidecar.write("store", "refusing");
  await sidecar.after(() => sidecar.write("rules.dsl", version(2)), /reload failed/);
  t.match(await sidecar.after(() => sidecar.write("store", "up"), "reloaded"), { trigger: "retry" });
  t.match(await through(), { version: "2" });
});

t.test("grok's file of patterns is part of the rules", async (t) => {
  const rules = 'e_regex("m", grok("%{ID}", patterns_file="patterns"))';
  const { sidecar, through, config } = await startRoundTrip(t, { rules }, { files: { patterns: "ID %{INT:one}" } });
  const save = (text, outcome) => sidecar.after(() => sidecar.write("patterns", text), outcome);
  t.match(await save("ID %{INT:two}", "reloaded"), { trigger: "change" });
  t.strictSame(await through({ m: "7" }), { m: "7", two: "7" });

  await save("ID %{NOTHING}", /reload failed/);
  t.strictSame(await through({ m: "7" }), { m: "7", two: "7" }, "a broken file leaves the old patterns");
  await save("ID %{INT:three}", "reloaded");

  const listeners = [{ ...config.listeners[0], max_connection_age: "1h" }];
  await sidecar.after(() => sidecar.configure({ ...config, listeners }), "a listener was renewed");
  await save("ID %{INT:four}", "reloaded");
  t.strictSame(await through({ m: "7" }), { m: "7", four: "7" }, "it is followed after a reload that kept the workers");
});

t.test("a ConfigMap's swap of links is a change", async (t) => {
  const folder = folderWith(t, { "..one/rules.dsl": version(1), "..two/rules.dsl": version(2) });
  symlinkSync("..one", join(folder, "..data"));
  symlinkSync("..data/rules.dsl", join(folder, "rules.dsl"));
  const { sidecar, through } = await startRoundTrip(t, { rules_file: "rules.dsl" }, { folder });
  symlinkSync("..two", join(folder, "..data_tmp"));
  await sidecar.after(() => renameSync(join(folder, "..data_tmp"), join(folder, "..data")), "reloaded");
  t.match(await through(), { version: "2" });
});

t.test("the configuration is followed too", async (t) => {
  const { sidecar, through, config } = await startRoundTrip(t, { rules: version("${v}"), params: { v: 1 } });
  const change = (keys, outcome) => sidecar.after(() => sidecar.configure({ ...config, ...keys }), outcome);
  await change({ params: { v: 2 }, workers: 2 }, "reloaded");
  t.match(await through(), { version: "2" });
  t.has(await sidecar.metrics(), { loglathe_workers: 2 });

  await change({ rules: null, rules_file: "later.dsl" }, /reload failed/);
  await sidecar.after(() => sidecar.write("later.dsl", version(3)), "reloaded");
  t.match(await through(), { version: "3" }, "a file that was missing is watched");

  await change({ admin: "unix:admin.sock" }, "reloaded");
  t.has(await sidecar.metrics(), { loglathe_restart_needed: 1 });
});

t.test("under traffic, SIGHUP loses nothing and never goes back to older rules", async (t) => {
  const { sidecar, hop, send } = await fromFile(t, { workers: 2 });
  let [sent, isSending] = [0, true];
  const statuses = new Set();
  const sender = async (name) => {
    while (isSending) statuses.add(await send([{ name, n: String(sent++) }]));
  };
  const senders = ["a", "b", "c"].map(sender);
  for (const number of [2, 3]) {
    sidecar.write("rules.dsl", version(number));
    await sidecar.reload();
  }
  isSending = false;
  await Promise.all(senders);
  await send([{ name: "a", n: String(sent++) }]);

  t.same([...statuses], [200]);
  t.same([hop.records.length, new Set(hop.records.map(({ n }) => n)).size], [sent, sent]);
  for (const name of ["a", "b", "c"]) {
    const versions = hop.records.filter((record) => record.name === name).map(({ version }) => version);
    t.same(versions, versions.toSorted());
  }
  t.equal(hop.records.at(-1).version, "3");
  t.match(await sidecar.reload(), { message: "reloaded", trigger: "signal" });
});

t.test("rotated tokens take effect", async (t) => {
  const listener = { token_file: "token", next_hop: { token_file: "token" } };
  const { sidecar, hop, send } = await startRoundTrip(t, { rules: "", listener }, { files: { token: "old\n" } });
  const sendWith = (token) => send([{ a: "1" }], { authorization: `Bearer ${token}` });
  t.same([await sendWith("new"), await sendWith("old"), hop.authorization], [503, 200, "Bearer old"]);
  await sidecar.after(() => sidecar.write("token", "new\n"), "a listener was renewed");
  t.same([await sendWith("old"), await sendWith("new"), hop.authorization], [503, 200, "Bearer new"]);
});

t.test(
  "a rotated certificate takes effect once its key has come",
  { skip: spawnSync("openssl", ["version"]).error && "needs openssl" },
  async (t) => {
    const folder = folderWith(t);
    for (const name of ["old", "new"]) {
      const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.crt`;
      execFileSync("openssl", words.split(" "), { cwd: folder, stdio: "ignore" });
    }
    const ca = ["old.crt", "new.crt"].map((name) => readFileSync(join(folder, name)));
    const listener = { tls: { cert_file: "old.crt", key_file: "old.key" } };
    const { sidecar } = await startRoundTrip(t, { rules: "", listener }, { folder });
    const servedName = async () => {
      const socket = connect({
        host: "127.0.0.1",
        port: sidecar.address.split(":")[1],
        ca,
        checkServerIdentity: () => undefined,
      });
      await once(socket, "secureConnect");
      const { subject } = socket.getPeerCertificate();
      socket.destroy();
      return subject.CN;
    };
    const rotate = (kind, outcome) =>
      sidecar.after(() => renameSync(join(folder, `new.${kind}`), join(folder, `old.${kind}`)), outcome);
    await rotate("crt", /reload failed/);
    t.equal(await servedName(), "old");
    await rotate("key", "a listener was renewed");
    t.equal(await servedName(), "new");
  },
);
