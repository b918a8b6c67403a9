import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import t from "tap";
import { parse } from "yaml";
import { rawClient } from "../support/grpc.js";
import { buildInit, buildMessages, pathOf, readInitReply, readReply } from "../support/wire/redpanda.js";

const manifest = parse(readFileSync("plugin.yaml", "utf8"));
const DEFAULTS = Object.fromEntries(manifest.fields.map((field) => [field.name, field.default]));

/** Starts the plugin as the host does, by the command of plugin.yaml. */
async function startPlugin(t, [command, ...args] = manifest.command) {
  const folder = await mkdtemp(join(tmpdir(), "plugin-"));
  const address = `unix:${join(folder, "socket")}`;
  const child = spawn(command, args, { env: { ...process.env, REDPANDA_CONNECT_PLUGIN_ADDRESS: address } });
  t.teardown(() => child.kill("SIGKILL") && undefined);
  t.teardown(() => rm(folder, { recursive: true }));
  let printed = "";
  child.stderr.on("data", (piece) => (printed += piece));
  const client = rawClient(t, address);
  await client.ready();
  return {
    folder,
    child,
    client,
    printed: () => printed,
    init: async (fields) => readInitReply(await client.call(pathOf("Init"), buildInit({ ...DEFAULTS, ...fields }))),
    send: async (...lines) =>
      readReply(await client.call(pathOf("ProcessBatch"), buildMessages(lines.map((bytes) => ({ bytes }))))),
  };
}

t.test("the plugin's life", async (t) => {
  const { child, client, printed, init, send } = await startPlugin(t);
  await t.rejects(send("early"), /Init has not succeeded/);

  t.match(await init({}), /needs the key rules_file, or rules/);
  t.match(await init({ rules_file: "rules.dsl" }), /must be an absolute path/);
  t.match(
    await init({ rules: "KEEP", on_error: "kep" }),
    /on_error must be one of keep, route, drop; did you mean keep\?/,
  );
  for (let attempt = 0; attempt < 2; attempt++)
    t.match(await init({ rules: 'e_sett("a", 1)' }), /rules:1:1: error.*e_sett/);

  const rules = 'e_set("content", str_join("", "${salt}", op_mul("x", ct_int(v("content")))))';
  for (let attempt = 0; attempt < 2; attempt++) t.equal(await init({ rules, params: { salt: "${raw}" } }), undefined);
  t.equal(String((await send("2")).messages[0].bytes), "${raw}xx");

  const tooLarge = await send("3000000", "3000000");
  t.match(tooLarge.error, /takes 4 MiB at most: put a `split` processor/);
  t.match(readReply(await client.call(pathOf("ProcessBatch"), Buffer.of(0x0a, 0x7f))).error, /not valid protobuf/);
  const [oversized, fine] = (await send("5000000", "1")).messages;
  t.match(oversized.metadata.loglathe_error, /that a reply can hold/);
  t.equal(String(fine.bytes), "${raw}x");

  child.kill("SIGINT");
  t.equal((await send("1")).messages.length, 1, "Ctrl-C leaves the plugin to its host");
  await client.call(pathOf("Close"));
  child.kill("SIGTERM");
  t.strictSame(await once(child, "close"), [0, null]);
  t.equal(printed().match(/unknown function e_sett/g).length, 1, "a compile error is printed, once");
});

t.test("a repeated Init does not keep its first failure", async (t) => {
  const { folder, init, send } = await startPlugin(t);
  const table = join(folder, "teams.csv");
  const rules = `e_table_map(tab_parse_csv(res_file("${table}")), "content", "owner")`;
  await writeFile(table, "content,team\nweb,shop");
  t.match(await init({ rules }), /owner/);
  await writeFile(table, "content,owner\nweb,ada");
  t.equal(await init({ rules }), undefined);
  t.match(JSON.parse((await send("web")).messages[0].bytes), { owner: "ada" });
});

t.test("the plugin ends when its host is killed", async (t) => {
  const host = `require("child_process").spawn("node", ${JSON.stringify(manifest.command.slice(1))}, { stdio: "inherit" })`;
  const { child } = await startPlugin(t, ["node", "-e", host]);
  child.kill("SIGKILL");
  // The pipes close only once the plugin, which shares them, has ended too.
  child.stdout.resume();
  t.strictSame(await once(child, "close"), [null, "SIGKILL"]);
});
