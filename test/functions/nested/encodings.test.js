import { ExtData } from "@msgpack/msgpack";
import t from "tap";
import { pass, passRecords, WIRES } from "../../support/codecs.js";
import { process, transform } from "../../support/rules.js";
import { Double, Members } from "../../support/wire/values.js";

const bytesAfter = async (codec, rules, request, options) =>
  Buffer.concat((await pass(codec, rules, request, options)).messages).toString("latin1");
const lineAfter = async (rules, line, options) =>
  (await bytesAfter("ndjson", rules, Buffer.from(line, "latin1"), options)).trimEnd();

async function gives(t, codec, rules, record, expected) {
  const { buildRequest } = WIRES[codec];
  const found = await bytesAfter(codec, rules, buildRequest([record]));
  t.equal(found, buildRequest([expected]).toString("latin1"), `${codec}: ${rules}`);
}

await t.test("a value keeps a type that JSON lacks, beside an edit and when it moves", async (t) => {
  const [bytes, time] = [Buffer.of(0x7b, 0x7d, 0xff), new Date(1_700_000_000_123)];
  const common = [new Double(1), 2n ** 63n - 1n, "caf\udce9"];
  const values = {
    ndjson: common,
    otlp: [...common, bytes],
    "otlp-json": [...common, bytes],
    forward: [...common, bytes, new ExtData(7, bytes)],
    vector: [...common, time],
    redpanda: [...common, bytes, time],
  };
  for (const [codec, list] of Object.entries(values)) {
    await gives(t, codec, 'e_drop_paths("a.0")', { a: ["x", ...list] }, { a: list });
    await gives(t, codec, "e_compact()", { a: [null, ...list] }, { a: list });
    for (const value of list) {
      const rules = 'e_move("a.0", "b.c")\ne_flatten()\ne_move("b.c", "d_e")\ne_unflatten("_")';
      await gives(t, codec, rules, { a: [value] }, { a: [], d: { e: value } });
    }
  }
});

await t.test("maps and lists that lie deep are edited like any others", async (t) => {
  const levels = (count, more) =>
    count === 0 ? {} : { before: [[], { a: 1 }], in: [levels(count - 1, more), "x"], ...more, after: {} };
  for (const codec of Object.keys(WIRES)) {
    await gives(t, codec, 'e_drop_paths("**.pin")', levels(8, { pin: [1] }), levels(8, {}));
  }
});

await t.test("JSON keeps its spellings", async (t) => {
  t.equal(
    await lineAfter('e_drop_paths("a.*.x")', String.raw`{"a":[1.50,"\u00e9",{"x":1,"y":1E2},{ "z" : -0 }]}`),
    String.raw`{"a":[1.50,"\u00e9",{"y":1E2},{ "z" : -0 }]}`,
  );
  t.equal(
    await lineAfter('e_drop_paths("m.x")', String.raw`{"m":"\u007b\"\u003c\":\"\ud83d\ude00\/\",\"x\":1}"}`),
    String.raw`{"m":"\u007b\"\u003c\":\"\ud83d\ude00\/\"}"}`,
  );
  t.equal(await lineAfter('e_move("a", "m.a")', '{"a":1.50,"m":"{}"}'), String.raw`{"m":"{\"a\":1.50}"}`);
  t.equal(await lineAfter('e_flatten("m")', String.raw`{"m":"{\"a\":1.50}"}`), '{"m.a":1.50}');
});

await t.test("text that is not sound Unicode is entered, and keeps what it had", async (t) => {
  t.equal(
    await lineAfter('e_drop_paths("m.x")', '{"m":"{\\"x\\":1,\\"a\\":\\"\xe9\\"}"}'),
    '{"m":"{\\"a\\":\\"\xe9\\"}"}',
  );
  await gives(t, "forward", 'e_drop_paths("m.x")', { m: '{"x":1,"a":"\udce9"}' }, { m: '{"a":"\udce9"}' });
  t.strictSame(await transform('e_drop_paths("m.x")', { m: '{"x":1,"a":"\udce9"}' }), [{ m: '{"a":"\udce9"}' }]);
  const halved = await lineAfter('e_drop_paths("m.x")', String.raw`{"m":"{\"x\":1,\"a\":\"\ud83d\"}"}`);
  t.strictSame(JSON.parse(JSON.parse(halved).m), { a: "\ud83d" });
});

await t.test("NaN that leaves text does not spoil a line of JSON", async (t) => {
  const record = { m: '{"a": NaN, "b": [Infinity], "c": ["NaN", 1.50]}' };
  const line = await lineAfter('e_flatten("m")', JSON.stringify(record));
  t.equal(line, '{"m.a":"nan","m.b":["inf"],"m.c":["NaN", 1.50]}');
  t.strictSame(await passRecords("forward", 'e_flatten("m")', [record]), [
    { "m.a": NaN, "m.b": [Infinity], "m.c": ["NaN", 1.5] },
  ]);
});

await t.test("an edit at or below a repeated key leaves only the last", async (t) => {
  const twice = (first, last) => new Members([["u", first], ["u", last]]); // prettier-ignore
  for (const codec of Object.keys(WIRES)) {
    await gives(t, codec, 'e_drop_paths("u.pin")', twice({ pin: 1 }, {}), { u: {} });
    await gives(t, codec, 'e_drop_paths("**.pin")', { a: [twice({ n: 1 }, { pin: 1 })] }, { a: [{ u: {} }] });
    await gives(t, codec, 'e_drop_paths("**.pin")', twice({ n: 1 }, 2), twice({ n: 1 }, 2));
    await gives(t, codec, 'e_keep_paths("u.id")', twice({ id: 1 }, { pin: 2 }), {});
    await gives(t, codec, 'e_set_path("u.pin", "*")', twice({ pin: 1 }, {}), { u: { pin: "*" } });
    await gives(t, codec, 'e_move("u", "w")', twice(1, 2), { w: 2 });
    await gives(t, codec, "e_flatten()", twice({ a: 1 }, { b: 2 }), { "u.b": 2 });
    await gives(t, codec, 'e_set("u.c", "x")\ne_unflatten()', twice({ a: 1 }, {}), { u: { c: "x" } });
    await gives(t, codec, "e_compact()", twice(1, null), {});
  }
});

await t.test("values that rules hold are edited without changing the constant", async (t) => {
  const rules =
    'e_set_path("a.b", {"l": [1, {"x": 2, "y": None}], "t": \'{"x": 1}\'})\ne_drop_paths(v("drop"), "drop")';
  const records = [{ drop: "**.x" }, { drop: "a.b.l.0" }];
  const expected = [
    { a: { b: { l: [1, { y: null }], t: "{}" } } },
    { a: { b: { l: [{ x: 2, y: null }], t: '{"x": 1}' } } },
  ];
  for (const codec of Object.keys(WIRES)) {
    t.strictSame(await passRecords(codec, rules, records, { types: "keep" }), expected, codec);
  }
});

await t.test("the library's objects are not changed, and what is not edited is the very same", async (t) => {
  const [kept, time] = [{ n: 1 }, new Date(0)];
  const given = { a: [kept, time, { pin: 1 }] };
  const [{ record }] = await process('e_drop_paths("**.pin")', [given]);
  t.ok(record.a[0] === kept && record.a[1] === time);
  t.strictSame([record.a[2], given.a[2]], [{}, { pin: 1 }]);
});

await t.test("an edit to one part of a split, or after a copy, does not show in the others", async (t) => {
  const rules = 'e_drop_paths("l.0")\ne_split("i")\ne_coutput("copy")\ne_drop_paths(str_format("l.{}.x", v("i")))';
  const results = await passRecords("ndjson", rules, [{ i: "0,1", l: [0, { x: 1 }, { x: 2 }] }]);
  const whole = [{ x: 1 }, { x: 2 }];
  t.strictSame(
    results.map(({ l }) => l),
    [whole, [{}, { x: 2 }], whole, [{ x: 1 }, {}]],
  );
});

await t.test("Redpanda Connect's bytes stay JSON", async (t) => {
  const { buildMessages, readReply } = WIRES.redpanda;
  const request = buildMessages([{ bytes: '{"l":[{"x":1},2.0]}' }, { bytes: '[{"x": 1}, 2.0]' }]);
  const [reply] = (await pass("redpanda", 'e_drop_paths("**.x")', request)).messages;
  t.strictSame(
    readReply(reply).messages.map(({ bytes }) => String(bytes)),
    ['{"l":[{},2.0]}', "[{}, 2.0]"],
  );
});
