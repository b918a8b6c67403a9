import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { toDict } from "#dist/record/field.js";
import { Input } from "#dist/formats/bytes/input.js";
import { INVALID, JsonScanner } from "#dist/formats/json/scanner.js";
import { JsonSource } from "#dist/formats/json/source.js";
import { tryParseJson } from "#dist/values/json/parse.js";
import { awkwardMap, awkwardValue } from "../support/awkward-values.js";
import { FUZZ_ROUNDS, mutate } from "../support/mutation.js";
import { seeded } from "../support/random.js";
import { formatJson } from "../support/wire/ndjson.js";
import { toBytes, toText } from "../support/wire/values.js";

// FUZZ_ROUNDS decides how long this takes.
t.setTimeout(0);

const SPELLINGS = [
  '{"\\u0061\\/": "\\ud83d\\ude00\\b"}',
  "[-0, 1E+2, 0.5e-3, NaN, -Infinity]",
  ' {"a" :\t[ ] ,\r\n"a":{ }} ',
];

function scans(bytes) {
  const scanner = new JsonScanner(new Input(bytes));
  scanner.end = bytes.length;
  const after = scanner.skipValue(scanner.skipSpace(0), 0);
  return after !== INVALID && scanner.skipSpace(after) === bytes.length;
}

await t.test("the scanner accepts just what parseJson does, and finds the same fields", async (t) => {
  const random = seeded(17);
  const rounds = FUZZ_ROUNDS * 20;
  let valid = 0;
  for (let round = 0; round < rounds; round++) {
    const text = random.chance(0.3)
      ? random.pick(SPELLINGS)
      : formatJson(random.pick([awkwardValue, awkwardMap])(random));
    const bytes = mutate(random, toBytes(text));
    const parsed = tryParseJson(toText(bytes));
    const fields = new JsonSource(new Input(bytes)).object(0, bytes.length);
    const hasSameFields = isDeepStrictEqual(fields && toDict(fields), parsed instanceof Map ? parsed : undefined);
    if (scans(bytes) !== (parsed !== undefined) || !hasSameFields)
      return t.fail(`round ${round}`, { json: bytes.toString("hex") });
    if (parsed !== undefined) valid++;
  }
  t.ok(valid > rounds / 20 && valid < rounds / 2, `${valid} of ${rounds} were JSON`);
});
