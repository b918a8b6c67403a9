import t from "tap";
import { pass, passRecords, WIRES } from "../support/codecs.js";
import { pack } from "../support/wire/forward.js";
import { delimited, nested } from "../support/wire/protobuf.js";
import { Double } from "../support/wire/values.js";

const MILLION = 1_000_000;
const listsInside = (levels) => (levels === 0 ? "core" : [listsInside(levels - 1)]);
const entry = (value) => delimited(1, delimited(1, "deep"), delimited(2, value));

for (const codec of ["otlp", "otlp-json", "forward", "vector"]) {
  const { buildRequest, readRequest } = WIRES[codec];

  await t.test(codec, async (t) => {
    const numbered = Array.from({ length: 200 }, (_, id) => ({ id, text: "x".repeat(id) }));
    const { messages } = await pass(codec, "", buildRequest(numbered), { maxBytes: 2000 });
    t.ok(messages.length > 10 && messages.every(({ length }) => length <= 2000), "messages are cut at maxBytes");
    t.strictSame(messages.flatMap(readRequest), numbered, "and keep their order");

    t.strictSame((await pass(codec, "e_drop()", buildRequest(numbered))).messages, [], "nothing left is no message");
    t.strictSame((await pass(codec, "", buildRequest([]))).messages, [], "nor is an empty request");

    const triple = 'e_set("text", op_mul(v("text"), 3))';
    const pair = [{ text: "a" }, { text: "b".repeat(400) }];
    for (const [options, reason] of [
      [{ maxBytes: 1000 }, /the next hop takes 1000/],
      [{ limits: { record_bytes: 1000 } }, /record_bytes/],
      [{ limits: { record_bytes: 300 } }, /record_bytes/],
    ]) {
      t.match(await passRecords(codec, triple, pair, options), [
        { text: /^aaa$/ },
        { text: /^b{400}$/, __error__: reason },
      ]);
    }

    t.match(
      await passRecords(codec, 'e_output("all")', [{ a: 1 }, { a: 1, b: 2 }, { a: 1, b: 2, __output__: 3 }], {
        limits: { fields: 2 },
      }),
      [{ __output__: "all" }, { b: 2, __error__: /fields/ }, { b: 2, __input_output__: 3, __error__: /fields/ }],
      "a full record still takes its marks",
    );

    t.strictSame(
      await passRecords(codec, 'e_if(v("id") == "1", e_output("one"))', [
        { id: 1 },
        { id: 2, __output__: "forged", __error__: 5 },
      ]),
      [
        { id: 1, __output__: "one" },
        { id: 2, __input_output__: "forged", __input_error__: 5 },
      ],
    );

    const kinds = {
      int: -7,
      big: 2n ** 63n - 1n,
      whole: new Double(2),
      half: 0.5,
      yes: true,
      no: false,
      list: [1, null, {}],
      map: { k: "é" },
    };
    t.strictSame(
      await passRecords(codec, 'e_pack_fields("all")', [{ ...kinds, nothing: null }]).then(([{ all }]) => all),
      await passRecords("ndjson", 'e_pack_fields("all")', [{ ...kinds, nothing: null }]).then(([{ all }]) => all),
      "values read as they do from JSON",
    );

    const written =
      '"int", -7, "big", 9223372036854775807, "whole", 2.0, "half", 0.5, "yes", True, "no", False, "list", [1, None, {}], "map", {"k": "é"}';
    const kept = await pass(codec, `e_set(${written}, "huge", ${10n ** 30n})`, buildRequest([{}]), { types: "keep" });
    t.strictSame(kept.messages, [buildRequest([{ ...kinds, huge: String(10n ** 30n) }])], "types: keep");

    const [content] = await passRecords(codec, 'e_set("length", op_len(v("content")))', ["a line"]);
    t.strictSame(content, { content: "a line", length: "6" }, "a payload that is no map is `content`");

    await t.rejects(pass(codec, "", buildRequest(numbered).subarray(0, -20)), { code: "malformed" });
  });
}

await t.test("a record nested past the limit fails alone", async (t) => {
  for (const codec of ["otlp", "forward", "vector"]) {
    const results = await passRecords(
      codec,
      'e_set("seen", 1)',
      [{ deep: listsInside(9) }, { deep: listsInside(10) }],
      { limits: { nesting: 10 } },
    );
    t.match(results, [{ seen: "1" }, { deep: listsInside(10), __error__: /nesting/ }], codec);
  }
});

await t.test("a million levels overflow no stack", async (t) => {
  const requests = {
    otlp: delimited(1, delimited(2, delimited(2, delimited(5, delimited(6, entry(nested(MILLION, [5, 1]))))))),
    vector: delimited(1, delimited(1, entry(nested(MILLION, [8, 1])))),
    forward: Buffer.concat([pack(["app", 1, { deep: null }]).subarray(0, -1), Buffer.alloc(MILLION, 0x91), pack(0)]),
  };
  for (const [codec, request] of Object.entries(requests)) {
    const { errors, messages } = await pass(codec, 'e_set("copy", v("deep"))', request);
    t.match([errors, messages.length], [[{ message: /nesting/ }], 1], codec);
  }
  const body = '{"arrayValue":{"values":['.repeat(MILLION / 4);
  const json = Buffer.from(`{"resourceLogs":[{"scopeLogs":[{"logRecords":[{"body":${body}`);
  await t.rejects(pass("otlp-json", "", json), { code: "malformed" });
});

await t.test("a full line of NDJSON fails when it cannot take its route", async (t) => {
  const results = await passRecords("ndjson", 'e_output("all")', [{ a: 1 }, { a: 1, b: 2 }], { limits: { fields: 2 } });
  t.match(results, [{ __output__: "all" }, { b: 2, __error__: /fields/ }]);
});
