import t from "tap";
import { pass, passRecords, WIRES } from "../../support/codecs.js";

/** Rules, a log, and what that becomes. */
const CASES = [
  [
    'e_drop_paths("u.pin")',
    { body: { u: { pin: 1, a: 1 } }, attributes: { u: { pin: 2, b: 2 }, "u.pin": 3 } },
    { body: { u: { a: 1 } }, attributes: { u: { b: 2 } } },
  ],
  [
    'e_drop_paths("content.pin")',
    { body: '{"pin": 1, "a": 1}', attributes: { n: 1 } },
    { body: '{"a": 1}', attributes: { n: 1 } },
  ],
  [
    'e_keep_paths("u.a")',
    { body: { u: { b: 1 }, c: 1 }, attributes: { u: { a: 2, b: 2 } } },
    { body: {}, attributes: { u: { a: 2 } } },
  ],
  ["e_compact()", { body: { u: "" }, attributes: { u: 1, v: [] } }, { body: {}, attributes: { u: 1 } }],
  [
    'e_set_path("u.a", "x")',
    { body: { u: { a: "1" } }, attributes: { u: { a: "2" } } },
    { body: { u: { a: "x" } }, attributes: { u: { a: "2" } } },
  ],
  [
    'e_set_path("u.a", "x")\ne_set_path("n.a", "y")',
    { body: { m: 1 }, attributes: { u: {} } },
    { body: { m: 1, n: { a: "y" } }, attributes: { u: { a: "x" } } },
  ],
  ['e_set_path("u.a", "x")', { body: "text" }, { body: "text", attributes: { u: { a: "x" } } }],
  [
    'e_move("status", "http.status")\ne_move("m", "log.m")',
    { body: { m: 1 }, attributes: { status: 200 } },
    { body: { log: { m: 1 } }, attributes: { http: { status: 200 } } },
  ],
  ['e_move("a", "m")', { body: { m: 1 }, attributes: { a: 2 } }, { body: { m: 2 } }],
  ['e_move("a.m", "content")', { attributes: { a: { m: "text" } } }, { body: "text", attributes: { a: {} } }],
  [
    "e_flatten()",
    { body: { http: { status: 200 } }, attributes: { http: { method: "GET" } } },
    { body: { "http.status": 200 }, attributes: { "http.method": "GET" } },
  ],
  [
    'e_unflatten()\ne_set("read", v("log"))',
    { body: { "log.level": "info" }, attributes: { "log.file": "a" } },
    { body: { log: { level: "info" }, read: '{"level": "info"}' }, attributes: { log: { file: "a" } } },
  ],
  [
    'e_set("http.status", "200", "content.type", "json")\ne_unflatten()',
    { body: "text", attributes: { "http.method": "GET" } },
    { body: "text", attributes: { http: { method: "GET", status: "200" }, content: { type: "json" } } },
  ],
];

for (const codec of ["otlp", "otlp-json"]) {
  const { buildLogs, readLogs } = WIRES[codec];
  const requestOf = (log, resource) =>
    buildLogs([{ resource: { attributes: resource }, scopeLogs: [{ logRecords: [log] }] }]);
  const after = async (rules, log, resource = { host: "a" }) =>
    readLogs((await pass(codec, rules, requestOf(log, resource))).messages[0]);

  await t.test(`${codec}: a value stays in the body or among the attributes`, async (t) => {
    for (const [rules, log, expected] of CASES) {
      t.strictSame(await after(rules, log), readLogs(requestOf(expected, { host: "a" })), rules);
    }
  });

  await t.test(`${codec}: only a name that is spelt out reaches protocol data`, async (t) => {
    const outcome = async (rules, body) => {
      const [{ resource, scopeLogs }] = await after(rules, { body }, { "k8s.pod": "p", host: "a" });
      return [resource.attributes, scopeLogs[0].logRecords[0].body];
    };
    const whole = { "k8s.pod": "p", host: "a" };
    t.strictSame(await outcome('e_drop_paths("**")', { a: 1 }), [whole, {}]);
    t.strictSame(await outcome('e_keep_paths("a")', { a: 1 }), [whole, { a: 1 }]);
    t.strictSame(await outcome('e_drop_paths("__tag__:k8s.pod")', {}), [{ host: "a" }, {}]);
    t.strictSame(await outcome('e_set_path("__tag__:k8s.pod", "q")', {}), [{ ...whole, "k8s.pod": "q" }, {}]);
    t.strictSame(await outcome('e_move("__tag__:k8s.pod", "k.pod")', {}), [{ host: "a" }, { k: { pod: "p" } }]);
    t.strictSame(await outcome('e_move("l.0", "__tag__:host")', { l: ["b"] }), [{ ...whole, host: "b" }, { l: [] }]);

    const body = { p: "__tag__:host", "__tag__:k8s": { pod: "evil" }, "__time__.a": 1 };
    for (const rules of [
      'e_drop_paths(v("p"))',
      'e_set_path(v("p"), "x")',
      'e_move("p", v("p"))',
      "e_flatten()",
      "e_unflatten()",
    ]) {
      t.strictSame(await outcome(rules, body), [whole, body], rules);
    }
  });
}

await t.test("Vector's timestamp outlasts a pattern", async (t) => {
  const timestamp = new Date(1_700_000_000_000);
  t.strictSame(await passRecords("vector", 'e_keep_paths("a")', [{ a: 1, b: 2, timestamp }]), [{ a: 1, timestamp }]);
});
