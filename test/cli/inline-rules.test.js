import { spawnSync } from "node:child_process";
import t from "tap";
import { MAIN } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const cwd = folderWith(t, { "a.ndjson": '{"n":1}\n', "b.ndjson": '{"n":2}\n' });
const run = (args, input) => spawnSync(process.execPath, [MAIN, "run", ...args], { cwd, input, encoding: "utf8" });

t.test("-e gives the rules, and every argument is an input", async (t) => {
  t.equal(run(["-e", 'e_set("a", "${x}")', "--param", "x=1"], "{}").stdout, '{"a":"1"}\n');
  const { stdout } = run(["a.ndjson", "-e", 'e_rename("n", "m")', "b.ndjson", "--workers", "2"]);
  t.equal(stdout, '{"m":1}\n{"m":2}\n');
});

t.test("each -e is a line", async (t) => {
  t.match(run(["-e", "KEEP # first", "-e", 'e_sett("a", 1)'], ""), { status: 1, stderr: /^-e:2:1: error\[E201\]/ });
});

t.test("rules are needed", async (t) => {
  t.match(run([], ""), { status: 2, stderr: "run needs a file of rules, or -e" });
});

t.test("a warning about rules in a YAML file has the file's line and column", async (t) => {
  const rule = 'e_set("a", "${REGION}")';
  const PLACES = [
    [`rules: ${rule}`, "1:19"],
    [`rules: '${rule}'`, "1:20"],
    [`rules: |\n    e_set("b", 1)\n    ${rule}`, "3:16"],
  ];
  for (const [rules, place] of PLACES) {
    const cwd = folderWith(t, { "a.test.yaml": `${rules}\ntests: [{ name: a, input: [{}], expect: [] }]` });
    const { stdout, stderr } = spawnSync(process.execPath, [MAIN, "check", "a.test.yaml"], { cwd, encoding: "utf8" });
    t.match(stdout + stderr, `a.test.yaml:${place}: warning[W401]`);
    t.match(stdout + stderr, 'rules do not read the environment: pass it with params: { REGION: "${REGION}" }');
  }
});
