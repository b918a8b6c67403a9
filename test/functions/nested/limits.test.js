import t from "tap";
import { pass, passRecords, WIRES } from "../../support/codecs.js";
import { process } from "../../support/rules.js";

const TOO_DEEP = /over the limit nesting/;
/** No test here is about time. */
const PATIENT = { limits: { record_milliseconds: 60_000 } };
const wrapped = (levels, value) => (levels === 0 ? value : [wrapped(levels - 1, value)]);
const brackets = (levels, json) => "[".repeat(levels) + json + "]".repeat(levels);
const errorsOf = async (codec, rules, record, options) =>
  (await pass(codec, rules, WIRES[codec].buildRequest([record]), options)).errors.map(({ message }) => message);

await t.test("a value past the nesting limit fails its record, and never slips by a drop", async (t) => {
  const options = { limits: { nesting: 12 } };
  const rules = 'e_drop_paths("**.pin")';
  // OTLP/JSON spends several levels of JSON on each, so its records fail sooner, as they arrive.
  for (const codec of Object.keys(WIRES).filter((name) => name !== "otlp-json")) {
    for (const make of [
      (levels) => wrapped(levels, { pin: 1 }),
      (levels) => wrapped(5, brackets(levels - 5, '{"pin":1}')),
    ]) {
      t.notMatch(JSON.stringify(await passRecords(codec, rules, [{ a: make(10) }], options)), /pin|__error__/, codec);
      t.match(await errorsOf(codec, rules, { a: make(11) }, options), [TOO_DEEP], codec);
    }
  }
});

await t.test("every function reaches the default limit", async (t) => {
  const deep = (key) => `${'{"a":'.repeat(1998)}{${key}}${"}".repeat(1998)}`;
  const path = `m${".a".repeat(1998)}`;
  const asObject = (json) => `{"m":${json}}`;
  const asText = (json) => JSON.stringify({ m: json });
  const after = async (rules, line) =>
    String((await pass("ndjson", rules, Buffer.from(line), PATIENT)).messages[0]).trim();
  const given = deep('"pin":null,"n":1');
  for (const [rules, expected] of [
    ['e_drop_paths("**.pin")', deep('"n":1')],
    ['e_keep_paths("**.n")', deep('"n":1')],
    ["e_compact(in_text=True)", deep('"n":1')],
    [`e_set_path("${path}.pin", "x")`, deep('"pin":"x","n":1')],
    [`e_move("${path}.pin", "${path}.n")`, deep('"n":null')],
  ]) {
    for (const line of [asObject, asText])
      t.ok((await after(rules, line(given))) === line(expected), rules.slice(0, 20));
  }
  t.ok((await after('e_flatten("m")\ne_unflatten()', asText(given))) === asObject(given));
});

await t.test("brackets that are not JSON are no failure", async (t) => {
  const record = { m: "[".repeat(5000) };
  t.strictSame(await process('e_drop_paths("**.pin")', [record]), [{ record }]);
});

await t.test("what no pattern can reach is not opened", async (t) => {
  const loop = {};
  loop.self = loop;
  t.match(await process('e_drop_paths("**.pin")', [{ loop }]), [{ error: { message: TOO_DEEP } }]);
  const [{ record, error }] = await process('e_drop_paths("u.pin", "loop.other.*")', [{ loop, u: { pin: 1 } }]);
  t.strictSame([record.loop === loop, record.u, error], [true, {}, undefined]);
});

await t.test("a name with more keys than there may be levels", async (t) => {
  const record = { [`a${".a".repeat(2000)}`]: 1 };
  t.strictSame(await process("e_unflatten()", [record]), [{ record }]);
  t.match(await errorsOf("ndjson", 'e_set_path(v("p"), 1)', { p: `a${".a".repeat(2000)}` }), [TOO_DEEP]);
});

await t.test("the limits of fields and of a protocol hold for what is made", async (t) => {
  const options = { limits: { fields: 2 } };
  t.match(await errorsOf("ndjson", "e_flatten()", { a: { b: 1, c: 2, d: 3 } }, options), [/limit fields/]);
  t.match(await errorsOf("ndjson", 'e_set_path("c.d", 1)', { a: 1, b: 2 }, options), [/limit fields/]);
  const record = { m: `{"a": ${brackets(70, "1")}}` };
  t.match(await errorsOf("vector", 'e_move("m.a", "a")', record), [/deeper than Vector takes/]);
  t.match(await errorsOf("forward", 'e_move("m.a", "a")', record), [/deeper than Fluent Bit takes/]);
});

await t.test("patterns still match after more names than they remember", async (t) => {
  const records = Array.from({ length: 60 }, (_, record) => ({
    u: Object.fromEntries(Array.from({ length: 1000 }, (_, key) => [`${record}-${key}`, key])),
  }));
  const results = await passRecords("ndjson", 'e_keep_paths("u.*-7")', records);
  t.strictSame(
    results,
    records.map((_, record) => ({ u: { [`${record}-7`]: 7 } })),
  );
});
