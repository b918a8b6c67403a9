import t from "tap";
import { DIALECT_NAMES } from "#dist/functions/dialect-names.js";
import { dialectNamed } from "#dist/functions/dialects.js";
import { compileRules } from "#dist/language/compiler.js";
import { expression, operation } from "#dist/language/declare.js";
import { diagnosticsOf } from "../support/diagnostics.js";
import { evaluate } from "../support/rules.js";

const codesOf = (rules, options) => diagnosticsOf(rules, options).map(({ line, code }) => `${line} ${code}`);

/** The codes of rules that can also call `declarations`. */
function codesWith(declarations, rules) {
  const sls = dialectNamed("sls");
  const find = (name) => declarations.find((known) => known.name === name) ?? sls.find(name);
  const context = { dialect: Object.create(sls, { find: { value: find } }), params: new Map(), passesFailures: true };
  return compileRules(rules, "rules", context).warnings.map(({ code }) => code);
}

await t.test("a function that says nothing of itself causes no warning", async (t) => {
  const silent = [
    operation({ name: "e_new", params: {}, run() {} }),
    expression({ name: "new_value", params: {}, isVolatile: true, run: () => 1 }),
  ];
  const between = (step) => `e_set("b", 1)\ne_drop_fields("a")\n${step}\ne_set("b", 2, "c", v("a"))`;
  t.strictSame(codesWith(silent, between("KEEP")), ["W463", "W461"]);
  t.strictSame(codesWith(silent, between("e_new()")), []);
  t.strictSame(codesWith(silent, 'e_drop(new_value() == 1 or new_value() == "a" or op_mul(new_value(), 2))'), []);
});

await t.test("what a function is said to give is what its examples give", async (t) => {
  const kinds = {
    text: /^['"]/,
    field: /^['"]/,
    number: /^-?\d/,
    bool: /^(True|False)$/,
    list: /^[[(]/,
    dict: /^\{/,
    bytes: /^b['"]/,
    time: /^\d{4}-|^datetime/,
  };
  for (const { name, returns, examples } of dialectNamed("sls").functions.values()) {
    if (typeof returns !== "string") continue;
    for (const { code, record, params, gives } of examples) {
      if (!code.startsWith(`${name}(`) || gives === undefined || gives === null) continue;
      const spelt = await evaluate(`str_format("{!r}", ${code})`, record, { params });
      if (!kinds[returns].test(spelt)) t.fail(`${code} gives ${spelt}, which is not ${returns}`);
    }
  }
  t.pass();
});

await t.test("a failed record must not take along what the rules hide", async (t) => {
  const exposed = [
    'e_drop_fields("password")',
    'e_if(e_has("a"), e_set("user", md5_encoding(v("user"))))',
    String.raw`e_set("m", regex_replace(v("m"), r"\d+", "***"))`,
    'e_set("card", op_slice(v("card"), -4, None))',
    'e_set("token", "[REDACTED]")',
    'e_drop_fields("notes")\ne_set("n", ct_int(v("n")))',
    'e_keep_fields("n")\ne_set("n", ct_int(v("n")))',
  ];
  for (const rules of exposed) {
    t.strictSame(
      ["keep", "route", "drop"].map((onError) => codesOf(rules, { onError })),
      [["1 W405"], ["1 W405"], []],
      rules,
    );
  }
  t.strictSame(codesOf('fields_drop("password")', { dialect: "cls" }), ["1 W405"]);
  t.strictSame(codesOf('e_kv("line")\ne_set("email", str_lower(v("email")))\ne_drop_fields("line")'), []);

  const guard = operation({
    name: "e_guard",
    params: {},
    effects: () => ({ writes: "any", guards: () => true }),
    run() {},
  });
  t.strictSame(codesWith([guard], 'e_drop_fields("password")\ne_guard()'), []);
  t.strictSame(codesWith([guard], 'e_drop_fields("password")\ne_if(v("a"), e_guard())'), ["W405"]);
});

await t.test("a comment silences its line, the next statement or the file", async (t) => {
  const wrong = 'e_drop(v("a") == 1)';
  t.strictSame(codesOf(`${wrong} # loglathe: ignore W411\n${wrong}`), ["2 W411"]);
  t.strictSame(codesOf(`# loglathe: ignore W410, W411\n\n# why\ne_compose(\n  ${wrong},\n)\n${wrong}`), ["7 W411"]);
  t.strictSame(codesOf(`e_compose(\n  # loglathe: ignore W411\n  ${wrong},\n  ${wrong},\n)`), ["4 W411"]);
  t.strictSame(codesOf(`${wrong}\n${wrong}\n# loglathe: ignore-file W411`), []);
  t.strictSame(codesOf(`${wrong} # loglathe: ignore W412`), ["1 W411"]);
  t.strictSame(codesOf(`e_set("b", "# loglathe: ignore-file W411")\n${wrong}`), ["2 W411"]);
  t.strictSame(codesOf("nope() # loglathe: ignore E201"), ["1 E201", "1 W406"]);
  t.strictSame(codesOf('log_drop("a:b") // loglathe: ignore W410', { dialect: "cls" }), []);
});

await t.test("a statement with an error may have done anything", async (t) => {
  for (const broken of ['e_set("a" 1)', 'e_sett("a", 1)', 'e_set("a")']) {
    const codes = codesOf(`e_drop_fields("a")\n${broken}\ne_set("b", v("a"))\ne_drop(v("c") == 1)`);
    t.match(codes.join(), /^2 E\d+,4 W411$/, broken);
  }
});

await t.test("a Z that is read is wrong only where the default zone is not UTC", async (t) => {
  const rules = 'e_set("t", dt_strptime(v("t"), "%Y-%m-%dT%H:%M:%SZ"))';
  t.strictSame([codesOf(rules), codesOf(rules, { timezone: "Asia/Shanghai" })], [[], ["1 W452"]]);
});

await t.test("milliseconds that are given as seconds are named", async (t) => {
  await t.rejects(evaluate('dt_fromtimestamp(v("t"))', { t: 1710000342250 }), /in milliseconds: divide it by 1000$/);
  await t.rejects(
    evaluate('from_unixtime(v("t"))', { t: "1710000342250000000" }),
    /in nanoseconds: divide it by 1000000000$/,
  );
});

await t.test("no diagnostic holds a parameter's value or a credential", async (t) => {
  const params = { p: "hunter2(,.*" };
  const mistakes = [
    'e_drop("a == ${p}")',
    'e_set("a", ct_int("${p}"))',
    'e_regex("a", "${p}")',
    'e_set("a", ct_int(res_local("p")))',
    'e_drop(v("a") > 1 or "${p}" == 1)',
  ];
  for (const rules of mistakes) {
    const found = diagnosticsOf(rules, { params });
    t.ok(found.length > 0 && !JSON.stringify(found).includes("hunter2"), rules);
  }
  for (const dialect of DIALECT_NAMES) {
    for (const { name, params } of dialectNamed(dialect).functions.values()) {
      for (const [keyword] of Object.entries(params).filter(([, { isSecret }]) => isSecret)) {
        const found = diagnosticsOf(`${name}(${keyword}="hunter2" "x" + 1)`, { dialect });
        t.notMatch(JSON.stringify(found), /hunter2/, `${name}(${keyword})`);
      }
    }
  }
});
