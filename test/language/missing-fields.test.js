import t from "tap";
import { compile } from "#dist/engine/compile.js";

async function failure(rules, record, options) {
  const results = await compile(rules, options).process([record]);
  return results[0].error.message;
}

/** What the message says after the error itself. */
const causes = async (value, record, options) =>
  (await failure(`e_set("out", ${value})`, record, options)).split("; ").filter((part) => part.startsWith("the field"));

t.test("the field is named in every dialect", async (t) => {
  for (const [dialect, rules] of [
    ["sls", 'e_set("n", ct_int(str_strip(v("stauts"))))'],
    ["lts", 'e_set("n", ct_int(str_strip(v("stauts"))))'],
    ["bls", 'e_set("n", str_strip(v("stauts")))'],
    ["cls", 'fields_set("n", str_strip(v("stauts")))'],
  ]) {
    const message = await failure(rules, { status: "200" }, { dialect });
    t.match(message, /None; the field stauts is missing \(did you mean status\?\)$/, dialect);
  }
});

t.test("its absence is followed through calls and fallbacks", async (t) => {
  for (const [value, names] of [
    ['ct_int(v("x"))', ["x"]],
    ['ct_int(v("x", "y"))', ["x", "y"]],
    ['ct_int(op_coalesce(v("x"), v("y")))', ["x", "y"]],
    ['ct_int(v("x", default=v("y")))', ["x", "y"]],
    ['ct_int(op_coalesce(v("x"), ""))', ["x"]],
    ['ct_int(op_if(e_has("one"), v("x"), v("y")))', ["x"]],
    ['ct_int(str_format("{}", v("x")))', ["x"]],
    ['ct_int(json_select(v("x"), "a"))', ["x"]],
    ['v("x") > v("one")', ["x"]],
    ['op_add(v("x"), v("y"))', ["x", "y"]],
    ['dt_parse(v("x"))', ["x"]],
  ]) {
    const expected = names.map((name) => `the field ${name} is missing`);
    t.strictSame(await causes(value, { one: "1" }), expected, value);
  }
});

t.test("a field that is missing but caused nothing is not named", async (t) => {
  for (const value of [
    'ct_int(v("bad"))',
    'ct_int(v("x", "bad"))',
    'ct_int(v("x", default=v("bad")))',
    'ct_int(op_coalesce(v("x"), v("bad")))',
    'ct_int(op_if(v("x"), 1, v("bad")))',
    'ct_int(str_format("{}{}", v("bad"), v("x")))',
    '[v("x"), ct_int(v("bad"))]',
    'ct_int(json_select(v("json"), v("x", default="a")))',
    'op_div_true(ct_int(v("x", default="4")), ct_int(v("zero")))',
  ]) {
    t.strictSame(await causes(value, { bad: "abc", json: "{}", zero: "0" }), [], value);
  }
});

t.test("the record is taken as it was when it failed", async (t) => {
  const fails = 'e_set("n", ct_int(v("item")))';
  t.match(await failure(`e_rename("item", "items")\n${fails}`, { item: 1 }), /missing \(did you mean items\?\)$/);
  t.match(await failure(`e_split("l", output="iten")\n${fails}`, { l: "1,2" }), /\(did you mean iten\?\)$/);
  t.notMatch(await failure(`e_split("l", output="item")\n${fails}`, { l: "1,b" }), /missing/);
});

t.test("a null, a path and a short name", async (t) => {
  t.strictSame(await causes('ct_int(v("n"))', { n: null }), ["the field n is null"]);
  t.strictSame(await causes('ct_int(v("ip"))', { id: 1 }), ["the field ip is missing"]);
  t.strictSame(await causes('ct_int(v("usr.aeg"))', { user: { age: 3 } }), [
    "the field usr.aeg is missing (did you mean user.age?)",
  ]);
});

t.test("a name from a parameter is hidden, and one from the record is quoted", async (t) => {
  for (const name of ['"${name}"', 'res_local("name")']) {
    t.strictSame(await causes(`ct_int(v(${name}))`, { pins: 1 }, { params: { name: "pin" } }), [
      'the field "***" is missing (did you mean "***"?)',
    ]);
  }
  t.strictSame(await causes('ct_int(v(v("which")))', { which: "other" }), ['the field "other" is missing']);
});
