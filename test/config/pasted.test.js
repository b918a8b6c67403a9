import t from "tap";
import { parseYaml } from "#dist/config/yaml.js";
import { parseSuite } from "#dist/tools/testing/suite.js";

function mistakesIn(text, format = "YAML") {
  try {
    parseYaml(text, "file", format);
    return [];
  } catch (error) {
    return error.mistakes.map(({ line, message }) => `${line}: ${message}`);
  }
}

await t.test("a no-break space in the place of layout is named", async (t) => {
  const texts = [
    "a: 1\nb:\u00a02\nc: 3",
    "a: 1\nb:\u00a02",
    "a:\n\u00a0\u00a0b: 2",
    "a:\n  -\u00a0b",
    "a: 1\nb: secret\u00a0",
    "a: 1\nb: 2\u00a0# why",
    'a: 1\nb: "2"\u00a0',
    "a: 1\nb: { c:\u00a02 }",
    "a: 1\nb: [c,\u00a0d]",
    "a: |\n\u00a0\u00a0text",
  ];
  const complaint = "2: this line has the invisible character U+00A0, a no-break space; use an ordinary one";
  for (const text of texts) t.strictSame(mistakesIn(text), [complaint], JSON.stringify(text));
  t.strictSame(mistakesIn('{\n"a":\u00a01}', "JSON"), [complaint]);
  t.strictSame(mistakesIn("a: b\u200b"), ["1: this line has the invisible character U+200B; remove it"]);
});

await t.test("inside text it is text", async (t) => {
  t.strictSame(mistakesIn('a: 10\u00a0kg\nb: "\u00a0"\nc: |\n  x:\u00a0\n#\u00a0why\n'), []);
});

await t.test("other slips are named beside their effects", async (t) => {
  t.ok(mistakesIn("a:\n\tb: 1\n\tc: 2").includes("2: this line is indented with a tab; YAML needs spaces"));
  t.ok(mistakesIn("```yaml\na: 1\n```").includes("1: this line is a Markdown fence; remove it"));
  t.ok(mistakesIn('// why\n{"a": 1}', "JSON").includes("1: JSON has no comments"));
});

await t.test("a test's clock, as people write times", async (t) => {
  const nowOf = (now) => parseSuite(`rules: ""\nnow: ${now}\ntests: [{ name: t, input: [] }]`, "a.test.yaml")[0].now;
  const spellings = [
    ...["2026-03-14T09:30:00Z", "2026-03-14 09:30:00Z", "2026-03-14t09:30z", "2026-03-14T09:30:00+0000"],
    ...["2026-03-14 09:30:00 UTC", "2026-03-14 17:30:00 +0800", "2026-03-14T04:30:00,000-05", "2026-03-14T15:00+05:30"],
  ];
  for (const now of spellings) t.equal(nowOf(now), Date.UTC(2026, 2, 14, 9, 30), now);
  t.equal(nowOf("2026-03-14T09:30:00.123456789Z") % 1000, 123);
  for (const now of ["2026-03-14 09:30:00", "2026-02-30T09:30:00Z", "03/04/2026 09:30Z", "2026-03-14T09:30+25:00"])
    t.throws(() => nowOf(now), /now must be a time such as/, now);
});
