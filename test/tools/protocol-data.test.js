import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { transform } from "#dist/formats/transform.js";
import { Comparison } from "#dist/recordings/comparison.js";
import { parseRecords } from "#dist/recordings/diff.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { Explainer } from "#dist/tools/explain/explainer.js";
import { narrate } from "#dist/tools/explain/narration.js";
import { mapShown } from "#dist/tools/query/input.js";
import { parseQuery } from "#dist/tools/query/query.js";
import { Coverage } from "#dist/tools/testing/coverage.js";
import { runSuite } from "#dist/tools/testing/run.js";
import { WIRES } from "../support/codecs.js";
import { folderWith } from "../support/folder.js";
import { START, writeRecording } from "../support/recordings.js";

const TRACE = "5b8efff798038103d269b633813fc60c";
const logRecords = [
  {
    timeUnixNano: "5000000006",
    severityText: "ERROR",
    severityNumber: 17,
    body: { k: "body" },
    attributes: { k: 1, n: 2 },
  },
  { timeUnixNano: "5000000000", severityText: "INFO", body: { n: 2 } },
];
const REQUEST = WIRES.otlp.buildLogs([{ scopeLogs: [{ scope: { name: "shop", attributes: { a: 1 } }, logRecords }] }]);

async function replay(rules, options, codec = "otlp", request = REQUEST) {
  const engine = new Engine(rules, options);
  t.teardown(() => engine.close());
  return transform(engine, await codecNamed(codec), request, { shows: true });
}

await t.test("a replay shows it as fields", async (t) => {
  const scope = { __time__: "5", __scope_name__: "shop", "__scope__:a": "1" };
  t.strictSame(
    (await replay("")).records.map(({ line }) => JSON.parse(line)),
    [
      {
        ...scope,
        __time_ns_part__: "6",
        __severity_text__: "ERROR",
        __severity_number__: "17",
        "__attr__:k": 1,
        n: 2,
        k: "body",
      },
      { ...scope, __severity_text__: "INFO", n: 2 },
    ],
  );
  const entries = WIRES.forward.pack(["app", [[[5, { otlp: { n: 1 } }], {}]]]);
  const { records } = await replay('e_set("__meta__:otlp.m", 2)', {}, "forward", entries);
  t.strictSame(JSON.parse(records[0].line), { __time__: "5", __topic__: "app", "__meta__:otlp": { n: 1, m: "2" } });
  t.strictSame(mapShown(records, parseQuery("__meta__:otlp.n = 1").matches), [true]);
});

await t.test("a query finds it", async (t) => {
  const { records } = await replay("");
  for (const query of [
    "__severity_number__ > 13",
    "__attr__:k = 1 and k: body",
    "__attr__:n = 2",
    "__time_ns_part__ = 6",
  ]) {
    t.strictSame(mapShown(records, parseQuery(query).matches), [true, false], query);
  }
});

await t.test("a diff and an explanation tell of a change", async (t) => {
  const rules = `e_keep(e_has("k"))\ne_set("__trace_id__", "${TRACE}", "__attr__:k", "x")\ne_output("a", project="p")`;
  const observer = new Explainer();
  const after = await replay(rules, { observer });
  const changes = [`+ __trace_id__: "${TRACE}"`, "- __attr__:k: 1", '+ __attr__:k: "x"'];
  const told = [...narrate(observer.take()[0])].map(({ text }) => text);
  const compared = new Comparison().add(String, await replay(""), after).map((line) => line.trim());
  const lacking = (lines, ...more) => [...changes, ...more].filter((line) => !lines.includes(line));
  t.strictSame(lacking(told, 'sent to the route "a", project "p"'), []);
  t.strictSame(lacking(compared, '+ __output_project__: "p"'), []);
});

await t.test("a test of rules compares what they changed, and what it names", async (t) => {
  const recording = await writeRecording(t, [
    { protocol: "otlp-grpc", codec: "otlp", arrivedAt: START, request: REQUEST },
  ]);
  const fields = { __time__: "5", n: 2, k: "body", __trace_id__: TRACE, __output__: "a", __output_logstore__: "l" };
  const expectations = [
    fields,
    { ...fields, __severity_text__: "ERROR" },
    { ...fields, __severity_text__: "INFO" },
    { ...fields, __trace_id__: undefined },
  ];
  const suite = {
    rules: `e_keep(v("__severity_text__") == "ERROR")\ne_set("__trace_id__", "${TRACE}")\ne_output("a", logstore="l")`,
    tests: [
      ...expectations.map((record) => ({ name: "a test", recording, expect: [record] })),
      { name: "new", recording, expect_file: "new.ndjson" },
    ],
  };
  const folder = folderWith(t, { "rules.test.yaml": JSON.stringify(suite) });
  const run = (update) =>
    runSuite(join(folder, "rules.test.yaml"), { update, coverage: new Coverage(), onWarning: t.fail });
  t.strictSame(
    (await run(false)).map(({ status }) => status),
    ["passed", "passed", "failed", "failed", "failed"],
  );
  await run(true);
  t.strictSame(Object.fromEntries(parseRecords(readFileSync(join(folder, "new.ndjson")))[0]), fields);
});
