import t from "tap";
import { evaluate, mistakes, transform } from "../support/rules.js";

const raw = String.raw;

/** The fields that `rules` adds to a record whose field `line` holds `line`. */
async function extracted(rules, line, others = {}) {
  const [record] = await transform(`${rules}\ne_drop_fields("line")`, { line, ...others });
  return record;
}

t.test("the regex functions", async (t) => {
  const cases = [
    [raw`regex_select("a1 b2", r"(\w)(\d)", mi=-1, gi=1)`, "2"],
    [raw`regex_select("a1", r"\d", mi=1)`, null],
    [raw`regex_select("a1", r"(\d)", gi=1)`, null],
    [raw`regex_select("b", "(a)?b")`, null],
    [raw`regex_findall("ab b", "(a)?b")`, '["a", ""]'],
    [raw`regex_match(404, r"4\d+", full=True)`, "true"],
    [raw`regex_replace("a1b2", r"\d")`, "ab"],
    [raw`regex_replace("a1b2", r"(?P<n>\d)(x)?", r"[\g<n>\2\g<1>0$&\n\.]", count=1)`, "a[110$&\n\\.]b2"],
    [raw`regex_split("a,b;c,d", "(,)|;", maxsplit=2)`, '["a", ",", "b", null, "c,d"]'],
    [raw`str_regex_escape("é_a b/c-d")`, raw`é_a\ b/c\-d`],
  ];
  for (const [code, text] of cases) t.equal(await evaluate(code), text, code);
});

t.test("e_regex", async (t) => {
  const cases = [
    [raw`r"(\d)x", "size"`, "1x 2x", { size: "1x" }],
    [raw`r"(?P<n>\d)(x)", ["a", "b", "c"]`, "1x 2x", { n: "1", a: "1", b: "x" }],
    [raw`r"\d", ["a", "b"]`, "1 2 3", { a: "1", b: "2" }],
    [raw`r"(?P<a>x)?(?P<b>y*)z", mode="overwrite"`, "z", { b: "" }],
    [raw`r"(\w+)=(\w+)", {r"\1": r"\2"}`, "a=1 a=2 9z=3 __output__=x", { a: "1" }],
    [raw`r"(\w+)=(\w+)", {r"\1": r"\2"}, mode="overwrite"`, "a=1 a=2", { a: "2" }],
    [raw`r"(\w+)=(\w+)", {r"\1": r"\2"}, pack_json="all"`, "a=1 b=2 a=3", { all: '{"a": "1", "b": "2"}' }],
    [raw`r"(?P<n>\d)", pack_json="all"`, "none", {}],
    [raw`r"(?P<n>.*)", mode="overwrite"`, null, {}],
  ];
  for (const [rest, line, fields] of cases)
    t.strictSame(await extracted(`e_regex("line", ${rest})`, line), fields, rest);
  t.strictSame(await extracted('e_regex("line", "(?P<a>.)(?P<b>.)")', "12", { a: "kept", b: "" }), {
    a: "kept",
    b: "2",
  });
});

t.test("e_anchor", async (t) => {
  const cases = [
    ['"[*] *", ["a", "b"]', "x [1] two\n[3] four", { a: "1", b: "two\n[3] four" }],
    ['"*.+*;", "a, b, c"', "1.+2;3;", { a: "1", b: "2" }],
    ['"<**>", "a,b"', "<1>", { a: "", b: "1" }],
    ['"<*>", "a,b", restrict=True', "<1>", {}],
    ['"<*>*!", "a,b"', "<1>", {}],
  ];
  for (const [rest, line, fields] of cases)
    t.strictSame(await extracted(`e_anchor("line", ${rest})`, line), fields, rest);
});

t.test("a bad constant is a compile error, and a bad pattern from the record fails that record", async (t) => {
  t.match(mistakes('e_regex("line", "(a")'), [{ message: "unterminated subpattern at position 0" }]);
  t.match(mistakes('e_regex("line", "a", 7)'), [{ message: "expected a field name, a list or a dict" }]);
  t.match(mistakes(raw`e_regex("line", "a", {r"\1": "b"})`), [{ message: "invalid group reference 1" }]);
  t.match(mistakes(raw`e_set("a", regex_replace(v("a"), "(?P<user>.)", r"\g<usr>"))`), [
    { hint: "did you mean user?" },
  ]);
  await t.rejects(evaluate('regex_match("a", v("pattern"))', { pattern: "[" }), /unterminated character set/);
});

t.test("any number of matches is replaced", async (t) => {
  for (const count of [255, 256, 257, 1000]) {
    const a = Array.from({ length: count }, (_, index) => `${index},`).join("");
    t.equal(await evaluate('regex_replace(v("a"), ",", ";")', { a: `${a}.` }), `${a.replaceAll(",", ";")}.`);
  }
});

t.test("a result cannot grow past the limit", async (t) => {
  await t.rejects(evaluate('regex_replace(v("a"), ".", v("a"))', { a: "x".repeat(5000) }), /value_size/);
  await t.rejects(evaluate('regex_findall(v("a"), "(?=(.*))")', { a: "x".repeat(6000) }), /value_size/);
});
