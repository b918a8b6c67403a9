import t from "tap";
import { RuleError } from "#dist/runtime/errors.js";
import { compileJmespath } from "#dist/values/jmespath/index.js";
import { formatJson } from "#dist/values/json/format.js";
import { parseJson } from "#dist/values/json/parse.js";
import { damaged, jmespathText, jsonText } from "../support/documents.js";
import { seeded } from "../support/random.js";

const ROUNDS = 5000 * Number(process.env.FUZZ_ROUNDS ?? 1);

t.test("a query gives JSON or a RuleError, and leaves its document as it was", async (t) => {
  const random = seeded();
  const faults = [];
  let results = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const valid = jmespathText(random, random.between(1, 3));
    const source = random.chance(0.5) ? valid : damaged(random, valid, "[]{}()?*.,:|&!<=@`'\"\\-0a é");
    const document = parseJson(jsonText(random));
    const before = formatJson(document);
    try {
      if (parseJson(formatJson(compileJmespath(source)(document))) !== null) results++;
    } catch (error) {
      if (!(error instanceof RuleError) || error.message.includes("the text is not JSON"))
        faults.push({ source, error });
    }
    if (formatJson(document) !== before) faults.push({ source, before });
  }
  t.strictSame(faults.slice(0, 5), []);
  t.ok(results > ROUNDS / 20, "many queries found something");
});

t.test("deep queries meet the limit, and long ones run", async (t) => {
  for (const opening of ["(", "!", "[", "{a:", "abs(", "a[?", "a[*].", "*.", "[*]", "a[].[", "map(&"]) {
    t.throws(() => compileJmespath(`${opening.repeat(5000)}a`), { code: "limit" }, opening);
  }
  t.equal(compileJmespath(`a${".a".repeat(20_000)} || b${" | @".repeat(20_000)}`)(parseJson('{"b": 7}')), 7);
});
