import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { parseAllDocuments } from "yaml";
import { diagnosticsOf } from "../../support/diagnostics.js";
import { process } from "../../support/rules.js";

const options = { params: { salt: "pepper" } };

/** Each has the word `needle`, which must come out. */
const LINES = [
  "needle",
  "panic: needle\n\tat main.go:12\n",
  '{"level":"info","msg":"needle, cut sh',
  '{"@timestamp":"needle","a b":1}',
  '{"items":["needle"]}',
  '["needle"]',
  '"needle"',
  "\u001b[31mneedle\u001b[0m \udcff 订单",
  "needle for ana@example.com with password=hunter2",
];

const rulesIn = (path) => {
  const text = readFileSync(path, "utf8");
  if (path.endsWith(".dsl")) return [text];
  return path.endsWith(".yaml")
    ? parseAllDocuments(text).flatMap((document) => document.toJS()?.data?.["rules.dsl"] ?? [])
    : [];
};
const examples = readdirSync("examples", { recursive: true })
  .filter((name) => /\.(dsl|yaml)$/.test(name))
  .flatMap((name) => rulesIn(join("examples", name)).map((rules) => [name, rules]));

t.ok(examples.length >= 4, "the examples are found");

for (const [name, rules] of examples) {
  await t.test(name, async (t) => {
    t.strictSame(diagnosticsOf(rules, options), []);
    const faults = [];
    for (const line of LINES) {
      for (const record of [
        { log: line },
        line,
        ...["gateway", "payments", "orders"].map((app) => ({ app, message: line })),
      ]) {
        const output = JSON.stringify(await process(rules, [record], options));
        if (!output.includes("needle") || /ana@example|hunter2/.test(output)) faults.push([record, output]);
      }
    }
    t.strictSame(faults, [], "no line is erased, and no secret leaves");
  });
}
