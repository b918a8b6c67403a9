import t from "tap";
import { decodeMsgpack } from "#dist/formats/msgpack/reader.js";
import { encodeMsgpack } from "#dist/formats/msgpack/writer.js";
import { pass, passRecords } from "../support/codecs.js";
import { buildRequest, eventTime, pack, readRequest, unpack } from "../support/wire/forward.js";

const TIME = eventTime(1_700_000_000, 5);
const mapsInside = (levels) => (levels === 0 ? "core" : { in: mapsInside(levels - 1) });
const passValue = async (rules, value) => (await pass("forward", rules, pack(value))).messages.flatMap(unpack);

await t.test("a changed __topic__ regroups the entries, inside their markers", async (t) => {
  const [open, close] = [0xffffffff, 0xfffffffe].map((seconds) => [[eventTime(seconds), { schema: "otlp" }], {}]);
  const [a, b, c, d] = [{ to: "x" }, { id: 1 }, { to: "x" }, { id: 2 }].map((record) => [TIME, record]);
  t.strictSame(
    await passValue('e_if(e_has("to"), e_set("__topic__", op_add(v("__topic__"), v("to"))))', [
      "app.",
      [a, open, b, c, close, d],
    ]),
    [
      ["app.x", [a, open, c, close], {}],
      ["app.", [open, b, close, d], {}],
    ],
  );
  t.match(await passRecords("forward", 'e_set("__topic__", "")', [{}]), [{ __error__: /Forward tag/ }]);
});

await t.test("a changed __time__ keeps the entry's form", async (t) => {
  const entries = (integer, time) => [
    [integer, {}],
    [time, {}],
    [[time, { otlp: 1 }], {}],
  ];
  t.strictSame(
    await passValue('e_set("__time__", op_add(ct_int(v("__time__")), 1.5))', ["app", entries(1_700_000_000, TIME)]),
    [["app", entries(1_700_000_001, eventTime(1_700_000_001, 500_000_000)), {}]],
  );
  t.match(
    await passRecords("forward", 'e_set("__time__", 4294967295)', [{}]),
    [{ __error__: /Unix seconds/ }],
    "no rule makes a marker",
  );
});

await t.test("Message mode leaves as one value for each record, with its metadata", async (t) => {
  const options = { metadata: { a: 1 } };
  t.strictSame(await passValue('e_split("a")', ["app", TIME, { a: "x,y" }, { chunk: "c", ...options }]), [
    ["app", TIME, { a: "x" }, options],
    ["app", TIME, { a: "y" }, options],
  ]);
});

await t.test("Fluentd's packed entries are a str, which is not text", async (t) => {
  const entries = pack([TIME, { a: 200 }]);
  const request = Buffer.concat([
    Buffer.of(0x93),
    pack("app"),
    Buffer.of(0xa0 + entries.length),
    entries,
    pack({ compressed: "text" }),
  ]);
  t.strictSame((await pass("forward", "", request)).messages.flatMap(unpack), [["app", entries, {}]]);
});

await t.test("nothing leaves that Fluent Bit's input refuses", async (t) => {
  const parse = 'e_set("a", json_parse(v("a")))';
  const [fits, tooDeep] = await passRecords(
    "forward",
    parse,
    [59, 60].map((levels) => ({ a: JSON.stringify(mapsInside(levels)) })),
    { types: "keep" },
  );
  t.strictSame(fits, { a: mapsInside(59) });
  t.match(tooDeep, { a: String, __error__: /nested deeper/ });
  const [arrived] = await passRecords("forward", "", [{ a: mapsInside(60), b: mapsInside(59) }]);
  t.strictSame(
    [arrived.a, arrived.b],
    [pack(mapsInside(60)), mapsInside(59)],
    "the field that came too deep goes as bytes",
  );

  t.strictSame(await passValue("", ["app", [[TIME, "a line"]]]), [["app", [[TIME, { content: "a line" }]], {}]]);
  t.match(readRequest((await pass("forward", "", pack(["app", [[-5, { a: 1 }]]]))).messages[0]), [
    { a: 1, __error__: /time \(-5\)/ },
  ]);
  t.strictSame(
    [await passValue("", null), await passValue("", ["app", Buffer.alloc(0), { fluent_signal: 1 }])],
    [[], []],
  );
});

await t.test("what is not Forward is malformed", async (t) => {
  for (const value of [
    {},
    ["app"],
    [1, []],
    ["app", 1],
    ["app", [[1]]],
    ["app", [], 5],
    ["app", [[[], {}]]],
    ["app", [], {}, 0],
  ]) {
    await t.rejects(pass("forward", "", pack(value)), { code: "malformed" }, JSON.stringify(value));
  }
  await t.rejects(pass("forward", "", buildRequest([{}], { mode: "gzip" })), /still compressed/);
});

await t.test("a message leaves room for what the client adds", async (t) => {
  const records = Array.from({ length: 50 }, (_, id) => ({ id, text: "the same again" }));
  const added = pack({ chunk: "c".repeat(64), compressed: "gzip" }).length;
  for (const mode of ["forward", "packed"]) {
    const { messages } = await pass("forward", "", buildRequest(records, { mode }), { maxBytes: 1000 });
    t.ok(messages.every(({ length }) => length + added <= 1000));
    t.strictSame(messages.flatMap(readRequest), records);
  }
});

await t.test("integers take their shortest form, and are read back", async (t) => {
  const edges = [5, 7, 8, 15, 16, 31, 32, 52].flatMap((bits) => [
    2 ** bits - 1,
    2 ** bits,
    -(2 ** bits),
    -(2 ** bits) - 1,
  ]);
  const integers = [...edges, 2n ** 64n - 1n, -(2n ** 63n)];
  t.strictSame(encodeMsgpack(integers), pack(integers));
  t.strictSame(decodeMsgpack(pack(integers)), integers);
});
