import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { Expander } from "#dist/functions/structured/expansion/expander.js";
import { elementTemplate, leafTemplate } from "#dist/functions/structured/expansion/template.js";
import { ndjson } from "#dist/formats/json/lines.js";
import { mapRecords } from "#dist/formats/reading.js";
import { keyOf } from "#dist/record/key.js";
import { MODES } from "#dist/record/mode.js";
import { Span } from "#dist/values/span.js";
import { formatJson } from "#dist/values/json/format.js";
import { tryParseJson } from "#dist/values/json/parse.js";
import { damaged, JSON_ALPHABET, jsonText } from "../support/documents.js";
import { seeded } from "../support/random.js";

const ROUNDS = 5000 * Number(process.env.FUZZ_ROUNDS ?? 1);

function drawText(random) {
  return random.chance(0.5) ? jsonText(random) : damaged(random, jsonText(random), JSON_ALPHABET);
}

/** Through JavaScript's values, where `-0` is `0` as Python's integer is. Undefined for text that is not JSON. */
function nativeReading(text) {
  try {
    return JSON.parse(text, (_, value) => (value === 0 ? 0 : value));
  } catch {
    return undefined;
  }
}

t.test("the parser accepts what JSON.parse does, and reads the same values", async (t) => {
  const random = seeded();
  const differences = [];
  let accepted = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const text = drawText(random);
    const value = tryParseJson(text);
    if (value !== undefined) accepted++;
    const ours = value === undefined ? undefined : nativeReading(formatJson(value).replaceAll("Infinity", "1e999"));
    const expected = nativeReading(text);
    if ((value === undefined) !== (expected === undefined) || !isDeepStrictEqual(ours, expected))
      differences.push(text);
  }
  t.strictSame(differences.slice(0, 5), []);
  t.ok(accepted > ROUNDS / 4 && accepted < ROUNDS * 0.9, "both kinds of text were drawn");
});

function expanderOf({ depth = 100, opensArrays = true, fmt = "simple", fmtArray = "{parent_rlist[0]}_{index}" }) {
  const filters = { includeNode: null, excludeNode: null, includePath: null, excludePath: null };
  const names = { leafName: leafTemplate(fmt), elementName: elementTemplate(fmtArray) };
  return new Expander({ root: "log", sep: ".", prefix: "", suffix: "", depth, opensArrays, ...filters, ...names });
}

/** The fields that an expander writes to an empty record, after `find` has shown it a document. */
function written(expander, find) {
  const expand = (record) => {
    find(expander);
    expander.write(record, MODES.overwrite, keyOf("log"));
    return record.keys().map((key) => `${key.name}=${record.text(key)}`);
  };
  return mapRecords(ndjson, Buffer.from("{}"), {}, expand).join();
}

const ofText = (expander, text) => written(expander, () => expander.findInText(Span.of(text)));
const ofValue = (expander, value) => written(expander, () => expander.findInValue(value));

t.test("flattening while scanning, with remembered names, equals flattening the parsed value afresh", async (t) => {
  const random = seeded();
  const settings = [
    {},
    { depth: 2 },
    { opensArrays: false, fmt: "parent" },
    { fmt: "full", fmtArray: "{parent_list[1]}" },
  ];
  for (const options of settings) {
    const reused = expanderOf(options);
    const differences = [];
    for (let round = 0; round < ROUNDS / settings.length; round++) {
      const text = drawText(random);
      const expected = ofValue(expanderOf(options), tryParseJson(text) ?? null);
      if (ofText(reused, text) !== expected) differences.push(text);
    }
    t.strictSame(differences.slice(0, 5), [], JSON.stringify(options));
  }
});

t.test("deep nesting meets the limit before the end of the stack", async (t) => {
  for (const [opening, closing] of ["[]", ['{"a":', "}"]]) {
    const nested = (levels) => `${opening.repeat(levels)}1${closing.repeat(levels)}`;
    const expander = expanderOf({ depth: 2000, fmtArray: "a" });
    t.equal(ofText(expander, nested(2000)), "a=1");
    t.equal(ofValue(expander, tryParseJson(nested(2000))), "a=1");
    t.throws(() => tryParseJson(nested(100_000)), { code: "limit" });
    t.throws(() => ofText(expander, nested(100_000)), { code: "limit" });
  }
});
