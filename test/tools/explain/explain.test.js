import t from "tap";
import { Explainer } from "#dist/tools/explain/explainer.js";
import { narrate } from "#dist/tools/explain/narration.js";
import { Engine } from "#dist/engine/engine.js";
import { DIALECT_NAMES } from "#dist/functions/dialect-names.js";
import { dialectNamed } from "#dist/functions/dialects.js";
import { compileRules } from "#dist/language/compiler.js";
import { lookup } from "#dist/language/declare.js";
import { keyOf } from "#dist/record/key.js";
import { ndjson } from "#dist/formats/json/lines.js";
import { transform } from "#dist/formats/transform.js";
import { execute } from "../../support/execution.js";

const told = (explainer) =>
  explainer.take().map((journey) => Array.from(narrate(journey), ({ depth, text }) => "  ".repeat(depth) + text));

async function explain(rules, lines, options) {
  const observer = new Explainer();
  await transform(new Engine(rules, { ...options, observer }), ndjson, Buffer.from(lines.join("\n")));
  return told(observer);
}

t.test("an extraction tells of a name that it may not set", async (t) => {
  const refusal = '  not written: __output__ = "x", because a name from the data cannot set it';
  t.strictSame(await explain('e_json("m")', [JSON.stringify({ m: '{"__output__":"x"}' })]), [['e_json("m")', refusal]]);
  t.strictSame(await explain('e_kv("m")', ['{"m":"__output__=x"}']), [['e_kv("m")', refusal]]);
});

t.test("each statement tells what it changed", async (t) => {
  const rules = 'e_set("user.name", "b", "n", 1)\ne_rename("id", "key")\ne_drop_fields("absent")';
  t.strictSame(await explain(rules, ['{"id":9007199254740993,"n":1,"user":{"name":"a","age":3}}']), [
    [
      'e_set("user.name", "b", "n", 1)',
      '  "n" is written as text, unless types is keep (--types keep)',
      ...["  - n: 1", '  + n: "1"', '  - user.name: "a"', '  + user.name: "b"'],
      ...['e_rename("id", "key")', "  - id: 9007199254740993", "  + key: 9007199254740993"],
      ...['e_drop_fields("absent")', '  the field "absent" is missing'],
    ],
  ]);
});

t.test("a condition tells which of its sides failed", async (t) => {
  for (const condition of ['v("a") and v("b")', 'op_and(v("a"), v("b"))']) {
    const [first, second] = await explain(`e_if(\n  ${condition},\n  DROP)`, ['{"a":1}', '{"a":1,"b":1}']);
    t.strictSame(first, [
      ...["e_if(…", `  false: ${condition}`, '    true: v("a")', '      v("a") is "1"'],
      ...['    false: v("b")', '      the field "b" is missing'],
    ]);
    t.strictSame(second.slice(-2), ["  DROP", "    dropped"]);
  }
});

t.test("a refused write tells why", async (t) => {
  const rules = 'e_set("a", 2, "b", "", "c", v("absent"), mode="fill-auto")\ne_set("a", 3, mode="add")';
  const [notes] = await explain(rules, ['{"a":1}']);
  t.strictSame(
    notes.filter((note) => note.startsWith(" ")),
    [
      '  the field "absent" is missing',
      '  not written: a = "2", because the mode fill-auto keeps a field that has a value',
      '  not written: b = "", because the mode fill-auto skips an empty value',
      "  not written: c, because the value is None",
      '  not written: a = "3", because the mode add keeps a field that exists',
    ],
  );
});

t.test("each part of a split is followed", async (t) => {
  const output = 'e_output("x", topic="t")';
  const part = (n) => [
    ...[`part ${n} of 2`, '    - a: "1,2"', `    + a: "${n}"`, `  ${output}`],
    ...['    + __topic__: "t"', '    sent to the route "x"', "    nothing more runs on it"],
  ];
  t.strictSame(await explain(`e_split("a")\n${output}`, ['{"a":"1,2"}']), [['e_split("a")', ...part(1), ...part(2)]]);
});

t.test("a failure ends the explanation, wherever it comes from", async (t) => {
  const rules = 'e_set("n", ct_int(v("n")), "long", str_zfill("", 99))';
  const all = await explain(rules, ['{"n":"x"}', "oops", '{"n":1}'], { limits: { record_bytes: 50 } });
  t.match(
    all.map((notes) => notes.at(-1)),
    [/^failed: ct_int: .*\(line 1, column 12\)$/, /^failed: input line 2 is not JSON/, /^failed: .*record_bytes/],
  );
});

t.test("a record that is tried again after a time-out is told once", async (t) => {
  const rules = 'e_set("b", 1)\ne_regex("a", r"^(?=a)(a+)+\\1$", "c")';
  const [notes] = await explain(rules, [`{"a":"${"a".repeat(60)}!"}`], { limits: { record_milliseconds: 200 } });
  t.equal(notes.length, 4);
  t.match(notes[3], /record_milliseconds/);
});

t.test("no control character gets through", async (t) => {
  const record = JSON.stringify({ "k\x1b[2J": "\x9b\u202e\n", n: "\x1b\x9b" });
  const [notes] = await explain('e_drop_fields("k.*")\ne_set("m", "\x07", "n", ct_int(v("n")))', [record]);
  t.equal(notes[1], String.raw`  - "k\u001b[2J": "\u009b\u202e\n"`);
  t.equal(notes.length, 4);
  t.notMatch(notes.join(""), /\p{C}/u);
});

t.test("explaining changes the result of no operation's example, in any dialect", async (t) => {
  for (const dialect of DIALECT_NAMES) {
    const operations = [...dialectNamed(dialect).functions.values()].filter(({ kind }) => kind === "operation");
    // An extension's examples are written in the dialect sls.
    const examples = operations
      .filter(({ isExtension }) => dialect === "sls" || !isExtension)
      .flatMap(({ examples }) => examples)
      .filter(({ gives }) => gives !== undefined);
    const outputs = (observer) =>
      Promise.all(
        examples.map(async ({ code, record = {}, params }) => {
          const engine = new Engine(code, { dialect, params, now: () => 0, observer: observer?.() });
          return (await transform(engine, ndjson, Buffer.from(JSON.stringify(record)))).messages.join("");
        }),
      );
    const explainers = [];
    t.strictSame(await outputs(() => explainers[explainers.push(new Explainer()) - 1]), await outputs(), dialect);
    t.ok(explainers.every((explainer) => told(explainer)[0].length > 1));
  }
});

t.test("records that wait for a remote answer are kept apart", async (t) => {
  const connect = () => (record) => Promise.resolve(() => record.write(keyOf("answer"), record.text(keyOf("id"))));
  const sls = dialectNamed("sls");
  const ask = lookup({ name: "ask", params: {}, connect });
  const find = (name) => (name === "ask" ? ask : sls.find(name));
  const observer = new Explainer();
  const rules = compileRules("ask()\nDROP", "rules", { dialect: { ...sls, find }, params: new Map() }, observer);
  await execute(rules, [{ id: 1 }, { id: 2 }]);
  const expected = (id) => ["ask()", "  waited for a remote answer", `  + answer: "${id}"`, "DROP", "  dropped"];
  t.strictSame(told(observer), [expected(1), expected(2)]);
});
