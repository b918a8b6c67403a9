import t from "tap";
import { pass, WIRES } from "../../support/codecs.js";
import { transform } from "../../support/rules.js";

/** Rules, a record, and what that becomes; it stays as it is where nothing follows. */
const CASES = {
  e_drop_paths: [
    [
      'e_drop_paths("k.annotations.checksum/*")',
      { k: { annotations: { "checksum/a": "1", keep: 7 } } },
      { k: { annotations: { keep: 7 } } },
    ],
    ['e_drop_paths("items.*.token")', { items: [{ id: 1, token: "s" }] }, { items: [{ id: 1 }] }],
    ['e_split("r")\ne_drop_paths("r.token")', { r: [{ id: 1, token: "s" }] }, { r: '{"id": 1}' }],
    ['e_drop_paths("a.0", "a.2")', { a: ["x", "y", "z", "w"] }, { a: ["y", "w"] }],
    ['e_drop_paths("a.1*")', { a: Array.from({ length: 12 }, (_, n) => n) }, { a: [0, 2, 3, 4, 5, 6, 7, 8, 9] }],
    ['e_drop_paths("u.pin")', { "u.pin": 1, u: { pin: 2, id: 3 } }, { u: { id: 3 } }],
    ['e_drop_paths("**.pin")', { pin: 1, "a.pin": 2, spin: 3, b: [[{ pin: 4 }]] }, { spin: 3, b: [[{}]] }],
    ['e_drop_paths("*.pin")', { pin: 1, a: { pin: 2, b: { pin: 3 } } }, { pin: 1, a: { b: { pin: 3 } } }],
    ['e_drop_paths("l.app*")', { l: { "app.kubernetes.io/name": "w", tier: "t" } }, { l: { tier: "t" } }],
    ['e_drop_paths("a.**")', { a: 1, "a.b": 2, ab: 3 }, { ab: 3 }],
    ['e_drop_paths("a.**.z")', { a: { z: 1, b: { c: { z: 2 } } }, z: 3 }, { a: { b: { c: {} } }, z: 3 }],
    [String.raw`e_drop_paths(r"a.\*")`, { a: { "*": 1, b: 2 } }, { a: { b: 2 } }],
    ['e_drop_paths("用户.密*")', { 用户: { 密码: "x", 名: "张" } }, { 用户: { 名: "张" } }],
    ['e_drop_paths(v("which"))', { which: "a.*", a: [1] }, { which: "a.*", a: [] }],
    ['e_drop_paths("a.b")', { a: 5, b: "a.b" }],
  ],
  "JSON inside text": [
    [
      'e_drop_paths("m.pin")',
      { m: ' {\n  "n": 1.50,\n  "pin": 7,\n  "s": "\\u00e9\\/"\n}\n' },
      { m: ' {\n  "n": 1.50,\n  "s": "\\u00e9\\/"\n}\n' },
    ],
    ['e_drop_paths("m.pin")', { m: '{"p\\u0069n":1,"pin":2,"a":1e2}' }, { m: '{"a":1e2}' }],
    ['e_drop_paths("m.u.pin")', { m: '{"u":{"pin":1},"u":{}}' }, { m: '{"u":{}}' }],
    ['e_drop_paths("m.*")', { m: "[ 1, 2 ]" }, { m: "[]" }],
    [
      'e_drop_paths("**.pin")',
      { m: String.raw`{"in": "{\"pin\": 1, \"\u003c\": 2}"}` },
      { m: String.raw`{"in": "{\"\u003c\": 2}"}` },
    ],
    ['e_drop_paths("m.pin")', { m: `{"pin":1,"a":"${"x".repeat(5000)}"}` }, { m: `{"a":"${"x".repeat(5000)}"}` }],
    ['e_drop_paths("**.pin")', { cut: '{"pin": 1', more: '{"pin": 1} ok', level: "[INFO] x", n: "7" }],
    ['e_set_path("m.u.id", 7)', { m: '{"a": 1.0}' }, { m: '{"a": 1.0, "u": {"id": "7"}}' }],
    ['e_move("n", "m.1")', { m: "[1.0]", n: { a: true } }, { m: '[1.0,{"a":true}]' }],
    ['e_move("m.a", "a")', { m: '{"a": [\n  1,\r\n  2\n], "b": 1}' }, { m: '{"b": 1}', a: [1, 2] }],
    ['e_json("m", depth=1)\ne_drop_paths("m", "a.pin")', { m: '{"a":{"pin":1,"b":2}}' }, { a: '{"b": 2}' }],
  ],
  e_keep_paths: [
    [
      'e_keep_paths("log", "k.labels.app")',
      { log: "x", n: 1, k: { pod: "p", labels: { app: "w", tier: "t" } } },
      { log: "x", k: { labels: { app: "w" } } },
    ],
    ['e_keep_paths("a.*.id")', { a: [{ id: 1, x: 2 }, { x: 3 }, 4], b: {} }, { a: [{ id: 1 }] }],
    ['e_keep_paths("n", "**.id")', { n: {}, m: '{"id": 1, "x": 2}', o: '{"x": 2}' }, { n: {}, m: '{"id": 1}' }],
  ],
  e_set_path: [
    ['e_set_path("source.ip", v("ip"))', { ip: "192.0.2.1" }, { ip: "192.0.2.1", source: { ip: "192.0.2.1" } }],
    ['e_set_path("a.b.c", "x")', { a: { n: 1 } }, { a: { n: 1, b: { c: "x" } } }],
    ['e_set_path("a.b", "x")', { a: "text" }, { a: "text", "a.b": "x" }],
    ['e_set_path("a.b.c", "x")', { a: { b: [5] } }, { a: { b: [5], "b.c": "x" } }],
    ['e_set_path("a.b", "x")', { a: null }, { a: { b: "x" } }],
    ['e_set_path("a.0.b", "x")\ne_set_path("a.1", "y")', { a: [{}] }, { a: [{ b: "x" }, "y"] }],
    ['e_set_path("a.7", "x")', { a: [] }, { a: [], "a.7": "x" }],
    ['e_set_path("k.a.b.c", "x")', { k: { "a.b": { n: 1 } } }, { k: { "a.b": { n: 1, c: "x" } } }],
    ['e_set_path(["l", "a.io/b"], "x")', { n: 1 }, { n: 1, l: { "a.io/b": "x" } }],
    ['e_set_path("u.c", "*")', { "u.c": "1", u: { c: "1" } }, { "u.c": "*", u: { c: "*" } }],
    ['e_set_path("u.c", "*")', { "u.c": "1", u: { c: "2" } }, { "u.c": "*", u: { c: "2" } }],
    ['e_set_path("a.b", "x", mode="fill")', { a: { b: "" } }, { a: { b: "x" } }],
    ['e_set_path("a.b", "x", mode="fill")', { a: { b: 0 } }],
    ['e_set_path("a.b", "", mode="overwrite-auto")', { n: 1 }],
    ['e_set_path("a.b", v("missing"))', { n: 1 }],
    ['e_set_path("a.b", "x")\ne_set("a.b", "y", "c", v("a.b"))', { n: 1 }, { n: 1, a: { b: "y" }, c: "x" }],
    ['e_set_path(v("p"), "x")', { p: "__output__" }],
    ['e_set_path(v("p"), "x")', { p: "__output__.a" }, { p: "__output__.a", "__output__.a": "x" }],
  ],
  e_move: [
    ['e_move("status", "http.response.status")', { status: 200 }, { http: { response: { status: 200 } } }],
    ['e_move("a", "a.b")', { a: [1] }, { a: { b: [1] } }],
    ['e_move("a.b", "a")', { a: { b: 0.5 } }, { a: 0.5 }],
    ['e_move("a.0", "x")\ne_move("a.0", "y")', { a: [true, null, 3] }, { a: [3], x: true, y: null }],
    ['e_move("n", "a.b")', { a: 1, n: 2 }, { a: 1, "a.b": 2 }],
    ['e_move("missing", "a.b")', { n: 1 }],
    ['e_move("n", v("p"))', { n: 1, p: "__error__" }],
    [
      'e_set("n.c", "1")\ne_move("n", "a.b")\ne_rename("a", "z")\ne_set("z.b.c", "2")',
      { n: { c: 0 }, "a.b": 0, a: { b: 0 } },
      { "a.b": { c: "1" }, z: { b: { c: "2" } } },
    ],
  ],
  e_flatten: [
    ["e_flatten()", { a: { b: 1, c: { d: [1, 2] } }, e: true }, { "a.b": 1, "a.c.d": [1, 2], e: true }],
    ["e_flatten()", { a: {}, b: { c: {}, d: null }, t: '{"x":1}' }, { a: {}, "b.c": {}, "b.d": null, t: '{"x":1}' }],
    ["e_flatten()", { "a.b": 1, a: { b: 2, c: 3 } }, { "a.b": 1, a: { b: 2 }, "a.c": 3 }],
    ["e_flatten()", { a: { "b.c": 1, b: { c: 2 } } }, { a: { b: { c: 2 } }, "a.b.c": 1 }],
    ["e_flatten()", { a: { b: 1 }, "a.b": { c: 2 } }, { "a.b": 1, "a.b.c": 2 }],
    ['e_flatten("k.l", "_")', { k: { l: { a: 1 }, m: { b: 2 } } }, { k: { m: { b: 2 } }, k_l_a: 1 }],
    ['e_flatten("t")', { t: '{"a": {"b": 1}, "c": "[]"}', o: { p: 1 } }, { "t.a.b": 1, "t.c": "[]", o: { p: 1 } }],
    ['e_flatten(sep="_")', { _: { output__: "x", a: 1 } }, { _: { output__: "x" }, __a: 1 }],
  ],
  e_unflatten: [
    ["e_unflatten()", { "a.b": 1, "a.c": "x", d: 2 }, { a: { b: 1, c: "x" }, d: 2 }],
    ["e_unflatten()", { "a.b": 1, a: { c: 2 } }, { a: { c: 2, b: 1 } }],
    ["e_unflatten()", { "a.b.c": 1, "a.b": 2 }, { a: { b: 2, "b.c": 1 } }],
    ["e_unflatten()", { "a.b": 1, a: null, "c.d": 1, c: { d: 2 }, ".e": 1, "f..g": 1, "h.": 1 }],
    ['e_unflatten("__")', { a__b: 1, "c.d": 2 }, { a: { b: 1 }, "c.d": 2 }],
    ["e_unflatten()", { "__output__.a": 1, "__error__.a": 1, "__tag__:k8s.pod": "p" }],
    ["e_unflatten()", { "__proto__.a": 1 }, { ["__proto__"]: { a: 1 } }],
    ["e_flatten()\ne_unflatten()", { a: { b: { c: [{ d: 1 }], e: {} }, f: null }, g: 0.5 }],
  ],
  e_compact: [
    ["e_compact()", { a: null, b: "", c: { d: [] }, e: 0, f: false }, { e: 0, f: false }],
    ["e_compact()", { a: [null, [{ b: "" }], 1, " "], t: '{"a":null}' }, { a: [1, " "], t: '{"a":null}' }],
    ["e_compact(in_text=True)", { t: '{"a": null, "b": 0}', u: "[[]]" }, { t: '{"b": 0}' }],
  ],
};

for (const [subject, cases] of Object.entries(CASES)) {
  await t.test(subject, async (t) => {
    for (const [rules, record, expected = record] of cases) {
      const found = { library: await transform(rules, record) };
      const wanted = { library: [expected] };
      for (const [codec, { buildRequest }] of Object.entries(WIRES)) {
        found[codec] = Buffer.concat((await pass(codec, rules, buildRequest([record]))).messages).toString("latin1");
        wanted[codec] = buildRequest([expected]).toString("latin1");
      }
      t.strictSame(found, wanted, `${rules} on ${JSON.stringify(record).slice(0, 80)}`);
    }
  });
}
