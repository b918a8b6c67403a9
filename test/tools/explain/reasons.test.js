import { readFileSync } from "node:fs";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { ndjson } from "#dist/formats/json/lines.js";
import { transform } from "#dist/formats/transform.js";
import { Explainer } from "#dist/tools/explain/explainer.js";
import { narrate } from "#dist/tools/explain/narration.js";
import { answer } from "#dist/tools/playground/answer.js";

async function explain(rules, record, options) {
  const observer = new Explainer();
  await transform(new Engine(rules, { ...options, observer }), ndjson, Buffer.from(JSON.stringify(record)));
  return Array.from(narrate(observer.take()[0]), ({ depth, text }) => "  ".repeat(depth) + text);
}

/** The lines below the condition's own. */
async function terms(condition, record, options) {
  const lines = await explain(`${options?.dialect === "cls" ? "log_keep" : "e_keep"}(${condition})`, record, options);
  return lines.filter((line) => line.startsWith("    ")).map((line) => line.slice(4));
}

t.test("a query is told term by term, as far as it ran", async (t) => {
  const query = 'e_search("not took > 5 and (level: (warn or err) or never) and boom and unreached")';
  t.strictSame(await terms(query, { took: "7ms", level: "error" }), [
    ...["true: not", "  false: took > 5", '    the field "took" is "7ms", which is not a number'],
    ...["true: any of these", "  true: any of these"],
    ...["    false: warn (for level)", '      the field "level" is "error"'],
    ...["    true: err (for level)", '      the field "level" is "error"'],
    ...["false: boom", "  no field holds this text"],
  ]);
});

t.test("of very many terms, the one that decides is shown", async (t) => {
  const query = Array.from({ length: 300 }, (_, n) => `id == ${n}`).join(" or ");
  const lines = await terms(`e_search("${query}")`, { id: 200 });
  t.strictSame(lines.slice(-3), ["… and 151 more", "true: id == 200", '  the field "id" is "200"']);
});

t.test("a match tells what it tested", async (t) => {
  t.strictSame(await terms('e_match("a", "b")', { a: "abc" }), [
    'the field "a" is "abc", and the pattern matches only a part of it, which needs full=False',
  ]);
  t.strictSame(await terms('e_match_all("a", "1", "b", "2", "c", "3")', { a: 1, b: null }), [
    ...['true: "a" matches 1', '  the field "a" is "1"', 'false: "b" matches 2', '  the field "b" is null'],
  ]);
});

t.test("a comparison shows its values in every dialect", async (t) => {
  for (const dialect of ["sls", "lts", "bls", "cls"]) {
    t.strictSame(await terms('v("status") == v("levle")', { status: 500, level: 1 }, { dialect }), [
      'v("status") is "500"',
      'the field "levle" is missing (did you mean "level"?)',
    ]);
  }
});

t.test("no reason shows a parameter", async (t) => {
  const params = { p: "zq" };
  for (const condition of [
    'e_search("a == ${p} or ${p}: x or ${p}: (x or y)")',
    'e_match_any("a", "${p}x", "${p}", "x")',
    'e_has("${p}")',
    'str_format("{}{}", v("b"), "${p}") == v("a")',
    'op_add(v("b"), res_local("p")) == v("a")',
  ]) {
    const lines = await terms(condition, { a: "zq", b: "" }, { params });
    t.ok(lines.length > 0);
    t.notMatch(lines.filter((line) => line !== 'v("a") is "zq"').join("\n"), /zq/, condition);
  }
});

const TABLE = String.raw`tab_parse_csv("k,out\n1,2")`;
const EXTRACTIONS = {
  sls: [
    ['e_regex("text", grok("%{IP:ip}"))', "x", /^no match: the pattern is not found in the field "text", which is "x"/],
    [String.raw`e_regex("text", r"(\w+):(\w+)", {r"\1": r"\2"})`, "1a:b", /^skipped the key "1a"/],
    ['e_anchor("text", "a*b", "out")', "x", /^no match: the anchors/],
    ['e_kv("text")', "x", /^no match: there is no pair/],
    ['e_kv("text")', "1a=b", /^skipped the key "1a": a name from the data/],
    ['e_kv_delimit("text")', "a=", /^skipped the key "a": its value is empty/],
    ['e_json("text")', "{x", /which is not JSON$/],
    ['e_json("text")', '{"a":null}', /holds only nulls$/],
    ['e_json("text")', '{"@t":1}', /^skipped the key "@t": a name/],
    ['e_json("text", exclude_node="a")', '{"a":1}', /^skipped the key "a": exclude_node/],
    ['e_json("text", jmes="b", output="out")', '{"a":1}', /^no match: jmes finds nothing/],
    ['e_csv("text", "a,b", restrict=True)', "1,2,3", /^restrict=True writes nothing: .* 2 names, .* into 3$/],
    ['e_split("text")', "[]", /^nothing to split/],
    ['e_split("text", jmes="b")', "{}", /^no match: jmes finds nothing/],
    ['e_syslogrfc("text", "SYSLOGRFC5424")', "999", /^no match: there is no priority/],
    ['e_parse("text", "cef")', "x", /^no match: there is no line of that format/],
    ['e_dict_map({"a": 1}, "text", "out")', "x", /^no match: the dict has no key "x"/],
    [`e_table_map(${TABLE}, [("text", "k")], "out")`, "x", /^no match: no row has "x" in the column "k"/],
    ['e_cidr_map({"10.0.0.0/8": "a"}, "text", "out")', "11.0.0.1", /^no match: no network holds "11.0.0.1"/],
  ],
  lts: [['e_regex("text", "(?P<a>y)")', "x", /^no match/]],
  bls: [
    ['e_regex("text", "(?P<a>y)")', "x", /^no match/],
    ['e_kv("text", "(a):(b)", 1, 2)', "x", /^no match/],
    ['e_json("text")', "x", /not JSON$/],
    ['e_csv("text", [{"a": "string"}], restrict=True)', "1,2", /^restrict=True/],
  ],
  cls: [
    ['ext_regex("text", "(?P<a>y)")', "x", /^no match/],
    ['ext_grok("text", "%{IP:ip}")', "x", /^no match/],
    ['ext_sep("text", "a,b", restrict=True)', "x", /^restrict=True/],
    ['ext_sepstr("text", "a,b", restrict=True)', "1,2,3", /cut into 3$/],
    ['ext_kv("text", ";", ":")', "x", /^no match/],
    ['ext_json("text")', "[1]", /not a JSON object$/],
    ['log_split("text")', "", /^nothing to split/],
    ['log_split_jsonarray_jmes("text")', "[1]", /^nothing to split/],
    [`enrich_dict('{"a": 1}', "text", "out")`, "x", /^no match/],
  ],
};

t.test("an extraction tells why it wrote nothing", async (t) => {
  for (const [dialect, cases] of Object.entries(EXTRACTIONS)) {
    for (const [rule, text, reason] of cases) {
      t.match((await explain(rule, { text }, { dialect }))[1].trim(), reason, `${dialect}: ${rule}`);
      const [, missing] = await explain(rule, { test: text }, { dialect });
      t.equal(missing, '  the field "text" is missing (did you mean "test"?)', `${dialect}: ${rule}`);
    }
  }
  const [, reason] = await explain('e_search_dict_map({"a == 1": "x"}, "out")', {});
  t.equal(reason, "  no match: none of the queries holds");
});

t.test("one that succeeds gives no reason, even where it replaces its own field", async (t) => {
  const lines = await explain('e_regex("a", "(?P<a>y)z", mode="overwrite")', { a: "yz" });
  t.strictSame(lines.slice(1), ['  - a: "yz"', '  + a: "y"']);
});

t.test("the manual's explanations are the real ones", async (t) => {
  const manual = readFileSync("docs/debugging.md", "utf8");
  const examples = [...manual.matchAll(/\$ cat rules.dsl\n([^$]+)\$ .*--explain.*\nrecord 1: (.*)\n([^]*?)\n\n/g)];
  t.equal(examples.length, 3);
  for (const [, rules, record, printed] of examples) {
    t.strictSame(
      await explain(rules, JSON.parse(record)),
      printed.split("\n").map((line) => line.slice(7)),
    );
  }
});

t.test("the playground is given the warnings about the data", async (t) => {
  const rules = `e_table_map(${TABLE}, "k", "out")`;
  const draft = { rules, dialect: "sls", format: "ndjson", types: "text", timezone: "", params: "" };
  const { dataWarnings } = await answer({ ...draft, input: '{"k":"001"}\n{"k":"01"}' });
  t.equal(dataWarnings.length, 1);
  t.match(dataWarnings[0], /zero/);
  t.strictSame((await answer({ ...draft, input: '{"k":"1"}' })).dataWarnings, []);
});

t.test("a sample tells on which side a record is", async (t) => {
  t.equal((await explain('e_sample(0, key=v("id"))', { id: 7 }))[1], '  the key "7" is outside the sample');
  t.equal((await explain("e_sample(100)", {}))[1], "  the record as it arrived is inside the sample");
});
