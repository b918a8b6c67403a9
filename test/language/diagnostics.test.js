import t from "tap";
import { compile, CompileError } from "loglathe";
import { mistakes, process } from "../support/rules.js";

const summary = ({ code, line, column, message, hint }) =>
  [`${line}:${column} ${code} ${message}`, hint].filter(Boolean).join(" | ");

const CASES = [
  ['e_sett("a", 1)', "1:1 E201 unknown function e_sett | did you mean e_set?"],
  ['frobnicate("a")', "1:1 E201 unknown function frobnicate"],
  ['e_set("a", F_TIEM)', "1:12 E202 unknown name F_TIEM | did you mean F_TIME?"],
  [
    "e_set(status, 1)",
    '1:7 E202 unknown name status | text needs quotes, "status", and a field is read with v("status")',
  ],
  ["e_drop", "1:1 E202 unknown name e_drop | call it: e_drop(…)"],
  ['e_set("a", 1, mdoe="fill")', "1:15 E204 e_set has no parameter mdoe | did you mean mode?"],
  ['e_set("a", 1, mode="fil")', /^1:20 E301 e_set\(mode\): "fil" is not one of overwrite, .* \| did you mean fill\?$/],
  [
    'e_set("a", 1, "b")',
    /^1:15 E205 this key has no value \| the signature is e_set\(key, value, \*more_pairs, mode="overwrite"\)$/,
  ],
  ["e_if_else(True, DROP)", /^1:1 E205 e_if_else needs when_false/],
  ['e_if(e_has("a", "b"), DROP)', /^1:17 E205 e_has takes at most 1 argument \|/],
  ['e_if(e_has("a", key="b"), DROP)', /^1:17 E205 e_has is given key twice/],
  ['v("a")', /^1:1 E203 v gives a value, but an operation is needed here/],
  ['e_set("a", e_drop())', /^1:12 E203 e_drop is an operation, but a value is needed here/],
  ['e_drop_fields("a(")', /^1:1 E301 e_drop_fields: /],
  ['e_set("a", v("b") * 2)', "1:19 E102 the operator * is not part of the language | use op_mul"],
  ['e_drop("x" not in v("b"))', /^1:12 E102 the operator not in is .* use op_not_in/],
  ['e_set("a", -v("b"))', /^1:12 E102 a sign before .* use op_neg$/],
  ['e_set("a", v("b")[0])', /^1:18 E102 subscripts are not/],
  ['e_set("a", {1, 2})', /^1:12 E102 sets are not/],
  ['e_set("a", f"{b}")', /^1:12 E101 f-strings .* use str_format\(/],
  ['e_set("a", 010)', /^1:12 E101 an integer cannot start with 0/],
  ['e_set("a", "C:\\users")', /^1:12 E101 \\u lacks its hexadecimal digits/],
  ["import os", /^1:1 E102 import is not part of the language/],
  ["x = 1", /^1:1 E101 there are no variables \| write a field with e_set\("x", …\)/],
  ["e_set(“a”, 1)", /^1:7 E101 expected a value, found “ \| this is a curly quote/],
  ['e_set("a"，1)', /^1:10 E101 .* full-width character: type ,$/],
  ['e_set("a", "b)', "1:12 E101 this string is never closed"],
  ['e_set("a", v("b")', "1:6 E101 this ( is never closed"],
  ['e_set(mode="add", "a", 1)', /^1:19 E101 a positional argument cannot follow a named one/],
  ['e_set("😀", nope(1))', "1:12 E201 unknown function nope"],
  [`e_set("a", ${"[".repeat(100_000)})`, /E103 this rule is over the limit rule_depth \(200\)/],
];

t.test("a mistake is reported once, with its place and its cure", async (t) => {
  for (const [rules, expected] of CASES) {
    const found = mistakes(rules).map(summary).join("\n");
    t[typeof expected === "string" ? "equal" : "match"](found, expected, rules.slice(0, 40));
  }
});

t.test("all of a file's mistakes are reported at once", async (t) => {
  const rules = [
    'e_set("a", v("b")',
    'e_sett("a", str_lowr(v("b")))',
    "e_switch(",
    '    v("a") ?, DROP,',
    '    v("b"), KEEP,',
    ")",
    'e_set("a", "open)',
    'e_set("a", 1 + vv("x"), mode="never")',
  ].join("\n");
  t.strictSame(
    mistakes(rules).map(({ line, code }) => `${line} ${code}`),
    ["1 E101", "2 E201", "2 E201", "4 E101", "7 E101", "8 E102", "8 E201", "8 E301"],
  );
});

t.test("the whole text of an error", async (t) => {
  const error = t.throws(
    () => compile('KEEP\ne_set("城市",\tstr_lowr(v("city")))', { fileName: "shop.dsl" }),
    CompileError,
  );
  t.equal(
    error.message,
    [
      "shop.dsl:2:13: error[E201]: unknown function str_lowr",
      '  2 | e_set("城市",\tstr_lowr(v("city")))',
      "    |              \t^^^^^^^^",
      "    = did you mean str_lower?",
    ].join("\n"),
  );
  t.match(error, { line: 2, column: 13 });
});

t.test("a call that fails on constants is a warning, and fails the records that reach it", async (t) => {
  const rules = 'e_if(e_has("a"), e_set("b", ct_int("x")))';
  t.match(compile(rules).warnings, [{ code: "W402", line: 1, column: 29 }]);
  t.match(await process(rules, [{ a: 1 }, {}]), [{ error: { line: 1, column: 29 } }, { error: undefined }]);
});

t.test("a wrong option is refused", async (t) => {
  t.throws(() => compile("", { onError: "kep" }), /onError cannot be "kep": did you mean keep\?/);
  t.throws(() => compile("", { timezone: "Mars/Olympus" }), /time zone "Mars\/Olympus" is unknown/);
  t.throws(() => compile("", { limits: { nesting: 0 } }), /nesting must be a positive integer/);
});

t.test("of thousands of mistakes the first are shown, and the rest counted", async (t) => {
  const found = mistakes(`e_set("a", [${'"${p}", '.repeat(300)}${"x, ".repeat(20_000)}])`);
  const errors = found.filter(({ severity }) => severity === "error");
  t.equal(found.length, 202);
  t.match(found[100], { code: "W403", message: "200 more warnings, from here on, are not shown" });
  t.match(errors[100], { code: "E104", message: "19900 more errors, from here on, are not shown" });
  t.equal(errors[100].column, errors[99].column + 3);
});

t.test("a pattern that runs away on a constant is a warning, and is waited for once", async (t) => {
  const runaway = `e_if(e_has("a"), e_set("m", regex_match("${"a".repeat(60)}!", r"(?i)^(?=a)(a+)+\\1b")))\n`;
  const program = compile(`${runaway.repeat(50)}e_set("n", regex_select("x7", "[0-9]"))`, {
    limits: { record_milliseconds: 300 },
  });
  t.equal(program.warnings.length, 1);
  t.match(program.warnings[0], { code: "W402", line: 1, message: /over the limit record_milliseconds \(300\)/ });
  t.match(await program.process([{ a: 1 }, {}]), [
    { error: { message: /record_milliseconds/ } },
    { record: { n: "7" } },
  ]);
});
