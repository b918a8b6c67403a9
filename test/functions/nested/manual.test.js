import { readFileSync } from "node:fs";
import t from "tap";
import { transform } from "../../support/rules.js";

const blocks = Array.from(
  readFileSync("docs/nested-data.md", "utf8").matchAll(/```python\n([^]*?)```/g),
  ([, code]) => code,
);

await t.test("each example of the manual gives what it says", async (t) => {
  t.ok(blocks.length > 0);
  for (const rules of blocks) {
    const [before, after] = Array.from(rules.matchAll(/^# (?:Before|After): (.*)/gm), ([, json]) => JSON.parse(json));
    t.strictSame(await transform(rules, before), [after], rules.split("\n")[0]);
  }
});
