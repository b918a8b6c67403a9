import t from "tap";
import { isDeepStrictEqual } from "node:util";
import { applyFix, diagnosticsOf } from "../support/diagnostics.js";
import { seeded } from "../support/random.js";
import { process as run } from "../support/rules.js";

const ROUNDS = 250 * Number(process.env.FUZZ_ROUNDS ?? 1);
const { pick, some, chance } = seeded(15);
const OPTIONS = { onError: "drop" };

const name = () => `"${pick(["a", "b", "ab", "u", "u.x"])}"`;
const names = () => pick([name, name, () => '"a.*"', () => '"a|b"', () => `${name()}, ${name()}`])();
const value = () => pick(['"1"', '"2"', '""', `v(${name()})`]);
const condition = (depth = 0) =>
  pick([
    () => `e_has(${name()})`,
    () => `v(${name()}) ${pick(["==", "!="])} "${pick([1, 2])}"`,
    () => (depth > 1 ? `v(${name()})` : `not (${condition(depth + 1)})`),
    () => (depth > 1 ? `v(${name()})` : `(${condition(depth + 1)}) ${pick(["and", "or"])} (${condition(depth + 1)})`),
  ])();
const plain = [
  () => `e_set(${name()}, ${value()})`,
  () => `e_set(${name()}, ${value()}, mode="${pick(["fill", "add"])}")`,
  () => `e_drop_fields(${names()})`,
  () => `e_keep_fields(${names()})`,
  () => `e_rename(${name()}, ${name()})`,
  () => `e_keep(${condition()})`,
  () => pick(['e_kv("b")', 'e_coutput("copy")', 'e_csv("b", "a")']),
];
const step = (depth = 0) =>
  depth > 1 || chance(0.7)
    ? pick(plain)()
    : pick([
        () => `e_if(${condition()}, ${step(depth + 1)})`,
        () => `e_if_else(${condition()}, ${step(depth + 1)}, ${chance(0.3) ? "DROP" : step(depth + 1)})`,
        () => `e_compose(${step(depth + 1)}, ${step(depth + 1)})`,
      ])();

const RECORDS = [undefined, "", "1", "2"].flatMap((a) =>
  [undefined, "1", "a=2"].flatMap((b) =>
    [undefined, "2", { x: "1" }].map((u) => JSON.parse(JSON.stringify({ a, b, ab: a && "2", u }))),
  ),
);

/** The edit that changes nothing if the warning is true; undefined for a warning that makes no such claim. */
function editFor({ code, message, span }, rules) {
  const around = (callee) => {
    const start = rules.lastIndexOf(callee, span.start);
    return start + callee.length === span.start && !/\w/.test(rules[start - 1])
      ? { start, end: span.end + 1 }
      : undefined;
  };
  if (code === "W410") return { span, text: message.includes("always true") ? "True" : "False" };
  if (code === "W460") return { span, text: "KEEP" };
  if (code === "W461" && around("v(")) return { span: around("v("), text: "None" };
  if (code === "W461" && around("e_has(")) return { span: around("e_has("), text: "False" };
  if (code !== "W462" && !message.includes("never used")) return undefined;
  const calls = [...rules.matchAll(/e_(?:set|csv)\((?:[^()]|\([^()]*\))*\)/g)];
  const { 0: call, index: start } = calls.findLast(({ index }) => index <= span.start);
  return { span: { start, end: start + call.length }, text: "KEEP" };
}

await t.test("what the checker says is sure of fields and conditions holds for every record", async (t) => {
  const claims = {};
  for (let round = 0; round < ROUNDS; round++) {
    const rules = [step(), step(), ...some(3, () => step())].join("\n");
    const results = await run(rules, RECORDS, OPTIONS);
    for (const warning of diagnosticsOf(rules, OPTIONS)) {
      const edit = editFor(warning, rules);
      if (!edit) continue;
      claims[warning.code] = (claims[warning.code] ?? 0) + 1;
      if (!isDeepStrictEqual(await run(applyFix(rules, edit), RECORDS, OPTIONS), results)) {
        return t.fail(`untrue:\n${warning.rendered}\nin:\n${rules}`);
      }
    }
  }
  t.hasProps(claims, ["W410", "W461", "W462", "W463"]);
});
