import t from "tap";
import { loglathe } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const CLOCK = 'e_set("at", dt_now())\n';
const files = {
  "old.dsl": CLOCK,
  "new.dsl": `${CLOCK}e_drop(v("n") == "4")\ne_if(v("user"), e_set("user", "***"))`,
  "a.ndjson": '{"n":1}\n\n{"n":2,"user":"ann"}\nbroken\n',
  "b.json": '[\n  {\n    "n": 3\n  },\n  {\n    "n": 4\n  }\n]\n',
  "gbk.log": Buffer.from("\xd5\xc5\xc8\xfd\n", "latin1"),
};
const run = (t, ...args) => loglathe(["run", ...args], folderWith(t, files));

t.jobs = 3;

t.test("each difference is named by its file and line", async (t) => {
  const { status, stdout } = await run(t, "new.dsl", "a.ndjson", "b.json", "--diff", "old.dsl");
  t.equal(status, 0);
  t.strictSame(stdout.replace(/,"at":"[^"]*"/, "").split("\n"), [
    ...["line 3 of a.ndjson: changed", '  - user: "ann"', '  + user: "***"', ""],
    ...["line 5 of b.json: newly dropped", '  - {"n":4}', ""],
    ...["5 records: 3 the same, 1 changed, 1 newly dropped", ""],
    ...["    added  removed  changed  field", "        0        0        1  user", ""],
  ]);
});

t.test("with -e, --text and --encoding", async (t) => {
  const rules = `${CLOCK}e_set("copy", v("content"))`;
  const { stdout } = await run(t, "-e", rules, "--text", "--encoding=gbk", "--diff=old.dsl", "gbk.log");
  t.match(stdout, 'line 1 of gbk.log: changed\n  + copy: "张三"\n');
});

t.test("wrong usage, and old rules that are not there", async (t) => {
  t.match(await run(t, "new.dsl", "a.ndjson", "--diff=old.dsl", "--workers=2"), { status: 2, stderr: "--workers" });
  t.match(await run(t, "new.dsl", "a.ndjson", "--diff=gone.dsl"), { status: 1, stderr: "cannot read gone.dsl" });
});
