import t from "tap";
import { pass, WIRES } from "../support/codecs.js";
import { blocksOf, readPage } from "../support/manual.js";

const TRACE = "5b8efff798038103d269b633813fc60c";
const SPAN = "eee19b7ec3c1b174";
const TIME = "1700000000123456789";
const copied = (...names) =>
  names.map((name) => `e_set("${name.replace(/\W|^_+|_+$/g, "")}", v("${name}"))`).join("\n");

for (const codec of ["otlp", "otlp-json"]) {
  const { buildLogs, readLogs } = WIRES[codec];
  const id = (hex) => (codec === "otlp" ? Buffer.from(hex, "hex") : hex);
  const full = {
    timeUnixNano: TIME,
    observedTimeUnixNano: "1700000005000000007",
    severityNumber: 17,
    severityText: "ERROR",
    eventName: "cart.failed",
    traceId: id(TRACE),
    spanId: id(SPAN),
    flags: 0x301,
    droppedAttributesCount: 2,
    body: {},
  };
  const scope = { name: "shop", version: "1.2", attributes: { team: "a", n: 5 }, droppedAttributesCount: 1 };
  const requestOf = (logRecords) => [{ scopeLogs: [{ scope, schemaUrl: "u", logRecords }] }];
  const run = async (rules, resourceLogs, options) =>
    (await pass(codec, rules, buildLogs(resourceLogs), options)).messages.flatMap(readLogs);
  const one = async (rules, record, options) =>
    (await run(rules, requestOf([record]), options))[0].scopeLogs[0].logRecords[0];
  const same = (t, found, record, message) =>
    t.strictSame(found, readLogs(buildLogs(requestOf([record])))[0].scopeLogs[0].logRecords[0], message);

  await t.test(`${codec}: every name is read`, async (t) => {
    const texts = {
      __time_ns_part__: "123456789",
      __observed_time__: "1700000005",
      __severity_text__: "ERROR",
      __severity_number__: "17",
      __event_name__: "cart.failed",
      __trace_id__: TRACE,
      __span_id__: SPAN,
      __trace_flags__: "1",
      __scope_name__: "shop",
      __scope_version__: "1.2",
      "__scope__:n": "5",
    };
    const rules = copied(...Object.keys(texts));
    t.strictSame(Object.values((await one(rules, full)).body), Object.values(texts));
    const [{ scopeLogs }] = await run(rules, [{ scopeLogs: [{ logRecords: [{ body: {}, severityNumber: 0 }] }] }]);
    t.strictSame(scopeLogs[0].logRecords[0].body, {}, "what is absent reads as None");
  });

  await t.test(`${codec}: a search sees them`, async (t) => {
    const records = [full, { severityNumber: 9, severityText: "INFO", attributes: { "http.status": 500 }, body: "b" }];
    for (const [query, kept] of [
      ["__severity_number__ >= 17", "ERROR"],
      ["__severity_text__: INFO", "INFO"],
      ["__trace_id__: *", "ERROR"],
      ["__attr__:http.status == 500 and __scope__:team: a", "INFO"],
      [String.raw`not __attr__\\:http.status: *`, "ERROR"],
    ]) {
      const [{ scopeLogs }] = await run(`e_keep(e_search("${query}"))`, requestOf(records));
      t.strictSame(
        scopeLogs[0].logRecords.map(({ severityText }) => severityText),
        [kept],
        query,
      );
    }
  });

  await t.test(`${codec}: written, dropped and renamed`, async (t) => {
    const writes = `e_set("__severity_text__", "ERROR", "__severity_number__", 17, "__event_name__", "cart.failed",
      "__trace_id__", "${TRACE.toUpperCase()}", "__span_id__", "${SPAN}", "__trace_flags__", "01",
      "__observed_time__", "1700000005.000000007", "__time_ns_part__", 123456789, "__time__", 1700000000)`;
    const kept = { droppedAttributesCount: 2, flags: 0x300, body: {} };
    same(t, await one(writes, kept), full, "on a record without them");
    same(
      t,
      await one(writes, { ...full, severityText: "x", traceId: id("0f".repeat(16)), flags: 0x3fe }),
      full,
      "over others",
    );
    t.equal((await one(`${writes}\ne_set("id", v("__trace_id__"))`, kept)).body.id, TRACE, "an id reads in lower case");

    const drops = `e_drop_fields("__severity_text__", "__severity_number__", "__event_name__", "__trace_id__",
      "__span_id__", "__trace_flags__", "__observed_time__", "__time_ns_part__")`;
    same(t, await one(drops, full), { ...kept, timeUnixNano: "1700000000000000000" }, "dropped");
    same(
      t,
      await one('e_set("__observed_time__", v("__observed_time__"))', full),
      full,
      "its own second changes nothing",
    );

    const renames = 'e_rename("__severity_text__", "level", "span", "__span_id__")';
    same(t, await one(renames, { severityText: "WARN", body: { span: SPAN } }), {
      spanId: id(SPAN),
      body: { level: "WARN" },
    });
    same(t, await one('e_drop_fields("__.*")\ne_keep_fields("a")', full), full, "a pattern passes them by");
  });

  await t.test(`${codec}: what it cannot carry fails the record`, async (t) => {
    for (const [name, value, message] of [
      ["__trace_id__", SPAN, "32 hex digits"],
      ["__span_id__", "not hex not hex!", "16 hex digits"],
      ["__severity_number__", "ERROR", "a whole number from 0 to 24"],
      ["__severity_number__", "25", "a whole number from 0 to 24"],
      ["__trace_flags__", "256", "a whole number from 0 to 255"],
      ["__time_ns_part__", "1000000000", "a whole number from 0 to 999999999"],
      ["__observed_time__", "-1", "Unix seconds"],
    ]) {
      const failed = await one(`e_set("${name}", v("x"))`, { ...full, body: { x: value } });
      t.match(failed.body.__error__, `${name} must be ${message}`);
      same(t, { ...failed, body: {} }, full);
    }
    t.match((await one('e_set("__time_ns_part__", 5)', { body: {} })).body.__error__, "has no __time__");
  });

  await t.test(`${codec}: a name from the data writes none`, async (t) => {
    const line = JSON.stringify({
      __severity_text__: "x",
      __scope_name__: "x",
      __time_ns_part__: 1,
      __trace_id__: "x",
    });
    const body = { line, attribute: "__attr__:k", scoped: "__scope__:k", k___span_id__: "x" };
    const rules =
      'e_json("line", mode="overwrite")\ne_set(v("attribute"), 1, v("scoped"), 1)\ne_rename("k_(.*)", r"\\1")';
    const request = requestOf([{ ...full, body }]);
    t.match(await run(rules, request), readLogs(buildLogs(request)));
    same(t, await one(rules, { ...full, body }), { ...full, body });
  });

  await t.test(`${codec}: records are regrouped by their scope`, async (t) => {
    const records = ["a", "b", "a", "", "b"].map((name, n) => ({ body: { name, n } }));
    const rules = `e_if(v("name"), e_set("__scope_name__", v("name")))
e_if(v("n") == "4", e_compose(e_set("__scope__:team", "z"), e_drop_fields("__scope__:n", "__scope_version__")))
e_if(v("n") == "1", e_set("__tag__:zone", "eu"))`;
    const group = (scope, ...kept) => ({ scope, schemaUrl: "u", logRecords: kept.map((n) => records[n]) });
    const changed = { name: "b", attributes: { team: "z" }, droppedAttributesCount: 1 };
    t.strictSame(await run(rules, requestOf(records)), [
      { scopeLogs: [group({ ...scope, name: "a" }, 0, 2), group(scope, 3), group(changed, 4)] },
      { resource: { attributes: { zone: "eu" } }, scopeLogs: [group({ ...scope, name: "b" }, 1)] },
    ]);
    const bare = [{ scopeLogs: [{ logRecords: [{ body: "x" }] }, { scope, logRecords: [{ body: "y" }] }] }];
    t.match(await run('e_set("__scope_name__", "new", "__scope__:k", 1)', bare), [
      { scopeLogs: [{ scope: { name: "new", attributes: { k: "1" } } }, { scope: { version: "1.2", name: "new" } }] },
    ]);
    const copies = await run('e_coutput("a")\ne_set("__scope_name__", "late")', requestOf([{ body: {} }]));
    t.strictSame(
      copies[0].scopeLogs.map(({ scope }) => scope.name),
      ["shop", "late"],
      "a copy keeps what it had",
    );
  });

  await t.test(`${codec}: a body and the attributes`, async (t) => {
    const both = { body: { k: "body", u: { pin: 1 } }, attributes: { k: "attribute", u: { pin: 2, id: 3 }, n: 7 } };
    const { body, attributes } = both;
    const { n, ...withoutN } = attributes;
    for (const [rules, before, after] of [
      [
        'e_set("a", v("k"), "b", v("__attr__:k"), "c", v("__attr__:u.pin"))',
        both,
        { ...both, body: { ...body, a: "body", b: "attribute", c: "2" } },
      ],
      ['e_set("__attr__:k", "x")', both, { body, attributes: { ...attributes, k: "x" } }],
      ['e_set("__attr__:k", "x", mode="add")', both, both],
      ['e_set("k", "x")', both, { body: { ...body, k: "x" }, attributes }],
      ['e_set("u.pin", "x")', both, { body: { ...body, u: { pin: "x" } }, attributes }],
      ['e_set("u.id", "x")', both, { body, attributes: { ...attributes, u: { pin: 2, id: "x" } } }],
      ['e_set("k", "x")', { body: { k: 1 }, attributes: { k: "1" } }, { body: { k: "x" }, attributes: { k: "x" } }],
      ['e_drop_fields("k", "u.pin")', both, { body: { u: {} }, attributes: { u: { id: 3 }, n } }],
      ['e_drop_fields("k|u")', both, { body: {}, attributes: { n } }],
      ['e_drop_fields("__attr__:k", "__attr__:u.pin")', both, { body, attributes: { u: { id: 3 }, n } }],
      [
        'e_pack_fields("p", include="k")',
        both,
        { body: { u: body.u, p: '{"k": "body", "__attr__:k": "attribute"}' }, attributes: { u: attributes.u, n } },
      ],
      ['e_rename("n", "k")', both, { body: { ...body, k: 7 }, attributes: withoutN }],
      ['e_rename("a", "__attr__:b")', { body: { a: [1], b: 2 } }, { body: { b: 2 }, attributes: { b: [1] } }],
      [
        'e_set("__attr__:a", 2)\ne_set("c", v("a"))',
        { body: { a: 1 } },
        { body: { a: 1, c: "1" }, attributes: { a: "2" } },
      ],
      ['e_set("__attr__:content", "x")', { body: "line" }, { body: "line", attributes: { content: "x" } }],
      ['e_set("__attr__:content", "x")', {}, { attributes: { content: "x" } }],
      ['e_drop_fields("content")\ne_set("__attr__:content", "x")', { body: "line" }, { attributes: { content: "x" } }],
      ['e_drop_fields("__attr__:content")', { body: "line", attributes: { content: 1 } }, { body: "line" }],
      [
        'e_set("a", 1)\ne_set("b", v("__attr__:a"), "c", v("__attr__:content"))',
        { body: "x" },
        { body: "x", attributes: { a: "1", b: "1" } },
      ],
    ]) {
      same(t, await one(rules, before), after, rules);
    }
    same(t, await one('e_set("__attr__:n", 5)', { body: {} }, { types: "keep" }), { body: {}, attributes: { n: 5 } });
  });
}

await t.test("OTLP/JSON in its other spellings", async (t) => {
  const record = `{ "severity_number" : "SEVERITY_NUMBER_WARN2" , "trace_id":"${TRACE.toUpperCase()}", "spanId": null,
    "severity_text": "a\\u00e9", "future": [1] }`;
  const request = `{"resource_logs":[{"scope_logs":[{ "scope" : { "name" : "s" }, "log_records":[${record}]}]}]}`;
  const rules = `${copied("__severity_number__", "__trace_id__", "__span_id__", "__severity_text__", "__scope_name__")}
e_set("__severity_text__", "b", "__span_id__", "${SPAN}", "__scope_version__", 2)`;
  const [{ scopeLogs }] = WIRES["otlp-json"].readLogs(
    (await pass("otlp-json", rules, Buffer.from(request))).messages[0],
  );
  t.strictSame(scopeLogs[0].scope, { name: "s", version: "2" });
  t.strictSame(scopeLogs[0].logRecords, [
    {
      attributes: { severity_number: "14", trace_id: TRACE, severity_text: "aé", scope_name: "s" },
      severity_number: "SEVERITY_NUMBER_WARN2",
      trace_id: TRACE.toUpperCase(),
      future: [1],
      severityText: "b",
      spanId: SPAN,
    },
  ]);
});

await t.test("the rules of the manual's page do what it says", async (t) => {
  const { buildLogs, readLogs } = WIRES["otlp-json"];
  const examples = blocksOf(readPage("protocol-data")).filter(({ language }) => language === "python");
  const results = async (rules, logRecords) => {
    const resource = { attributes: { "service.name": "shop" } };
    const request = buildLogs([{ resource, scopeLogs: [{ scope: { name: "cart" }, logRecords }] }]);
    return (await pass("otlp-json", rules, request)).messages.flatMap(readLogs)[0].scopeLogs[0].logRecords;
  };
  t.equal(examples.length, 2);
  const body = `failed trace=${TRACE}`;
  const levels = [9, 13].map((severityNumber) => ({ severityNumber, body }));
  t.strictSame(await results(examples[0].body, levels), [
    { severityNumber: 13, body, traceId: TRACE, attributes: { service: "shop", logger: "cart" } },
  ]);
  const timeAfter = async (rules) =>
    (await results(rules, [{ timeUnixNano: TIME, body: { seconds: 1700000009, nanos: 5 } }]))[0].timeUnixNano;
  t.equal(await timeAfter(examples[1].body), "1700000009000000005");
  t.equal(await timeAfter('e_set("__time__", 1700000000.0)'), "1700000000000000000");
  t.equal(await timeAfter('e_set("__time__", ct_int(1700000000.0))'), TIME);
});
