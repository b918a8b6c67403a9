import { execFile } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import t from "tap";
import { MAIN } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync("docs/editors.md", "utf8"));
const folder = folderWith(t, {
  "init.lua": setUp,
  "session.lua": readFileSync("test/interop/neovim-session.lua"),
  "bin/loglathe": `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`,
  "sidecar.yaml": "rules_file: rules.dsl\nparams: { salt: pepper }",
  "other.dsl": "e_set(",
  "rules.dsl": 'e_set("😀日", str_uper("${salt}"))\ne_set("b", "${region}")\n',
});
chmodSync(join(folder, "bin/loglathe"), 0o755);

const homes = ["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, join(folder, kind)]);
const env = { ...process.env, ...Object.fromEntries(homes), PATH: join(folder, "bin") + delimiter + process.env.PATH };
const args = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "rules.dsl", "-c", "luafile session.lua"];
const running = promisify(execFile)("nvim", args, { cwd: folder, env, timeout: 300_000 });
running.child.stdin.end();
const seen = JSON.parse((await running).stdout);

t.test("with the manual's lines, Neovim underlines the mistakes", async (t) => {
  t.strictSame(seen.opened, [
    ["E201", "str_uper"],
    ["W401", '"${region}"'],
  ]);
});

t.test("hover opens a window with the function's help", async (t) => {
  t.match(seen.hover, /e_set\(key, value.*Writes values to fields/s);
});

t.test("a function, a keyword and a mode are completed while typing", async (t) => {
  t.equal(seen.completed, 'e_rename("😀", "b")\ne_set("😀", 1, mode="fill-auto")');
});

t.test("one server does for every file", async (t) => {
  t.equal(seen.servers, 1);
});

t.test("quick fixes correct the error, and silence the warning", async (t) => {
  t.strictSame(seen.fixed.slice(0, 3), [
    'e_set("😀日", str_upper("${salt}"))',
    "# loglathe: ignore W401",
    'e_set("b", "${region}")',
  ]);
  t.strictSame(seen.left, []);
});
