import t from "tap";
import { evaluate, mistakes, process, transform } from "../support/rules.js";

// Rules as the vendors' older manuals, articles and providers print them.

const CLS = { dialect: "cls" };

await t.test("e_to_metric takes a time, whose size tells its unit", async (t) => {
  const timeOf = async (at) =>
    (await transform('e_to_metric(names="lag", time=v("at"))', { __time__: 1, lag: 4, at }))[0].__time_nano__;
  t.equal(await timeOf("1700000000"), "1700000000000000000");
  for (const at of ["1700000000.123", "1700000000123", "1700000000123000", "1700000000123000000"])
    t.equal(await timeOf(at), "1700000000123000000", at);
  t.equal(await timeOf(null), "1000000000", "without one, time_field counts");
  await t.rejects(timeOf("noon"), /the time is no number/);
});

await t.test("e_if_else without its third argument", async (t) => {
  const rules = 'e_if_else(e_search("not tier==gold"), DROP)';
  t.strictSame(await transform(rules, { tier: "gold" }), [{ tier: "gold" }]);
  t.strictSame(await transform(rules, { tier: "tin" }), []);
  t.match(mistakes('t_if_else(v("a"), log_drop(True))', CLS), [{ message: "t_if_else needs op2" }]);
});

await t.test("Tencent's calls with nothing between them", async (t) => {
  for (const gap of ["", " "]) {
    const rules = ['ext_sep("line", "a, b", sep=";")', 'fields_drop("line")', 'fields_set("c", "3")'].join(gap);
    t.strictSame(await transform(rules, { line: "1;2" }, CLS), [{ a: "1", b: "2", c: "3" }]);
  }
  t.match(mistakes('fields_drop("a") "b"', CLS), [{ message: "expected the end of the line" }]);
  t.match(mistakes('e_set("a", 1)e_set("b", 2)'), [{ message: "expected the end of the line" }], "SLS is Python");
});

await t.test("Tencent's op_ifnull passes over empty text, and Alibaba's does not", async (t) => {
  const code = 'op_ifnull(v("nick"), v("alias"), v("login"))';
  t.equal(await evaluate(code, { alias: "", login: "ada" }, CLS), "ada");
  t.equal(await evaluate(code, {}, CLS), null);
  t.equal(await evaluate(code, { alias: "", login: "ada" }), "");
});

await t.test("flags in the separator of e_kv apply to the separator alone", async (t) => {
  const pairs = async (m, args) => (await transform(`e_kv("m", ${args}); e_drop_fields("m")`, { m }))[0];
  t.strictSame(await pairs("a IS 1", 'sep="(?i)is"'), { a: "1" });
  t.strictSame(await pairs("a IS 1 b => 2", 'sep="(?i)(?x) is | => # either"'), { a: "1", b: "2" });
  t.strictSame(await pairs("名=é", 'sep="(?a)="'), { 名: "é" });
});

await t.test("in e_json, a container that is left whole is its own nearest parent", async (t) => {
  const body = { user: { id: 7 }, tags: ["x", [1]], code: 404 };
  const cases = [
    ['depth=1, fmt="full"', ["body.user.user", "body.tags.tags", "body.code"]],
    ['depth=2, fmt="full"', ["body.user.id", "body.tags.tags_0", "body.tags.tags_1.tags_1", "body.code"]],
    ['expand_array=False, fmt="full"', ["body.user.id", "body.tags.tags", "body.code"]],
    ['depth=1, fmt="parent", sep="_"', ["user_user", "tags_tags", "body_code"]],
    ['depth=1, fmt="root"', ["body.user", "body.tags", "body.code"]],
    ["depth=1", ["user", "tags", "code"]],
    [String.raw`depth=1, include_path=r"body\.user\.user"`, ["user"]],
  ];
  // A query's result is expanded as a value, and a field as text.
  for (const query of ["", ', jmes="@"']) {
    for (const [args, names] of cases) {
      const [record] = await transform(`e_json("body", ${args}${query})`, { body: JSON.stringify(body) });
      t.strictSame(Object.keys(record), ["body", ...names], args + query);
    }
  }
  const records = ['{"a": {"b": 1}}', '{"a": 2}', '{"a": []}'].map((body) => ({ body }));
  const results = await process('e_json("body", depth=1, fmt="full")', records);
  t.match(results, [
    { record: { "body.a.a": '{"b": 1}' } },
    { record: { "body.a": "2" } },
    { record: { "body.a.a": "[]" } },
  ]);
  t.match(await transform('e_json("body", depth=1, format="full", sep=".")', records[0], { dialect: "bls" }), [
    { "body.a": '{"b": 1}' },
  ]);
});
