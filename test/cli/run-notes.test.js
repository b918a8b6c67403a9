import t from "tap";
import { loglathe } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

/** What a run says before its closing count. */
async function notes(t, rules, records, ...flags) {
  const input = records.map((record) => `${typeof record === "string" ? record : JSON.stringify(record)}\n`).join("");
  const args = ["run", "--on-error=drop", ...flags, "-e", rules, "input"];
  const { status, stderr } = await loglathe(args, folderWith(t, { input }));
  t.equal(status, 0);
  return stderr.split("\n").slice(0, -2);
}

t.test("a run ends with the rules that did nothing, and quotes no value", async (t) => {
  const rules = [
    'e_regex("log", r"(?P<id>\\d{9})")',
    'e_drop_fields("Token")',
    'e_set("a", 1)',
    'e_set("log", str_strip(v("log")))',
  ];
  t.strictSame(
    await notes(t, rules.join("\n"), [
      { log: "hunter2", token: "t" },
      { log: "swordfish", token: "u" },
    ]),
    [
      '-e:1:1: note: e_regex("log", r"(?P<id>\\d{9})") did nothing to any of the 2 records that reached it:',
      '  the pattern is not found in the field "log"',
      '-e:2:1: note: e_drop_fields("Token") did nothing to any of the 2 records that reached it:',
      '  the field "Token" is missing (did you mean "token"?)',
      '-e:4:1: note: e_set("log", str_strip(v("log"))) did nothing to any of the 2 records that reached it',
      "note: the first record came with these fields: log, token",
    ],
  );
});

t.test("with --text, the note names the only field", async (t) => {
  t.match((await notes(t, 'e_parse("message", "logfmt")', ["a=1"], "--text")).at(-1), "only field is content");
});

t.test("of a longer input the first records are told, and of a large one none", async (t) => {
  const run = (count, ...flags) => notes(t, 'e_json("x")', Array(count).fill({ y: "y".repeat(100) }), ...flags);
  t.equal((await run(300)).at(-1), "note: these notes are of the first 200 records");
  t.strictSame(await run(6000), []);
  t.strictSame(await run(1, "--no-notes"), []);
});

t.test("a test that fails gets them too, and is told of JSON in quotes", async (t) => {
  const suite = `rules: e_drop(v("level") == "debug")\ntests:\n  - { name: a, input: ['{"level":"debug"}'], expect: [] }`;
  const { stdout } = await loglathe(["test", "a.test.yaml"], folderWith(t, { "a.test.yaml": suite }));
  t.match(stdout, 'the field "level" is missing, but the text of "content" has that key');
  t.match(stdout, "note: input 1 is in quotes, so it is a line of text");
});

t.test("a test that expects a number is told that rules write text", async (t) => {
  const suite = `rules: e_set("n", 5)\ntests:\n  - { name: a, input: [{}], expect: [{ n: 5 }] }`;
  const { stdout } = await loglathe(["test", "a.test.yaml"], folderWith(t, { "a.test.yaml": suite }));
  t.match(stdout, "note: the rules write n as text: expect it in quotes, or set types: keep");
});
