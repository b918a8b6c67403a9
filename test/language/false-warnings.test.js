import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { parse, parseAllDocuments } from "yaml";
import { diagnosticsOf } from "../support/diagnostics.js";

const CASES = "../shared/conformance";

function workingCases() {
  return readdirSync(CASES)
    .filter((file) => file.endsWith(".jsonl"))
    .flatMap((file) => readFileSync(join(CASES, file), "utf8").trim().split("\n"))
    .map((line) => JSON.parse(line))
    .filter(({ error }) => !error)
    .map(({ id, rules, dialect, params, timezone }) => ({ id, rules, options: { dialect, params, timezone } }));
}

/** Files of rules, and the rules inside Kubernetes' ConfigMaps. */
function examples() {
  return readdirSync("examples", { recursive: true }).flatMap((id) => {
    if (!/\.(?:dsl|yaml)$/.test(id)) return [];
    const text = readFileSync(join("examples", id), "utf8");
    if (id.endsWith(".dsl")) return [{ id, rules: text }];
    return parseAllDocuments(text).flatMap((document) => {
      const files = document.toJS()?.data ?? {};
      if (!files["rules.dsl"]) return [];
      const { on_error: onError, params } = parse(Object.values(files).find((file) => file.includes("rules_file:")));
      return [{ id, rules: files["rules.dsl"], options: { onError, params } }];
    });
  });
}

/** W405 is left out: it is true of any program that masks under the default `on_error`. */
function codesOf({ rules, options }) {
  return [...new Set(diagnosticsOf(rules, options).map(({ code }) => code))].filter((code) => code !== "W405");
}

await t.test("the examples get no warning but that of failed records", async (t) => {
  const all = examples();
  t.ok(all.length > 2);
  for (const example of all) t.strictSame(codesOf(example), [], example.id);
});

// Every other warning counts, also one that is true, such as that of a vendor's example which shows `op_mul` repeating text.
await t.test(
  "at most 1 in 50 of the vendors' working programs gets a warning",
  { skip: !existsSync(CASES) },
  async (t) => {
    const programs = [...workingCases(), ...examples()];
    const warned = programs
      .map((program) => `${program.id}: ${codesOf(program)}`)
      .filter((line) => !line.endsWith(" "));
    t.ok(warned.length <= programs.length / 50, `${warned.length} of ${programs.length}`, { warned });
  },
);
