import t from "tap";
import { checkMisfits, checkParts } from "../../support/log-formats.js";

const raw = String.raw;

await t.test("logfmt", async (t) => {
  await checkParts(t, "logfmt", [
    [
      raw`ts=2024-03-09T17:05:42Z path=/api msg="a \"b\"" email=ana@example.com`,
      { ts: "2024-03-09T17:05:42Z", path: "/api", msg: 'a "b"', email: "ana@example.com" },
    ],
    ['err= user=ana note="" last=', { err: "", user: "ana", note: "", last: "" }],
    ["  a=1   b=-\r\n", { a: "1", b: "-" }],
    ["url=/a?b=1&c== ip=[::1]:80", { url: "/a?b=1&c==", ip: "[::1]:80" }],
    ["to=a n=1 to=b to= to", { to: '["a", "b", "", "true"]', n: "1" }],
    ["on @t=1 http/2xx=7 名=值 a.b=2", { on: "true", "@t": "1", "http/2xx": "7", 名: "值", "a.b": "2" }],
    [raw`"a b"=1 'c'='d e' f=it's g='tis`, { "a b": "1", c: "d e", f: "it's", g: "'tis" }],
    [raw`dir="C:\\" bare=C:\new x="\d"`, { dir: "C:\\", bare: raw`C:\new`, x: raw`\d` }],
    [raw`a="\n\t\r\x00\u00e9\ud83d\ude00\U0001F600\xe5\x90\x8d"`, { a: "\n\t\r\0é😀😀名" }],
    [raw`a="\ud83d \u12 \xff \xe5\x90 \xzz \U00110000"`, { a: raw`\ud83d \u12 \xff \xe5\x90 \xzz \U00110000` }],
    ['a="x"y b=5" c="two\nlines"', { a: '"x"y', b: '5"', c: "two\nlines" }],
    ["a=\ud83d b=1 b=2", { a: "\ud83d", b: '["1", "2"]' }],
  ]);
  await checkMisfits(t, "logfmt", ["just some words", 'a=1 msg="cut sho', '{"a": "b=c"}', "x = 5", "=1", " "]);
});

await t.test("logfmt with other separators", async (t) => {
  for (const [separators, line, parts] of [
    ['pair_sep="|"', "op=get|filter=size=9|n=2", { op: "get", filter: "size=9", n: "2" }],
    ['pair_sep="|"', '| a b = c d || e = "f|g" | h |', { "a b": "c d", e: "f|g", h: "true" }],
    ['pair_sep="\\t", kv_sep=":"', "a:\tb: 1:2 \tc:x y", { a: "", b: "1:2", c: "x y" }],
    ['pair_sep=", ", kv_sep="=>"', "a=b=>1,2, c=>3", { "a=b": "1,2", c: "3" }],
    ['pair_sep="；", kv_sep="："', "名：甲，乙；数：2", { 名: "甲，乙", 数: "2" }],
    ['pair_sep="::", kv_sep=":"', "a::b:1::c:2", { a: "true", b: "1", c: "2" }],
    ['pair_sep=";", kv_sep=" "', 'a 1 2; "b c" 3', { a: "1 2", "b c": "3" }],
    ['pair_sep="\\n", kv_sep=":"', "Host: a\r\nAccept: */*\r\n", { Host: "a", Accept: "*/*" }],
  ]) {
    await checkParts(t, "logfmt", [[line, parts]], `, ${separators}`);
  }
});

const DEVICE = { deviceVendor: "Acme", deviceProduct: "Wall", deviceVersion: "1.0", deviceEventClassId: "100" };

await t.test("cef", async (t) => {
  const header = "CEF:0|Acme|Wall|1.0|100|scan|7|";
  const parts = { cefVersion: "0", ...DEVICE, name: "scan", severity: "7" };
  await checkParts(t, "cef", [
    [
      raw`CEF:0|Acme|Wall\|X|1.0|100|port scan|7|src=192.0.2.1 msg=a b\=c act=blocked`,
      { ...parts, deviceProduct: "Wall|X", name: "port scan", src: "192.0.2.1", msg: "a b=c", act: "blocked" },
    ],
    [header, parts],
    [raw`CEF:0|Acme|Wall|1.0|100|C:\\||`, { ...parts, name: "C:\\", severity: "" }],
    [`<134>1 2026-03-14T09:30:00Z fw1 - - - - ${header} a=1 `, { ...parts, a: "1" }],
    [`Mar 14 09:30:00 CEF:gateway ${header.replace(":", ": ")}`, parts],
    [`${header}a= b=x|y  c=`, { ...parts, a: "", b: "x|y ", c: "" }],
    [raw`${header}a=1\n2\r3\\ b=x y\=z c=\d`, { ...parts, a: "1\n2\r3\\", b: "x y=z", c: raw`\d` }],
    [`${header}url=see /a?b=1&c=2 key=aGk= src=::1`, { ...parts, url: "see /a?b=1&c=2", key: "aGk=", src: "::1" }],
    [`${header}a="x y=z" b="p" q c="`, { ...parts, a: "x y=z", b: '"p" q', c: '"' }],
    [`${header}severity=0 ad.x[0]=1 to=a to=b`, { ...parts, "ad.x[0]": "1", to: '["a", "b"]' }],
    [`${header}severity=0 a=\ud83d`, { ...parts, a: "\ud83d" }],
  ]);
  await checkMisfits(t, "cef", ["CEF:0|Acme|Wall|1.0|100|scan", `${header}no pairs`, "CEF:x|a|b|c|d|e|f|", "CEF:"]);
});

await t.test("leef", async (t) => {
  const [one, two] = ["1.0", "2.0"].map((version) => `LEEF:${version}|Acme|Wall|1.0|100|`);
  const [first, second] = ["1.0", "2.0"].map((leefVersion) => ({ leefVersion, ...DEVICE }));
  const delimited = [
    ["^|", "^"],
    ["x5E|", "^"],
    ["0x7c|", "|"],
    ["¦|", "¦"],
    ["xa6|", "¦"],
    ["x|", "x"],
    ["|", "\t"],
    ["", "\t"],
  ];
  await checkParts(t, "leef", [
    [one, first],
    [`<13>Mar 14 09:30:00 fw1 ${one}src=::1\tmsg=a b=c|d\te=\t`, { ...first, src: "::1", msg: "a b=c|d", e: "" }],
    [`${one}\tmsg=a\tb c\t\tdir=C:\\new`, { ...first, msg: "a\tb c", dir: "C:\\new" }],
    [`${two}a=|\tdeviceVendor=x`, { ...second, a: "|" }],
    ...delimited.map(([named, between]) => [`${two}${named}a=1${between}b=2${between}`, { ...second, a: "1", b: "2" }]),
  ]);
  await checkMisfits(t, "leef", ["LEEF:1.0|Acme|Wall|1.0|100", `${one}no pairs`, `${two}xZZ|a=1`]);
});
