import t from "tap";
import { answer } from "#dist/tools/playground/answer.js";
import { BLANK_DRAFT } from "#dist/tools/playground/draft.js";
import { EXAMPLES } from "#dist/tools/playground/examples.js";
import { PLAYGROUND_LIMITS } from "#dist/tools/playground/limits.js";

const run = (draft) => answer({ ...BLANK_DRAFT, ...draft });

t.test("every example runs, and changes its first record", async (t) => {
  for (const { title, draft } of EXAMPLES) {
    const { problems, report } = await answer(draft);
    t.strictSame(problems, [], title);
    t.equal(report.records[0].hasFailed, false);
    t.ok(report.records[0].outputs[0].rows.some(({ change }) => change === "added"));
  }
});

t.test("the diff has every field, with exact numbers", async (t) => {
  const input = '{"id":18446744073709551617,"user":{"pin":1.0,"name":"a"}}';
  const { report } = await run({ rules: 'e_set("user.pin", "${mask}")\ne_output("safe")', input, params: "mask=*=*" });
  const rows = [
    { change: "same", name: "id", value: "18446744073709551617" },
    { change: "removed", name: "user.pin", value: "1.0" },
    { change: "added", name: "user.pin", value: '"*=*"' },
    { change: "same", name: "user.name", value: '"a"' },
    { change: "added", name: "__output__", value: '"safe"' },
  ];
  t.strictSame(report.records[0].outputs, [{ route: "safe", rows }]);
  t.equal(report.ndjson, '{"id":18446744073709551617,"user":{"pin":"*=*","name":"a"},"__output__":"safe"}\n');
});

t.test("mistakes come with their place", async (t) => {
  t.match(await run({ rules: '\ne_sett("a", 1)' }), {
    problems: [{ code: "E201", line: 2, span: { start: 1, end: 7 }, hint: /e_set/ }],
    report: undefined,
  });
  t.match(await run({ timezone: "Mars/Olympus" }), { failure: /time zone/ });
  t.match(await run({ dialect: "../sls" }), { failure: /dialect cannot be/ });
  t.match(await run({ params: "salt" }), { failure: /NAME=VALUE/ });
});

t.test("a rule reaches no file", async (t) => {
  const { problems, report } = await run({ rules: 'e_set("a", res_file("package.json"))', input: "{}" });
  t.match(problems, [{ code: "E302" }]);
  t.equal(report, undefined);
});

t.test("what a page cannot hold is cut, and still counted", async (t) => {
  const { shownRecords, shownLines, shownLineLength } = PLAYGROUND_LIMITS;
  const many = (await run({ input: "{}\n".repeat(shownRecords + 1) })).report;
  t.match([many.records.length, many.counts.out, many.isCut], [shownRecords, shownRecords + 1, true]);
  const parts = JSON.stringify({ a: Array(shownLines).fill(1) });
  const split = (await run({ rules: 'e_split("a")', input: parts })).report;
  t.match([split.counts.out, split.isCut], [shownLines, true]);
  t.ok(split.records[0].outputs.length < shownLines);
  t.match(split.records[0].outputs[0].rows[0].value, new RegExp(`^.{${shownLineLength}}… \\(\\d+ more\\)$`));
});

t.test("the input may be pasted as an array, or pretty-printed", async (t) => {
  const outputOf = async (input) => (await run({ input })).report.ndjson;
  t.equal(await outputOf(JSON.stringify([{ a: 1 }, { b: [2] }], null, 2)), '{"a":1}\n{"b":[2]}\n');
  t.equal(await outputOf('{\n  "a": 1.50\n}'), '{"a":1.50}\n');
  t.equal(await outputOf("\n"), "");
  t.match(await outputOf("{}\n\noops"), "line 3 of the input is not JSON");
});
