import { readFileSync } from "node:fs";
import t from "tap";
import { SUMMARIES } from "#dist/language/problems.js";
import { diagnosticsOf } from "../support/diagnostics.js";
import { process } from "../support/rules.js";

const page = readFileSync("docs/diagnostics.md", "utf8");
const entries = [...page.matchAll(/^### (\w+): (.*)\n[^]*?```python\n([^]*?)```/gm)];

/** The wrong and the right example of a block, each with the options and the record that stand before it. */
function examplesIn(block) {
  const examples = [];
  const given = { Options: {}, Record: {} };
  for (const line of block.trimEnd().split("\n")) {
    const [, setting, json] = /^# (Options|Record): (.*)/.exec(line) ?? [];
    const [, verdict, claim] = /^# (Wrong|Right)(.*):$/.exec(line) ?? [];
    if (setting) given[setting] = JSON.parse(json);
    else if (verdict) examples.push({ verdict, claim, options: given.Options, record: given.Record, rules: "" });
    else examples.at(-1).rules += `${line}\n`;
  }
  return examples;
}

async function outcomeOf({ rules, record, options }) {
  const [result] = await process(rules, [record], options);
  if (!result) return "gives no record";
  return result.error ? "fails the record" : { ...result.record, ...(result.output && { __output__: result.output }) };
}

await t.test("the manual has an entry for every code, and for no other", async (t) => {
  t.strictSame(
    entries.map(([, code, summary]) => [code, summary]),
    [...SUMMARIES],
  );
});

await t.test("each wrong example gets its code, each right one none, and both give what is said", async (t) => {
  for (const [, code, , block] of entries) {
    const [wrong, right] = examplesIn(block);
    const copies = Number(/(\d+) times over/.exec(wrong.claim)?.[1] ?? 1);
    const codes = diagnosticsOf(wrong.rules.repeat(copies), wrong.options).map(({ code }) => code);
    t.ok(codes.includes(code), `${code} is among ${[...new Set(codes)]}`);
    t.strictSame(diagnosticsOf(right.rules, right.options), [], `${code}: the right example`);
    for (const example of [wrong, right]) {
      const claimed = /^, and (.*)/.exec(example.claim)?.[1];
      const expected = claimed?.startsWith("gives {") ? JSON.parse(claimed.slice("gives ".length)) : claimed;
      if (claimed) t.strictSame(await outcomeOf(example), expected, `${code}: ${example.verdict}`);
    }
  }
});

await t.test("the first example is what is printed, and the comments silence theirs", async (t) => {
  const [{ rendered }] = diagnosticsOf('e_drop("level==debug")', { fileName: "rules.dsl" });
  t.ok(page.includes(rendered));
  const [, silenced] = /## Silencing a warning\n\n```python\n([^]*?)```/.exec(page);
  t.strictSame(diagnosticsOf(silenced), []);
  t.ok(diagnosticsOf(silenced.replaceAll("loglathe:", "")).length >= 2);
});
