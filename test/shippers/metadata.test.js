import t from "tap";
import { pass, passRecords, WIRES } from "../support/codecs.js";
import { process } from "../support/rules.js";

const { forward, redpanda, vector } = WIRES;
const { eventTime, pack } = forward;
const METADATA = { app: { name: "shop", pin: 7 }, zone: "eu" };

/** Rules, and the fields and the metadata that they leave of `{ a: [1] }` and `METADATA`. */
const CASES = [
  ['e_set("b", v("__meta__:app.name"), "c", v("__meta__:none"))', { a: [1], b: "shop" }, METADATA],
  ['e_keep(e_search("__meta__:app.pin > 5 and __meta__:zone == eu"))', { a: [1] }, METADATA],
  [
    'e_set("__meta__:app.pin", "*", "__meta__:app.id", 1)',
    { a: [1] },
    { ...METADATA, app: { name: "shop", pin: "*", id: "1" } },
  ],
  ['e_set("__meta__:zone", "us", mode="fill")', { a: [1] }, METADATA],
  ['e_set("__meta__:zone.x", 1)\ne_set("a", v("__meta__:zone.x"))', { a: "1" }, { ...METADATA, "zone.x": "1" }],
  ['e_drop_fields("__meta__:app.pin", "__meta__:zone")', { a: [1] }, { app: { name: "shop" } }],
  ['e_rename("__meta__:app", "app", "a", "__meta__:a")', { app: METADATA.app }, { zone: "eu", a: [1] }],
  [
    'e_drop_fields("__meta__:app.pin")\ne_set("a", v("__meta__:app"))',
    { a: '{"name": "shop"}' },
    { ...METADATA, app: { name: "shop" } },
  ],
  ['e_drop_fields("__meta__:.*")\ne_keep_fields("b")', {}, METADATA],
  ['e_set(str_format("__meta__:{}", v("a")), 1)', { a: [1] }, METADATA],
];

const logOf = (fields, metadata, rest) => {
  const value = vector.toValue(metadata);
  const metadataFull = { value, sourceType: "file", secrets: { entries: { key: "k" } } };
  return { log: { ...vector.rootOf(fields), metadata: value, metadataFull, ...rest } };
};
const throughVector = async (rules, events, options) =>
  (await pass("vector", rules, vector.buildEvents(events), options)).messages.flatMap(vector.readEvents);
const throughForward = async (rules, value, options) =>
  (await pass("forward", rules, pack(value), options)).messages.flatMap(forward.unpack);

await t.test("__meta__ on Vector and Fluent Bit", async (t) => {
  const time = eventTime(5, 6);
  for (const [rules, fields, metadata] of CASES) {
    const wanted = vector.readEvents(vector.buildEvents([logOf(fields, metadata)]));
    t.strictSame(await throughVector(rules, [logOf({ a: [1] }, METADATA)]), wanted, rules);
    for (const shape of [
      (fields, metadata) => ["app", [[[time, metadata], fields]], {}],
      (fields, metadata) => ["app", time, fields, { metadata }],
    ]) {
      t.strictSame(
        await throughForward(rules, shape({ a: [1] }, METADATA)),
        forward.unpack(pack(shape(fields, metadata))),
        rules,
      );
    }
  }
});

await t.test("a record that had no metadata gets some", async (t) => {
  const rules = 'e_set("__meta__:a.b", 1)';
  const [{ log }] = await throughVector(rules, [{ log: vector.rootOf("line") }], { types: "keep" });
  t.match(log, { value: { rawBytes: Buffer.from("line") }, metadataFull: { value: vector.toValue({ a: { b: 1 } }) } });
  t.strictSame(await throughForward(rules, ["app", [[5, {}]]]), [["app", [[[5, { "a.b": "1" }], {}]], {}]]);
  t.strictSame(await throughForward(rules, ["app", 5, {}]), [["app", 5, {}, { metadata: { "a.b": "1" } }]]);
  t.strictSame(await throughForward('e_drop_fields("__meta__:a")', ["app", [[5, {}]]]), [["app", [[5, {}]], {}]]);
});

await t.test("each part of a split has metadata of its own", async (t) => {
  const rules = 'e_split("to")\ne_if(v("to") != "b", e_set("__meta__:to", v("to")))';
  const [[, entries]] = await throughForward(rules, ["app", [[[5, { n: 1 }], { to: "a,b,c" }]]]);
  t.strictSame(
    entries.map(([[, metadata]]) => metadata),
    [{ n: 1, to: "a" }, { n: 1 }, { n: 1, to: "c" }],
  );
  const messages = await throughForward(rules, ["app", 5, { to: "a,b" }]);
  t.strictSame(
    messages.map((message) => message[3]),
    [{ metadata: { to: "a" } }, {}],
  );
});

await t.test("metadata that the shipper would refuse fails the record", async (t) => {
  const deep = { text: "[".repeat(70) + "]".repeat(70) };
  for (const codec of ["vector", "forward"]) {
    const [{ __error__ }] = await passRecords(codec, 'e_set("__meta__:a", json_parse(v("text")))', [deep], {
      types: "keep",
    });
    t.match(__error__, "nested deeper than");
  }
});

await t.test("__time_ns_part__", async (t) => {
  for (const [rules, seconds, nanoseconds] of [
    ['e_set("a", 1)', 5, 6],
    ['e_set("__time_ns_part__", 42)', 5, 42],
    ['e_set("__time__", 9)', 9, 0],
    ['e_set("__time__", 9.25)', 9, 250_000_000],
    ['e_set("__time_ns_part__", 42, "__time__", 9)', 9, 42],
    ['e_set("__time_ns_part__", 42, "__time__", 9.5)', 9, 500_000_000],
    ['e_set("__time__", 9.5, "__time_ns_part__", 42)', 9, 42],
  ]) {
    const program = `${rules}\ne_set("ns", v("__time_ns_part__"))`;
    const [[, [[time, { ns }]]]] = await throughForward(program, ["app", [[eventTime(5, 6), {}]]]);
    t.strictSame([Buffer.from(time.data), ns], [eventTime(seconds, nanoseconds).data, String(nanoseconds)], rules);
    const timestamp = { key: "timestamp", value: { timestamp: { seconds: 5, nanos: 6 } } };
    const [{ log }] = await throughVector(program, [{ log: { fields: [timestamp] } }]);
    const field = (name) => log.fields.find(({ key }) => key === name).value;
    const { timestamp: sent } = field("timestamp");
    t.strictSame(
      [Number(sent.seconds), sent.nanos ?? 0, String(field("ns").rawBytes)],
      [seconds, nanoseconds, ns],
      rules,
    );
  }
  const [[, [[time]]]] = await throughForward('e_set("__time_ns_part__", 7)', ["app", [[5, {}]]]);
  t.strictSame(Buffer.from(time.data), eventTime(5, 7).data, "whole seconds get the form that has nanoseconds");
  t.match(await passRecords("vector", 'e_set("__time_ns_part__", 7)', [{}]), [{ __error__: /has no __time__/ }]);
});

await t.test("where a protocol lacks a name, it is an ordinary field", async (t) => {
  const otlpNames = ["__severity_text__", "__trace_id__", "__scope_name__", "__scope__:a", "__attr__:a"];
  const all = [...otlpNames, "__meta__:a", "__time_ns_part__"];
  const lacks = {
    otlp: ["__meta__:a"],
    vector: otlpNames,
    forward: otlpNames,
    redpanda: all,
    ndjson: all,
    library: all,
  };
  for (const [codec, names] of Object.entries(lacks)) {
    for (const name of names) {
      const rules = `e_keep(e_search("${name} == old"))\ne_set("copy", v("${name}"), "${name}", "new")`;
      const input = [{ [name]: "old" }];
      const [result] = codec === "library" ? await process(rules, input) : await passRecords(codec, rules, input);
      t.strictSame(result.record ?? result, { [name]: "new", copy: "old" }, `${name} in ${codec}`);
    }
  }
});

await t.test("e_output keeps project and logstore", async (t) => {
  const rules = `e_coutput("a", project="p", logstore="l")
e_coutput(project="p", logstore="l")
e_coutput(project=v("none"), name="a")
e_json("line")
e_output(project="q")`;
  const line = '{"__output_project__": "x", "__output_logstore__": "x"}';
  const marks = [
    { output: "a", project: "p", logstore: "l" },
    { output: "l", project: "p" },
    { output: "a" },
    { project: "q" },
  ];
  const named = (nameOf, others) =>
    marks.map((own) => ({
      ...others,
      ...Object.fromEntries(Object.entries(own).map(([name, text]) => [nameOf(name), text])),
    }));

  t.strictSame(await process(rules, [{ line }]), named(String, { record: { line } }));
  const asField = (name) => (name === "output" ? "__output__" : `__output_${name}__`);
  for (const codec of ["otlp", "otlp-json", "vector", "forward", "ndjson"]) {
    const results = await passRecords(codec, rules, [{ line, __output_project__: 1, __output_logstore__: 2 }]);
    t.strictSame(results, named(asField, { line, __input_output_project__: 1, __input_output_logstore__: 2 }), codec);
  }
  const request = redpanda.buildMessages([
    { structured: { line }, metadata: { loglathe_project: 1, loglathe_logstore: 2 } },
  ]);
  const { messages } = redpanda.readReply((await pass("redpanda", rules, request)).messages[0]);
  t.strictSame(
    messages.map(({ metadata }) => metadata),
    named((name) => `loglathe_${name}`, { loglathe_input_project: 1, loglathe_input_logstore: 2 }),
  );
});
