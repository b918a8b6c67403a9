import { execFile } from "node:child_process";
import { promisify } from "node:util";
import t from "tap";
import { startRoundTrip } from "../sidecar/round-trip.js";
import { loglathe } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const RECORD = { app: "orders", time: "2026-03-01 10:20:30 CST" };
const RULES = 'e_set("time", dt_iso(v("time")))\ne_table_map(tab_parse_csv(res_file("teams.csv")), "app", "team")';
const files = {
  "rules.dsl": RULES,
  "teams.csv": "app,team\norders ,shop\n",
  // Several chunks, so that each worker gets some.
  "in.ndjson": `${JSON.stringify(RECORD)}\n`.repeat(12_000),
};
const count = (text, pattern) => text.split(pattern).length - 1;

t.jobs = 4;

t.test("run warns once, however many records and workers there are", async (t) => {
  const { status, stderr } = await loglathe(["run", "--workers=2", "rules.dsl", "in.ndjson"], folderWith(t, files));
  t.equal(status, 0);
  t.equal(count(stderr, "loglathe: the zone CST can mean"), 1);
  t.equal(count(stderr, '(the first: "orders " in row 1 of the column "app")'), 1);
});

t.test("query warns of a time in its SQL", async (t) => {
  const folder = folderWith(t, { "in.ndjson": `${JSON.stringify(RECORD)}\n`.repeat(3) });
  const { stderr } = await loglathe(["query", `* | select date_format(time, '%Y') as year`, "in.ndjson"], folder);
  t.equal(count(stderr, "loglathe: the zone CST can mean"), 1);
});

t.test("serve logs each once, without the table's text", async (t) => {
  const { sidecar, send } = await startRoundTrip(t, { rules: RULES, workers: 2 }, { files });
  await Promise.all(Array.from({ length: 8 }, () => send([RECORD, RECORD])));
  await sidecar.stop();
  const logged = sidecar.log.filter(({ message }) => message === "the data may be misread");
  t.match(logged, [{ level: "warn", warning: /^a key of a table has white space/ }, { warning: /^the zone CST/ }]);
  t.equal(logged.length, 2);
  t.notMatch(JSON.stringify(sidecar.log), "orders");
});

t.test("the library emits a process warning, unless it is given a listener", async (t) => {
  const script = `
    import { compile } from "loglathe";
    const program = compile('e_set("time", dt_iso(v("time")))');
    for (const batch of [1, 2]) await program.process([${JSON.stringify(RECORD)}]);`;
  const { stderr } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script]);
  t.equal(count(stderr, "LoglatheWarning: the zone CST can mean"), 1);
});
