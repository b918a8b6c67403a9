// Ways in which a value was lost, or outlived its removal, on every codec. The results are model-labelled.
import t from "tap";
import { pass, passRecords, WIRES } from "../support/codecs.js";
import { process } from "../support/rules.js";

const raw = String.raw;

/** Rules, a record, and what it becomes. */
const CASES = [
  [
    'e_json("k", fmt="full")\ne_drop_fields("k")',
    { k: { pod: "p", labels: { app: "w" } }, log: "x" },
    { log: "x", "k.pod": "p", "k.labels.app": "w" },
  ],
  [
    'e_json("k", fmt="parent")\ne_drop_fields("k")',
    { k: { pod: "p", labels: { app: "w" } } },
    { "k.pod": "p", "labels.app": "w" },
  ],
  [
    'e_json("k", fmt="root")\ne_drop_fields("k")',
    { k: { pod: "p", labels: { app: "w" } } },
    { "k.pod": "p", "k.app": "w" },
  ],
  ['e_json("k", prefix="k.")\ne_drop_fields("k")', { k: { pod: "p" } }, { "k.pod": "p" }],
  ['e_json("k", fmt="full", mode="overwrite")\ne_drop_fields("k")', { k: { n: 1 } }, { "k.n": "1" }],
  ['e_json("a.k", fmt="full")\ne_drop_fields("a")', { a: { k: { pod: "p" } } }, { "a.k.pod": "p" }],

  [raw`e_split("m", sep="\n")`, { m: "a\nb\nc" }, { m: "a" }, { m: "b" }, { m: "c" }],
  ['e_split("m")', { m: "a,b\nc,d" }, { m: "a" }, { m: "b\nc" }, { m: "d" }],
  ['e_split("m")', { m: '\na,"b\r\nc"\rd' }, { m: "\na" }, { m: "b\r\nc\rd" }],
  ['e_split("m", jmes="t")', { m: { t: "a\nb,c" } }, { m: "a\nb" }, { m: "c" }],
  ['e_csv("m", "a,b")\ne_drop_fields("m")', { m: "1\n2,3\n\tat x" }, { a: "1\n2", b: "3\n\tat x" }],
  ['e_psv("m", "a,b")\ne_drop_fields("m")', { m: "1\r2|3" }, { a: "1\r2", b: "3" }],
  ['e_tsv("m", "a,b")\ne_drop_fields("m")', { m: "1\r\n2\t3" }, { a: "1\r\n2", b: "3" }],
  ['e_set("m", str_zip(v("m"), "x,y"))', { m: "a\nb,c" }, { m: '"a\nb#x",c#y' }],
  ['e_set("m", str_split(v("m"), ","))', { m: "a\nb,c" }, { m: raw`["a\nb", "c"]` }],
  ['e_kv("m")\ne_drop_fields("m")', { m: 'a=1\nb="x\ny" c=3' }, { a: "1", b: "x\ny", c: "3" }],
  ['e_kv_delimit("m", pair_sep="&")\ne_drop_fields("m")', { m: "a=1\n2&b=3" }, { a: "1\n2", b: "3" }],

  [raw`e_rename(r"k8s_(.*)", r"\1")`, { k8s_pod: "p", k8s_ns: 7 }, { pod: "p", ns: 7 }],
  [raw`e_rename(r"(?P<a>\w)_(\w)", r"\2_\g<a>")`, { a_b: 1, b_a: [2] }, { b_a: 1, a_b: [2] }],
  [raw`e_rename(r"k_.*", r"x_\g<0>")`, { k_a: 1, k_b: 2 }, { x_k_a: 1, x_k_b: 2 }],
  [raw`e_rename(r"k_(.*)", r"\1")`, { k___output__: "a", k_b: 2 }, { k___output__: "a", b: 2 }],
  ['e_rename("level|lvl", "level")', { lvl: "old", level: "new" }, { level: "new" }],

  [
    'e_set("user.card", "***")',
    { "user.card": "1", user: { card: "1" } },
    { "user.card": "***", user: { card: "***" } },
  ],
  ['e_set("user.card", "***")', { "user.card": "1", user: { card: "2" } }, { "user.card": "***", user: { card: "2" } }],
  [
    'e_drop_fields("a.b.c")',
    { "a.b.c": 1, "a.b": { c: 2 }, a: { "b.c": 3, b: { c: 4 } } },
    { "a.b": {}, a: { b: {} } },
  ],
  ['e_rename("user.card", "card")', { "user.card": "1", user: { card: "1" } }, { user: {}, card: "1" }],
];

const runners = Object.keys(WIRES).map((codec) => [
  codec,
  (rules, record, options) => passRecords(codec, rules, [record], options),
]);
const inLibrary = async (rules, record) =>
  (await process(rules, [record])).map((result) => result.error ?? result.record);

for (const [name, run] of [...runners, ["the library", inLibrary]]) {
  await t.test(name, async (t) => {
    for (const [rules, record, ...results] of CASES) t.strictSame(await run(rules, record), results, rules);
  });
}

for (const [codec, { buildRequest, readRequest }] of Object.entries(WIRES)) {
  await t.test(`${codec}: a key that an object repeats`, async (t) => {
    // An object of JavaScript cannot repeat a key, so `dup1` becomes `dup2` in the encoded request.
    const repeated = (record) =>
      Buffer.from(buildRequest([record]).toString("latin1").replaceAll("dup1", "dup2"), "latin1");
    for (const [rules, record, result] of [
      ['e_drop_fields("dup2")', { dup1: "secret", dup2: "secret", a: 1 }, { a: 1 }],
      ['e_set("dup2", "*")', { dup1: "secret", dup2: "x" }, { dup2: "*" }],
      ['e_drop_fields("dup2.pin")', { dup1: { pin: "secret" }, dup2: {} }, { dup2: {} }],
      ['e_drop_fields("a.dup2.pin")', { a: { dup1: { pin: "secret" }, dup2: { id: 1 } } }, { a: { dup2: { id: 1 } } }],
      ['e_set("a.dup2", "*")', { a: { dup1: "secret", dup2: 1 } }, { a: { dup2: "*" } }],
      ['e_set("dup2.pin", "*")', { dup1: { pin: "secret" }, dup2: { pin: 1 } }, { dup2: { pin: "*" } }],
      ['e_set("dup2.pin", "*")', { dup1: { pin: "secret" }, dup2: {} }, { dup2: {}, "dup2.pin": "*" }],
      ['e_rename("dup2", "b")', { dup1: "secret", dup2: 1 }, { b: 1 }],
      ['e_rename("dup.", "b")', { dup1: "secret", dup2: 1 }, { b: 1 }],
      ['e_keep_fields("dup2.id")', { dup1: { id: "secret" }, dup2: { id: 1, pin: "secret" } }, { dup2: { id: 1 } }],
      ['e_pack_fields("all")', { dup1: "secret", dup2: 1 }, { all: '{"dup2": 1}' }],
    ]) {
      const [message] = (await pass(codec, rules, repeated(record))).messages;
      t.strictSame([readRequest(message), message.includes("secret")], [[result], false], rules);
    }
  });

  await t.test(`${codec}: NaN and infinity with types: keep`, async (t) => {
    const rules = 'e_set("a", ct_float(v("a")), "b", [ct_float(v("b"))])\ne_json("c")\ne_drop_fields("c")';
    const [found] = await passRecords(codec, rules, [{ a: "nan", b: "-inf", c: '{"d": Infinity, "e": 1e999}' }], {
      types: "keep",
    });
    const carried = { a: codec === "vector" ? "nan" : NaN, b: [-Infinity], d: Infinity, e: Infinity };
    t.strictSame(found, codec === "ndjson" ? { a: "nan", b: ["-inf"], d: "inf", e: "inf" } : carried);
  });

  await t.test(`${codec}: a record that came larger than the next hop takes`, async (t) => {
    const record = { text: "x".repeat(3000), pin: "secret".repeat(100) };
    const run = (rules) => passRecords(codec, rules, [record], { maxBytes: 2000 });
    t.strictSame(await run('e_drop_fields("text", "pin")'), [{}], "leaves as its result where that fits");
    // Redpanda Connect has no next hop to try, and refuses the whole reply.
    if (codec === "redpanda")
      t.match((await pass(codec, 'e_drop_fields("pin")', buildRequest([record]), { maxBytes: 2000 })).errors, [
        { message: /a reply can hold/ },
      ]);
    else t.strictSame(await run('e_drop_fields("pin")'), [{ text: record.text }], "and where that does not");
  });
}

await t.test("a payload of JSON stays JSON, whatever numbers rules write", async (t) => {
  const { buildMessages, readReply } = WIRES.redpanda;
  const request = buildMessages([{ bytes: '{"a": "inf"}' }]);
  const { messages } = await pass("redpanda", 'e_set("a", {"b": ct_float(v("a"))})', request, { types: "keep" });
  t.strictSame(JSON.parse(readReply(messages[0]).messages[0].bytes), { a: { b: "inf" } });
});
