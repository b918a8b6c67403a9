import t from "tap";
import { loglathe, parseLines } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const LISTENERS = "listeners:\n  - protocol: processor\n    listen: 127.0.0.1:0\n";
const TABLE = (file) => `e_table_map(tab_parse_csv(res_file("${file}")), "app", "team")\n`;

const folder = folderWith(t, {
  "wrong.dsl": 'e_drop("level==debug")\n',
  "empty.dsl": "",
  "in.ndjson": '{"app":"orders"}\n',
  "header.dsl": TABLE("teams.csv"),
  "teams.csv": "APP,TEAM\norders,shop\n",
  "absent.dsl": TABLE("mounted.csv"),
  "store.dsl": 'e_table_map(tab_parse_csv(res_oss_file("http://127.0.0.1:1", None, None, "b", "f")), "app", "team")\n',
  "misnamed.yaml": `rules: wrong.dsl\n${LISTENERS}`,
  "app/rules.dsl": 'fields_set("env", "${env}")\nlog_drop(v("ok") == true)\n',
  "app/sidecar.yaml": `rules_file: rules.dsl\ndialect: cls\nparams: { env: prod }\n${LISTENERS}`,
  "app/rules.test.yaml":
    "rules_file: rules.dsl\ndialect: cls\nparams: { env: test }\ntests:\n  - { name: one, input: [{}] }\n",
  "app/vector.yaml": "sources: {}\n",
  "app/more/alone.dsl": "KEEP\n",
});
const command = (line) => loglathe(line.split(" "), folder);

await t.test("a warning fails only with --strict", async (t) => {
  const [lenient, strict] = await Promise.all(["check wrong.dsl empty.dsl", "check --strict wrong.dsl"].map(command));
  t.match(lenient, { status: 0, stderr: /W410[^]*wrong.dsl: ok, with 1 warning\n[^]*W404/ });
  t.match(strict, { status: 1, stderr: /wrong.dsl: 1 warning, which --strict refuses\n$/ });
});

await t.test(
  "in a folder, rules are checked with the settings that name them, and a warning is told once",
  async (t) => {
    const { status, stderr } = await command("check app");
    t.equal(status, 0);
    t.strictSame(stderr.match(/\[\w+\]|^app\S+: ok.*/gm), [
      "[W411]",
      "app/rules.test.yaml: ok, with 1 warning",
      "app/sidecar.yaml: ok, with 1 warning",
      "app/more/alone.dsl: ok",
    ]);
  },
);

await t.test("local tables are read as run reads them, and no store is contacted", async (t) => {
  const lines = ["check header.dsl", "run header.dsl in.ndjson", "check absent.dsl store.dsl"];
  const [checked, ran, others] = await Promise.all(lines.map(command));
  t.match(checked, { status: 1, stderr: /APP/ });
  t.equal(checked.stderr, ran.stderr);
  t.match(others, {
    status: 0,
    stderr: /mounted.csv.*no such file.*\nabsent.dsl: ok, with 1 warning\nstore.dsl: ok\n$/,
  });
});

await t.test("run takes a configuration, and a flag counts for more", async (t) => {
  const lines = [
    "run app/sidecar.yaml in.ndjson",
    "run app/sidecar.yaml in.ndjson --param env=dev",
    "run misnamed.yaml",
  ];
  const [configured, flagged, misnamed] = await Promise.all(lines.map(command));
  t.strictSame(parseLines(configured.stdout), [{ app: "orders", env: "prod" }]);
  t.strictSame(parseLines(flagged.stdout), [{ app: "orders", env: "dev" }]);
  t.match(misnamed, { status: 1, stderr: /misnamed.yaml:1.* the key is rules_file/ });
});

await t.test("a time that seems to be in milliseconds is a warning", async (t) => {
  const check = (time) =>
    loglathe(
      ["check", "--strict", "a.yaml"],
      folderWith(t, { "a.yaml": `rules: KEEP\nshutdown_timeout: ${time}\n${LISTENERS}` }),
    );
  t.match(await check(5000), {
    status: 1,
    stderr: "a.yaml:2: warning: shutdown_timeout has no unit, so it is in seconds: about 83 minutes",
  });
  for (const time of ["5000s", 600]) t.match(await check(time), { status: 0 }, String(time));
});
