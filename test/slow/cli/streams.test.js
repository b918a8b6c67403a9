import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import t from "tap";
import { loglathe, MAIN } from "../../support/cli.js";
import { folderWith } from "../../support/folder.js";
import { FIXTURE } from "../../support/recordings.js";

const cwd = folderWith(t, {
  "set.dsl": 'e_set("b", 1)',
  "many.ndjson": '{"a":1}\n'.repeat(3000),
  "long.ndjson": `{"a":"${"x".repeat(2000)}"}\n`,
  "failing.test.yaml": 'rules: "#"\ntests: [{ name: a, input: [{ a: 1 }], expect: [] }]',
  "sidecar.yaml": "rules_file: set.dsl\nlisteners: [{ protocol: processor, listen: 0 }]",
});
const start = (...args) => spawn(process.execPath, [MAIN, ...args], { cwd });

t.test("a closed pipe does not make failing tests pass", async (t) => {
  const child = start("test", "failing.test.yaml");
  child.stdout.destroy();
  t.same(await once(child, "exit"), [1, null]);
});

t.test("all records come out when nobody reads their explanation", async (t) => {
  const child = start("run", "--explain", "set.dsl", "many.ndjson");
  child.stderr.destroy();
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, "exit")]);
  t.same([output, status], ['{"a":1,"b":"1"}\n'.repeat(3000), 0]);
});

t.test("on a terminal, an error takes the place of the progress line", async (t) => {
  if (spawnSync("script", ["--version"]).status !== 0) return t.pass("needs util-linux's script", { skip: true });
  const run = `'${process.execPath}' '${MAIN}' run set.dsl - absent >/dev/null`;
  // The input goes on until the progress line has been seen.
  const command = `while [ ! -e seen ]; do echo {}; sleep 0.05; done | ${run}`;
  const terminal = spawn("script", ["-qec", command, "/dev/null"], { cwd });
  let screen = "";
  for await (const piece of terminal.stdout) {
    screen += piece;
    if (screen.includes("records/s")) writeFileSync(join(cwd, "seen"), "");
  }
  t.match(screen, "records/s)\r\x1b[Kloglathe: cannot read absent");
});

t.test("flags take what the configuration's keys do", async (t) => {
  const flags = ["--limit", "record_bytes=1KiB", "--stores", "sidecar.yaml"];
  t.match(await loglathe(["run", "set.dsl", "long.ndjson", ...flags], cwd), { status: 0, stdout: "record_bytes" });
});

t.test("a flag that would do nothing is wrong usage, and a mistyped parameter is not quoted", async (t) => {
  const cases = [
    [["replay", "set.dsl", FIXTURE, "--tls"], "the flags of a token and of TLS need --to"],
    [["query", "*", "many.ndjson", "--format", "table"], "a table needs SQL: add | select *"],
    [["check", "set.dsl", "--param", "password:hunter2"], "--param and --limit take the form NAME=VALUE"],
    [["check", "set.dsl", "--limit", "fields=many"], "--limit fields must be a positive whole number"],
  ];
  t.same(
    await Promise.all(cases.map(([args]) => loglathe(args, cwd))),
    cases.map(([, message]) => ({ status: 2, stdout: "", stderr: `loglathe: ${message}\n` })),
  );
});
