import t from "tap";
import { compile } from "loglathe";
import { evaluate, transform } from "../support/rules.js";

const LITERALS = [
  ["0x_ff", "255"],
  ["0o17", "15"],
  ["0B101", "5"],
  ["1_000_000", "1000000"],
  ["000", "0"],
  ["-0", "0"],
  ["123456789012345678901234567890", "123456789012345678901234567890"],
  ["-9007199254740993", "-9007199254740993"],
  ["1.", "1.0"],
  [".5", "0.5"],
  ["1e3", "1000.0"],
  ["-0.0", "-0.0"],
  ["1e16", "1e+16"],
  ["2.5E-7", "2.5e-07"],
  ["+3", "3"],
  [String.raw`"\d+\x41\101\u00e9\U0001F600\n"`, "\\d+AAé😀\n"],
  [String.raw`R'\n\''`, String.raw`\n\'`],
  ['"""two\nlines with "quotes" """', 'two\nlines with "quotes" '],
  ['"joined" \'by\' r"\\t"', "joinedby\\t"],
  ['"cut \\\nshort"', "cut short"],
  [String.raw`b"\xe4\xb8\xad" b"\u0041"`, String.raw`中\u0041`],
  ['u"plain"', "plain"],
  ["()", "[]"],
  ["(1)", "1"],
  ["(1,)", "[1]"],
  ["[1, [2.0, None], {},]", "[1, [2.0, null], {}]"],
  ['{2: "b", 1: "a", 1.5: True, None: 0, 2.0: "c"}', '{"2": "c", "1": "a", "1.5": true, "null": 0}'],
];

t.test("literals are Python's", async (t) => {
  for (const [code, text] of LITERALS) t.equal(await evaluate(code), text, code);
});

t.test("operators have Python's precedence, stop early and give a boolean", async (t) => {
  const cases = [
    ['v("a") or v("missing") and v("missing")', "true"],
    ['not v("a") == "x"', "false"],
    ['not not v("a")', "true"],
    ['v("no") or v("none")', "false"],
    ['"a" < v("a") <= "x"', "true"],
    ['"a" < v("a") < "x"', "false"],
    ['e_has("n") and ct_int(v("n")) > 1', "false"],
    ["1 == 1.0", "true"],
    ["[1] == (1,)", "false"],
    ["9007199254740993 > 9007199254740992.0", "true"],
    ['"\\uffff" < "😀"', "true"],
  ];
  for (const [code, text] of cases) t.equal(await evaluate(code, { a: "x", no: "FALSE", none: "None" }), text, code);
  await t.rejects(evaluate('v("a") < 1', { a: "x" }), /cannot compare str with int/);
});

t.test("layout", async (t) => {
  const rules = '\ufeff# note\r\n  e_set ("a", # inside\r\n  1,\r\n) ; e_set("b", \\\r\n 2)\u00a0\r\n\r\nKEEP';
  t.strictSame(await transform(rules), [{ a: "1", b: "2" }]);
  t.strictSame(await transform("", { a: 1 }), [{ a: 1 }]);
  t.strictSame(await transform('e_set(value=1, key="a")'), [{ a: "1" }]);
});

t.test("a parameter is data, never code", async (t) => {
  const params = { salt: '"), e_drop() # $& ${other}\\n' };
  t.equal(await evaluate('"<${salt}>"', {}, { params }), `<${params.salt}>`);
  t.equal(await evaluate('"${slat}"', {}, { params }), "${slat}");
  t.match(compile('e_set("a", "${slat}")', { params }).warnings, [{ code: "W401", hint: "did you mean salt?" }]);
});

t.test("rule text never becomes JavaScript", async (t) => {
  const name = "`${process.exit(1)}`\u2028*/\"'";
  const literal = JSON.stringify(name);
  t.strictSame(await transform(`e_set(${literal}, {${literal}: v(${literal})})`, { [name]: 1 }, { types: "keep" }), [
    { [name]: { [name]: "1" } },
  ]);
});

t.test("a long list keeps its order, and an error in it its place", async (t) => {
  const numbers = Array.from({ length: 100 }, (_, index) => index);
  const program = compile(`e_set("all", str_join(",",\n${numbers.map((n) => `ct_int(v("n", "f${n}"))`).join(",\n")}))`);
  const record = Object.fromEntries(numbers.map((n) => [`f${n}`, n]));
  const [right, wrong] = await program.process([record, { ...record, f70: "x" }]);
  t.equal(right.record.all, numbers.join(","));
  t.equal(wrong.error.line, 72);
});

t.test("a long program runs every step in order", async (t) => {
  const rules = Array.from({ length: 1000 }, (_, step) => `e_if(v("n") == "${step}", e_set("n", ${step + 1}))`);
  t.strictSame(await transform(rules.join("\n"), { n: 0 }), [{ n: "1000" }]);
});
