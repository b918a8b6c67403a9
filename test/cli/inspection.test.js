import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import t from "tap";
import { MAIN } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const cwd = folderWith(t, {
  "rules.dsl": 'e_drop(v("n") == "0")\ne_set("seen", 1)',
  "topic.dsl": 'e_set("__tag__:kafka_topic", "audit")',
  "one.ndjson": '{"n":0}',
  "two.ndjson": '{"n":1}',
});
const loglathe = (...args) => spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: "utf8" });

const RECORDING = resolve("test/fixtures/recording-v1");
const EXPLANATION = `record 1: {"n":0}
   1 | e_drop(v("n") == "0")
   1 |   true: v("n") == "0"
     |     v("n") is "0"
     |   dropped

record 2: {"n":1}
   1 | e_drop(v("n") == "0")
   1 |   false: v("n") == "0"
     |     v("n") is "1"
   2 | e_set("seen", 1)
     |   + seen: "1"

`;

t.test("run explains and profiles on standard error", async (t) => {
  const { stdout, stderr } = loglathe("run", "--explain", "--profile", "rules.dsl", "one.ndjson", "two.ndjson");
  t.equal(stdout, '{"n":1,"seen":"1"}\n');
  t.equal(stderr.slice(0, EXPLANATION.length), EXPLANATION);
  t.match(stderr.slice(EXPLANATION.length), /^2 in, .*\nline +hits .*\n +1 +2 .*e_drop.*\n +2 +1 .*e_set.*\n all /);
});

t.test("replay explains protocol data too, and with --diff follows the new rules", async (t) => {
  for (const flags of [[], ["--diff", "rules.dsl"]]) {
    const { stderr } = loglathe("replay", "--explain", "--profile", ...flags, "topic.dsl", RECORDING);
    t.match(
      stderr,
      /^batch 0, record 0: .*\n.*e_set.*\n.* - __tag__:kafka_topic: "logs"\n.* \+ __tag__:kafka_topic: "audit"\n/,
    );
    t.equal(stderr.match(/^batch \d, record [01]: /gm).length, 12);
    t.match(stderr, /\nline .*\n +1 +12 .*kafka_topic.*\n all /);
  }
});

t.test("workers cannot be followed", async (t) => {
  t.match(loglathe("run", "--profile", "--workers", "2", "rules.dsl"), { status: 2, stderr: /leave --workers out/ });
});
