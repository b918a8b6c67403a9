import t from "tap";
import { withoutSecrets } from "#dist/shippers/vector/secrets.js";
import { pass, passRecords } from "../support/codecs.js";
import { buildEvents, readEvents, readRequest, rootOf, toValue } from "../support/wire/vector.js";

const timestamp = new Date(1_700_000_000_123);
const log = (root, rest) => ({ log: { ...rootOf(root), ...rest } });
const mapsInside = (levels) => (levels === 0 ? "core" : { in: mapsInside(levels - 1) });
const passEvents = async (rules, events) => Buffer.concat((await pass("vector", rules, buildEvents(events))).messages);

await t.test("metrics, traces and metadata keep their places", async (t) => {
  const [metric, trace] = [{ metric: { name: "up" } }, { trace: rootOf({ span: 1 }) }];
  const metadata = { metadata: toValue("old"), metadataFull: { secrets: { entries: { key: "s" } } } };
  t.strictSame(
    await passEvents('e_keep(e_has("a"))\ne_split("a")', [metric, log({ a: "x,y" }, metadata), trace, log({}), metric]),
    buildEvents([metric, log({ a: "x" }, metadata), log({ a: "y" }, metadata), trace, metric]),
  );
});

await t.test("a root that is no map stays one until it gets a second field", async (t) => {
  t.strictSame(await passEvents('e_set("content", "new")', [log("old")]), buildEvents([log("new")]));
  t.strictSame(await passEvents('e_set("a", "x")', [log([1])]), buildEvents([log({ content: [1], a: "x" })]));
  const mapInValue = { log: { ...rootOf(0), value: toValue({ a: 1, b: 2 }) } };
  t.strictSame(await passEvents('e_set("a", "x")', [mapInValue]), buildEvents([log({ a: "x", b: 2 })]));
});

await t.test("__time__ is the event's timestamp", async (t) => {
  const cases = [
    ['e_set("a", v("__time__"), "b", v("timestamp"))', { timestamp, a: "1700000000", b: "2023-11-14T22:13:20.123Z" }],
    ['e_set("__time__", "1800000000.5")', { a: 1, timestamp: new Date(1_800_000_000_500) }],
    ['e_set("__time__", v("__time__"))', { a: 1, timestamp }],
    ['e_keep_fields("other")', { timestamp }],
    ['e_drop_fields("__time__")', { a: 1 }],
  ];
  for (const [rules, expected] of cases)
    t.strictSame(await passRecords("vector", rules, [{ a: 1, timestamp }]), [expected], rules);

  const namespaced = log({}, { metadataFull: { value: toValue({ vector: { ingest_timestamp: timestamp } }) } });
  t.strictSame(readRequest(await passEvents('e_set("t", v("__time__"))', [namespaced])), [{ t: "1700000000" }]);
});

await t.test("what Vector would panic on or refuse becomes text, or fails its record", async (t) => {
  const keep = { types: "keep" };
  t.match(await passRecords("vector", 'e_set("a", [ct_float("nan")])', [{ a: 1 }], keep), [{ a: ["nan"] }]);
  const [fits, tooDeep] = await passRecords(
    "vector",
    'e_set("a", json_parse(v("a")))',
    [31, 32].map((levels) => ({ a: JSON.stringify(mapsInside(levels)) })),
    keep,
  );
  t.strictSame(fits, { a: mapsInside(31) });
  t.match(tooDeep, { a: String, __error__: /nested deeper/ });

  const arrivals = [
    toValue([NaN]),
    { array: { items: [{}] } },
    { timestamp: { seconds: 9e12 } },
    { timestamp: { nanos: -1 } },
    toValue(mapsInside(32)),
  ];
  for (const value of arrivals) {
    const results = readRequest(
      await passEvents("", [
        {
          log: {
            fields: [
              { key: "bad", value },
              { key: "good", value: toValue(1) },
            ],
          },
        },
      ]),
    );
    t.match(results, [{ bad: String, good: 1, __error__: /Vector/ }]);
  }
  await t.rejects(passEvents("", [{}]), { code: "malformed" });
});

await t.test("withoutSecrets removes them from every kind of event, and nothing else", async (t) => {
  const events = (secrets) => {
    const metadataFull = { sourceType: "datadog_agent", ...secrets, sourceEventId: Buffer.alloc(16, 1) };
    return [
      log({ text: "x".repeat(200) }, { metadataFull }),
      { metric: { name: "up", metadataFull } },
      { trace: { metadataFull } },
    ];
  };
  const request = buildEvents(events({ secrets: { entries: { datadog_api_key: "hunter2" } } }));
  t.strictSame(readEvents(withoutSecrets(request)), readEvents(buildEvents(events({}))));
});
