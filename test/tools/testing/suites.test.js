import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { SaxesParser } from "saxes";
import t from "tap";
import { parse } from "yaml";
import { Coverage } from "#dist/tools/testing/coverage.js";
import { runSuite } from "#dist/tools/testing/run.js";
import { loglathe } from "../../support/cli.js";
import { folderWith } from "../../support/folder.js";
import { batchAt, START, writeRecording } from "../../support/recordings.js";

function suiteOf(t, yaml, files) {
  const folder = folderWith(t, { "a.test.yaml": yaml, ...files });
  const coverage = new Coverage();
  const run = async (update = false) => {
    const results = await runSuite(join(folder, "a.test.yaml"), { update, coverage, onWarning: () => undefined });
    return results.map(({ status, details }) => [
      status,
      ...details.map((line) => line.replace(/\S*loglathe-\w+\//, "")),
    ]);
  };
  return { folder, coverage, run, read: (name = "a.test.yaml") => readFileSync(join(folder, name), "utf8") };
}

t.test("numbers are exact, and types count", async (t) => {
  const { run } = suiteOf(
    t,
    `rules: e_set("next", op_add(ct_int(v("id")), 1), "half", ct_float("0"))
types: keep
tests:
  - name: right
    input: [{ id: 9007199254740992, other: [-.inf, 0x10, ~, True, "1"] }]
    expect: [{ half: 0.0, next: 9007199254740993, id: 9007199254740992, other: [-.inf, 16, null, true, !!str 1] }]
  - name: wrong
    input: [{ id: 9007199254740992 }, { id: 1 }]
    expect: [{ id: "9007199254740992", next: 9007199254740992, half: 0 }]`,
  );
  t.same(await run(), [
    ["passed"],
    [
      "failed",
      "record 1 differs",
      '  - id: "9007199254740992"',
      "  + id: 9007199254740992",
      "  - next: 9007199254740992",
      "  + next: 9007199254740993",
      "  - half: 0",
      "  + half: 0.0",
      "record 2 is not expected",
      '  + {"id":1,"next":2,"half":0.0}',
    ],
  ]);
});

t.test("the clock is fixed, and a test can have options of its own", async (t) => {
  const { folder, run } = suiteOf(
    t,
    `rules_file: rules.dsl
params: { a: "1", b: "2" }
tests:
  - { name: default, input: [line], expect: [{ content: line, at: "946684800", both: "12" }] }
  - name: own
    now: 1970-01-01T01:00:05+01:00
    params: { b: "3" }
    input_file: in.ndjson
    expect: [{ at: "5", both: "13" }]
  - name: recorded
    recording: recording
    expect: [{ __time__: "1700000000", __topic__: app, n: 0, at: "${START / 1000}", both: "12" }]`,
    { "rules.dsl": 'e_set("at", dt_currentstamp(), "both", "${a}${b}")', "in.ndjson": "{}\n" },
  );
  await writeRecording(t, [batchAt(0)], { directory: join(folder, "recording") });
  t.same(await run(), [["passed"], ["passed"], ["passed"]]);
});

t.test("each mistake names its line", async (t) => {
  const mistakesIn = async (yaml, files) => (await suiteOf(t, yaml, files).run()).flat().join("\n");
  t.equal(
    await mistakesIn(`rules: "#"
now: yesterday
tests:
  - name: one
    input: []
    expcet: []
  - input: []
    recording: here
    expect:
      - text
      - { a: 1, a: 2 }`),
    `broken
a.test.yaml:2: error: now must be a time such as 2026-03-14T09:30:00Z
a.test.yaml:6: error: tests[0].expcet is not a known key; did you mean expect?
a.test.yaml:7: error: tests[1] needs the key name
a.test.yaml:8: error: tests[1].recording cannot be given beside input
a.test.yaml:10: error: tests[1].expect[0] must be a record: a map of fields and values
a.test.yaml:11: error: tests[1].expect[1].a is given twice`,
  );
  const tests = "tests: [{ name: a, input: [], expect_file: out }]";
  t.match(await mistakesIn(`\nrules: |\n  # one\n  e_sett()\n${tests}`), /^broken\na.test.yaml:4:3: error/);
  t.match(
    await mistakesIn(`rules: "#"\n${tests}`, { out: "{}\n[]" }),
    /^broken\nout:2: this line is not a JSON object/,
  );
  t.match(await mistakesIn(`rules: "#"\n${tests}`), /^failed\nout does not exist/);
  t.match(await mistakesIn('rules: "#"\ntests: []'), /:2: error: tests holds no test/);
  t.match(await mistakesIn('rules: "#"\ntests: [a: b: c'), /:2: error: this is not valid YAML/);
});

t.test("--update changes the expected records and nothing else", async (t) => {
  const file = (first, second, third, fourth) => `# The head.
rules: e_set("new", "1")
params:   {salt: 007}
tests:
-   name: edited
    input: [{a: 1.0, b: 2}, {c: 3}]
    expect:
${first}
    # Between keys.
    types: text

# Between tests.
-   name: awaited
    input:
    - big: 18446744073709551616   # exact${second}
-   name: emptied
    expect:${third}
    input: []
-   {name: flow, input: [{}]${fourth}}
`;
  const { run, read } = suiteOf(
    t,
    file(
      "      # The first.\n      - a: 1.0 # a float\n        b: 5 # wrong\n        gone: 1\n      # The second.\n      - { c: 3 } # short",
      "",
      "\n      - { a: 1 }",
      "",
    ),
  );
  t.match(await run(), [["failed"], ["failed", "the test has no expect; --update writes it"], ["failed"], ["failed"]]);
  t.match(await run(true), [["updated"], ["updated"], ["updated"], ["updated"]]);
  t.equal(
    read(),
    file(
      '      # The first.\n      - a: 1.0 # a float\n        b: 2 # wrong\n        new: "1"\n      # The second.\n      - { c: 3, new: "1" } # short',
      '\n    expect:\n      - { big: 18446744073709551616, new: "1" }',
      " []",
      ', expect: [ { new: "1" } ]',
    ),
  );
  t.same(await run(), [["passed"], ["passed"], ["passed"], ["passed"]]);
});

t.test("whatever --update writes, it reads back", async (t) => {
  const texts = [
    "",
    " a",
    "a: b",
    "#",
    "null",
    "No",
    "1e3",
    "~",
    "*a",
    "a\nb\n",
    "\0\x7f\x85\u2028",
    "李😀",
    "\udc80",
    "${A}",
  ];
  const record = JSON.stringify({ texts, ...Object.fromEntries(texts.map((text) => [text, { [text]: [[], {}] }])) });
  const { run } = suiteOf(
    t,
    `rules: e_set("n", ct_int(v("n")))
tests:
  - name: inline
    input_file: in.ndjson
    expect: # to come
  - name: file
    input_file: in.ndjson
    expect_file: out.ndjson
`.replaceAll("\n", "\r\n"),
    { "in.ndjson": `${record}\n{"n":"x"}\n{"n":1,"f":[1e400,-0.0,1e22,1.5e-9],"__proto__":null}\nno JSON\n` },
  );
  t.match(await run(true), [["updated"], ["updated"]]);
  t.same(await run(), [["passed"], ["passed"]]);
});

t.test("an input file is read as `run` reads it", async (t) => {
  const yaml = `rules: "#"\ntests: [{ name: a, input_file: in, expect: [{ a: é }, { a: 2 }] }]`;
  const lines = '{"a":"é"}\r\n{"a":2}';
  const array = JSON.stringify([{ a: "é" }, { a: 2 }], null, 2);
  for (const saved of [`\ufeff${lines}`, Buffer.from(`\ufeff${lines}`, "utf16le"), gzipSync(lines), array]) {
    t.same(await suiteOf(t, yaml, { in: saved }).run(), [["passed"]]);
  }
  t.match(await suiteOf(t, yaml).run(), [["broken", "in: no such file"]]);
});

t.test("--update keeps a file's encoding, mark and line ends", async (t) => {
  const yaml = (a) =>
    `\ufeffrules: "#"\r\ntests:\r\n  - name: é\r\n    input: [{ a: 2 }]\r\n    expect: [ { a: ${a} } ]\r\n`;
  const utf16 = (text) => Buffer.from(text, "utf16le");
  for (const save of [(text) => Buffer.from(text), utf16, (text) => utf16(text).swap16()]) {
    const { run, folder } = suiteOf(t, save(yaml(1)));
    await run(true);
    t.same(readFileSync(join(folder, "a.test.yaml")), save(yaml(2)));
  }
});

t.test("--update leaves a file alone in which it would change another test", async (t) => {
  const yaml = `rules: "#"
tests:
  - { name: a, input: [{ a: 2 }], expect: &shared [{ a: 1 }] }
  - { name: b, input: [{ a: 1 }], expect: *shared }`;
  const { run, read } = suiteOf(t, yaml);
  t.match(await run(true), [["broken", /cannot be updated, and is unchanged/]]);
  t.equal(read(), yaml);
});

const MIXED = {
  "rules.dsl": `e_if_else(v("a"), e_set("b", ct_int(v("a"))), e_compose(
    e_set("c", 1),
    e_set("d", 1)))
e_if(v("b") == "2", e_drop())`,
  "deep/a.test.yaml": `rules_file: ../rules.dsl
tests:
  - { name: "passes # SKIP <&>", input: [{ a: 1 }], expect: [{ a: 1, b: "1" }] }
  - { name: fails, input: [{ a: "<x>" }], expect: [{ a: "<x>" }] }`,
  "b.test.yml": "tests: 1",
  "node_modules/c.test.yaml": "",
};

t.test("the report names what failed, and what no test reached", async (t) => {
  const { stdout, status } = await loglathe(["test", "deep"], folderWith(t, MIXED));
  t.equal(status, 1);
  t.equal(
    stdout.replaceAll(/ct_int: .*?(?="$| \(line)/gm, "…"),
    `passed  deep/a.test.yaml:3  passes # SKIP <&>
FAILED  deep/a.test.yaml:4  fails
        record 1 differs
          + __error__: "…"
        a record failed: … (line 1, column 30)

rules.dsl: 3 of 7 operations reached
  rules.dsl:1:47: no test reached e_compose (lines 1 to 3)
  rules.dsl:4:21: no test reached e_drop
1 passed, 1 failed (- is expected, + is what the rules gave)
`,
  );
});

t.test("TAP and JUnit parse", async (t) => {
  const folder = folderWith(t, MIXED);
  const { stdout: tap } = await loglathe(["test", ".", "--format", "tap"], folder);
  t.same(tap.match(/^[^ #].*/gm), [
    "TAP version 14",
    "1..3",
    "not ok 1 - b.test.yml: the file",
    "ok 2 - deep/a.test.yaml: passes \\# SKIP <&>",
    "not ok 3 - deep/a.test.yaml: fails",
  ]);
  const [, second] = [...tap.matchAll(/^ {2}---\n(.*?)^ {2}\.\.\.$/gms)].map(([, block]) => parse(block));
  t.match(second, { at: "deep/a.test.yaml:4", message: /^record 1 differs\n {2}\+ __error__/ });

  const tags = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => tags.push({ tag: name, ...attributes }));
  parser.write((await loglathe(["test", ".", "--format", "junit"], folder)).stdout).close();
  t.match(tags, [
    { tag: "testsuites", tests: "3", failures: "1", errors: "1" },
    { tag: "testsuite", name: "b.test.yml" },
    { tag: "testcase" },
    { tag: "error" },
    { tag: "testsuite", tests: "2" },
    { tag: "testcase", name: "passes # SKIP <&>", line: "3" },
    { tag: "testcase", name: "fails" },
    { tag: "failure", message: "record 1 differs" },
    { tag: "system-out" },
  ]);
});

t.test("no test at all fails, and so does a gap with --require-coverage", async (t) => {
  const yaml = 'rules: e_if(v("a"), e_drop())\ntests: [{ name: a, input: [{}], expect: [{}] }]';
  const folder = folderWith(t, { "a.test.yaml": yaml, "empty/other.yaml": "" });
  t.match(await loglathe(["test", "empty"], folder), { status: 1, stderr: /holds no file/ });
  t.match(await loglathe(["test", ".", "--require-coverage"], folder), {
    status: 1,
    stdout: /1 of 2 .*1 passed, 0 failed/s,
  });
});
