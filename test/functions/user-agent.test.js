import { readFileSync } from "node:fs";
import t from "tap";
import { parse } from "yaml";
import { requiredLiterals } from "#dist/functions/user-agent/literals.js";
import { uapRules } from "#dist/functions/user-agent/rules.js";
import { PatternSet } from "#dist/functions/user-agent/pattern-set.js";
import { seeded } from "../support/random.js";
import { checkTable } from "../support/tables.js";
import { someUserAgent } from "../support/user-agents.js";

await t.test("parts without a value are left out", (t) =>
  checkTable(t, [
    ['ua_parse_agent("curl/8.4.0")', '{"family": "curl", "major": "8", "minor": "4", "patch": "0"}'],
    ['ua_parse_os("Mozilla/5.0 (Windows NT 6.1)")', '{"family": "Windows", "major": "7"}'],
    [
      'ua_parse_device("Mozilla/5.0 (Linux; Android 9; SM-G960F Build/P)")',
      '{"family": "Samsung SM-G960F", "brand": "Samsung", "model": "SM-G960F"}',
    ],
    [
      'ua_parse_all("")',
      '{"user_agent": {"family": "Other"}, "os": {"family": "Other"}, "device": {"family": "Other"}}',
    ],
    ['ua_parse_all(v("absent"))', /expected text, got None/],
  ]),
);

await t.test("the literals that a pattern requires", async (t) => {
  for (const [pattern, literals] of [
    [/(Fire\.fox)\/(\d+)/, "fire.fox"],
    [/; (?:Nexus|Pixel) \d/, "nexus|pixel&; "],
    [/colou?r/, "colo"],
    [/ab+cde/, "cde&ab"],
    [/[Ss][Pp]y[Ab]/, "spy"],
    [/(?:optional){0,2}ab[c|)]d/, "ab"],
    [/long.ab|word/, "long|word&ab|word"],
    [/word|\d+/, ""],
    [/(?:word|)/, ""],
    [/(?!word)ab/, ""],
  ]) {
    const clauses = requiredLiterals(pattern.source).map((clause) => clause.join("|"));
    t.equal(clauses.join("&"), literals, pattern.source);
  }
});

await t.test("skipping patterns by their literals finds what trying them all does", async (t) => {
  const random = seeded();
  const agents = Array.from({ length: 500 }, () => someUserAgent(random));
  for (const [section, rules] of Object.entries(uapRules())) {
    const patterns = rules.map((rule) => new RegExp(rule.regex, rule.regex_flag));
    const set = new PatternSet(patterns);
    const differs = (agent) =>
      (set.firstMatch(agent)?.index ?? -1) !== patterns.findIndex((pattern) => pattern.test(agent));
    t.strictSame(agents.filter(differs), [], section);
  }
});

await t.test("the rules are read as a YAML parser reads them", async (t) => {
  const source = readFileSync(new URL(import.meta.resolve("uap-core/regexes.yaml")), "utf8");
  t.strictSame(uapRules(), parse(source, { schema: "failsafe" }));
});
