import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { transform } from "#dist/formats/transform.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import "../support/checked-kernel.js";
import { pass, WIRES } from "../support/codecs.js";
import { jsonText } from "../support/documents.js";
import * as model from "../support/nested-model.js";
import { seeded } from "../support/random.js";
import { process as processObjects } from "../support/rules.js";
import { formatJson } from "../support/wire/ndjson.js";
import { Members } from "../support/wire/values.js";

const ROUNDS = 150 * Number(process.env.FUZZ_ROUNDS ?? 1);
const RECORDS = 6;

// Few names, so that paths lead somewhere and names collide.
const KEYS = ["a", "b", "a", "b", "0", "1", "ab", "a.b", "b.a", "a.0", "a.b.a", "a_b", "", "名"];
const STEPS = ["a", "b", "a", "b", "0", "1"];
const WILDCARDS = ["*", "*", "**", "**", "a*", "*b", "名"];
const SCALARS = [0, -7, 2n ** 53n + 1n, 0.5, null, null, true, false, "", "", "x", "{no", '订单 "✓"\n\\ 😀'];

function drawValue(random, traits, depth) {
  if (depth === 0 || random.chance(0.35)) return random.pick(SCALARS);
  let tree = random.chance(0.7)
    ? drawObject(random, traits, depth - 1, 3)
    : random.some(3, () => drawValue(random, traits, depth - 1));
  // JSON and MessagePack are opened in another way from some depth on.
  if (random.chance(0.03)) for (let level = 0; level < 7; level++) tree = [tree];
  return traits.hasText && random.chance(0.2) ? new model.JsonText(tree) : tree;
}

function drawObject(random, traits, depth, most) {
  const entries = random.some(most, () => [random.pick(KEYS), drawValue(random, traits, depth)]);
  return new Members(traits.hasRepeats ? entries : [...new Map(entries)]);
}

const drawPath = (random, steps = STEPS) => [random.pick(steps), ...random.some(2, () => random.pick(steps))].join(".");
const drawPattern = (random) => drawPath(random, [...STEPS, ...WILDCARDS]);
const drawPatterns = (random) => [drawPattern(random), ...random.some(2, () => drawPattern(random))];
const call = (name, ...values) => `${name}(${values.map((value) => JSON.stringify(value)).join(", ")})`;

/** Each draws a rule, and gives it with what the model makes of it. */
const RULES = [
  (random, patterns = drawPatterns(random)) => [
    call("e_drop_paths", ...patterns),
    (record) => model.drop(record, model.matcher(patterns)),
  ],
  (random, patterns = drawPatterns(random)) => [
    call("e_keep_paths", ...patterns),
    (record) => model.keep(record, model.matcher(patterns)),
  ],
  (random, inText = random.chance(0.5)) => [call("e_compact", inText), (record) => model.compact(record, inText)],
  (random, path = drawPath(random), mode = random.pick(["overwrite", "overwrite", "fill", "add"])) => [
    call("e_set_path", path, 'n"é', mode),
    (record) => model.setPath(record, path, 'n"é', mode),
  ],
  (random, from = drawPath(random), to = drawPath(random)) => [
    call("e_move", from, to),
    (record) => model.move(record, from, to),
  ],
  (random, field = random.chance(0.5) ? drawPattern(random) : null, separator = random.pick([".", ".", "_"])) => [
    call("e_flatten", field, separator),
    (record) => model.flatten(record, field && model.matcher([field]), separator),
  ],
];

function drawRound(random) {
  const steps = [0, ...random.some(2, () => 0)].map(() => random.pick(RULES)(random));
  const unflattens = random.chance(0.25);
  if (unflattens) steps.push(["e_unflatten()", (record) => model.unflatten(record, ".")]);
  const rules = steps.map(([rule]) => rule).join("\n");
  const hasRepeats = random.chance(0.4);
  // An object that moves into another encoding leaves its repeats behind, which the model does not follow.
  const traits = { hasRepeats, hasText: !(hasRepeats && /e_move|e_flatten/.test(rules)) };
  const trees = Array.from({ length: RECORDS }, () => drawObject(random, traits, 3, 7));
  const records = trees.map(model.render);
  for (const tree of trees) for (const [, apply] of steps) apply(tree);
  return { rules, records, expected: trees.map(model.render), hasRepeats, unflattens };
}

function toObjects(value) {
  if (value instanceof Members) return Object.fromEntries(value.entries.map(([key, one]) => [key, toObjects(one)]));
  return Array.isArray(value) ? value.map(toObjects) : value;
}

await t.test("on every codec, the rules give the bytes that another encoder makes of the model's result", async (t) => {
  const random = seeded();
  const differences = [];
  let changed = 0;
  for (let round = 0; round < ROUNDS && differences.length === 0; round++) {
    const { rules, records, expected, hasRepeats, unflattens } = drawRound(random);
    changed += records.filter((record, index) => !isDeepStrictEqual(record, expected[index])).length;
    const differ = (codec, found) =>
      differences.push({ codec, rules, records: records.map(formatJson), expected: expected.map(formatJson), found });

    const engine = new Engine(rules);
    for (const [codec, { buildRequest, readRequest }] of Object.entries(WIRES)) {
      const { messages } = await transform(engine, await codecNamed(codec), buildRequest(records));
      const [found, wanted] = [Buffer.concat(messages), buildRequest(expected)];
      const isRight = unflattens ? isDeepStrictEqual(readRequest(found), readRequest(wanted)) : found.equals(wanted);
      if (!isRight) differ(codec, readRequest(found).map(formatJson));
    }
    await engine.close();

    // JavaScript's objects repeat no key and put digits first, and order decides which of two values gets a name.
    if (hasRepeats || /e_move|e_flatten/.test(rules)) continue;
    const results = (await processObjects(rules, records.map(toObjects))).map(({ record }) => record);
    if (!isDeepStrictEqual(results, expected.map(toObjects))) differ("library", results.map(formatJson));
  }
  t.strictSame(differences.slice(-1), []);
  t.ok(changed > (ROUNDS * RECORDS) / 2, `the rules changed ${changed} records`);
});

function isSubsequence(part, whole) {
  let found = 0;
  for (let index = 0; index < whole.length; index++) if (whole[index] === part[found]) found++;
  return found === part.length;
}

function without(name, value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => without(name, item));
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, one]) => (key === name ? [] : [[key, without(name, one)]])),
  );
}

await t.test(
  "a drop inside untidy JSON in text only takes bytes away, whichever escapes carry that text",
  async (t) => {
    const random = seeded();
    const asUnits = (character) =>
      character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, 0)}`);
    const escape = (character) => (random.chance(0.2) ? asUnits(character) : JSON.stringify(character).slice(1, -1));
    const texts = Array.from({ length: ROUNDS * 5 }, () => ` ${jsonText(random)}\n`);
    const lines = texts.map((text) => `{"m":"${Array.from(text, escape).join("")}"}`);
    const { messages } = await pass("ndjson", 'e_drop_paths("m.**.a")', Buffer.from(lines.join("\n")));
    const results = Buffer.concat(messages).toString().trimEnd().split("\n");
    const wrong = lines.filter((line, index) => {
      const found = JSON.parse(JSON.parse(results[index]).m);
      return !isSubsequence(results[index], line) || !isDeepStrictEqual(found, without("a", JSON.parse(texts[index])));
    });
    t.strictSame(wrong.slice(0, 3), []);
  },
);
