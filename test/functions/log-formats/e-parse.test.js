import t from "tap";
import { FORMATS } from "#dist/functions/log-formats/formats.js";
import { passRecords, WIRES } from "../../support/codecs.js";
import { diagnosticsOf } from "../../support/diagnostics.js";
import { checkExtractions, checkMistakes } from "../../support/extraction.js";
import { manualSamples, partsOf } from "../../support/log-formats.js";
import { process, transform } from "../../support/rules.js";

const CRI = "2026-03-14T09:30:00Z stdout F ";
const CRI_PARTS = { time: "2026-03-14T09:30:00Z", stream: "stdout", logtag: "F" };
const samples = manualSamples();

await t.test("the manual has a sample of each format, which gives what it shows", async (t) => {
  t.strictSame([...new Set(samples.map(({ format }) => format))], Object.keys(FORMATS));
  for (const { rules, line, parts } of samples) {
    t.strictSame(await transform(rules, { raw: line }), [{ raw: line, ...parts }], rules);
  }
});

await t.test("a format with a fixed layout takes no other's sample", async (t) => {
  const fitting = [];
  for (const format of Object.keys(FORMATS).filter((name) => name !== "logfmt")) {
    for (const sample of samples.filter((sample) => sample.format !== format)) {
      const [parts] = await partsOf(format, [sample.line]);
      if (Object.keys(parts).length > 0) fitting.push(`${sample.format} as ${format}`);
    }
  }
  t.strictSame(fitting, ["cef as syslog"], "but for one that has a syslog header");
});

await t.test("a list takes the first format that fits, and nothing of one that failed half-way", async (t) => {
  await checkExtractions(t, [
    ['e_parse("log", ["klog", "logfmt"])', "E0314 09:30:00.1 n=1", { E0314: "true", "09:30:00.1": "true", n: "1" }],
    ['e_parse("log", ["klog", "access"])', "E0314 09:30:00.1 n=1", {}],
    ['e_parse("log", ["syslog", "cri"])', `${CRI} two spaces`, { ...CRI_PARTS, log: " two spaces" }],
    ['e_parse("log", ["logfmt", "cri"])', `${CRI}hello`, { ...CRI_PARTS, log: "hello" }],
  ]);
});

await t.test("a part named like the field replaces it, and the others follow the mode", async (t) => {
  await checkExtractions(t, [
    ['e_parse("log", "cri")', CRI, { ...CRI_PARTS, log: "" }],
    ['e_parse("log", "logfmt", mode="add")', "log=a b=", { log: "a", b: "" }],
    ['e_parse("log", "logfmt", prefix="l", suffix="g")', "o=a log=b", { log: "a", llogg: "b" }],
    ['e_parse("log", "logfmt")', "a= b=1", { b: "1" }],
    ['e_set("a", "0")\ne_parse("log", "logfmt")', "a=1 a=2", { a: "0" }],
    ['e_set("a", "0")\ne_parse("log", "logfmt", mode="overwrite")', "a=1", { a: "1" }],
  ]);
  const nested = await transform('e_parse("pod.log", "logfmt")', { pod: { log: "pod.log=a b=1" } });
  t.strictSame(nested, [{ pod: { log: "a" }, b: "1" }]);
});

await t.test("a field that is missing or holds no line is left alone", async (t) => {
  for (const record of [{}, { log: null }, { log: 7 }, { log: "" }, { log: { a: "b=c" } }]) {
    t.strictSame(await transform(`e_parse("log", ${JSON.stringify(Object.keys(FORMATS))})`, record), [record]);
  }
});

await t.test("the format and the names may be computed", async (t) => {
  const records = [
    { as: "logfmt", m: "a=1" },
    { as: "cri", m: `${CRI}x` },
    { as: "yaml", m: "a: 1" },
  ];
  const [first, second, third] = await process('e_parse("m", v("as"), prefix=v("as"))', records);
  t.equal(first.record.logfmta, "1");
  t.equal(second.record.crilog, "x");
  t.match(third.error.message, '"yaml" is not one of logfmt, syslog');
});

await t.test("types: keep gives lists and true as such, and leaves numbers as they are spelled", async (t) => {
  const results = await transform('e_parse("m", "logfmt")', { m: "m=007 to=a to to=b on" }, { types: "keep" });
  t.strictSame(results, [{ m: "007", to: ["a", true, "b"], on: true }]);
});

await t.test("a line cannot set a mark", async (t) => {
  await checkExtractions(t, [
    ['e_parse("log", "logfmt")', '__output__=x __error__=y "\\x5f_output__"=z a=1', { a: "1" }],
    ['e_parse("log", "logfmt")', "__output__=x __output__=y", {}],
    ['e_parse("log", "logfmt", prefix="__", suffix="__")', "output=x a=1", { __a__: "1" }],
  ]);
});

await t.test("on every protocol a line gives the same fields, and cannot set protocol data", async (t) => {
  const rules =
    'e_set("before", v("__time__"))\ne_parse("m", "logfmt", mode="overwrite")\ne_set("after", v("__time__"))';
  const record = { m: 'm="a \\"名\\"" to=1 to=2 __time__=7' };
  for (const codec of Object.keys(WIRES)) {
    const [{ m, to, before, after }] = await passRecords(codec, rules, [record]);
    t.strictSame([m, to], ['a "名"', '["1", "2"]'], codec);
    if (before !== undefined) t.equal(after, before, `${codec} keeps its time`);
  }
});

await t.test("mistakes", async (t) => {
  checkMistakes(t, [
    ['e_parse("m", "sislog")', '"sislog" is not one of logfmt, syslog'],
    ['e_parse("m", [])', "expected at least one format"],
    ['e_parse("m", "logfmt", pair_sep="")', "expected at least one character"],
    ['e_parse("m", "logfmt", pair_sep=r"\\t")', "cannot hold a quote or a backslash"],
    ['e_parse("m", "logfmt", pair_sep="=")', "pair_sep and kv_sep must differ"],
  ]);
});

await t.test("the checker knows what a format writes", async (t) => {
  const warnings = (call, name) => {
    const rules = `e_keep_fields("message")\n${call}\ne_set("copy", v("${name}"))`;
    return diagnosticsOf(rules).map(({ message }) => message);
  };
  t.strictSame(warnings('e_parse("message", "access")', "status"), []);
  t.strictSame(warnings('e_parse("message", ["cri", "klog"], prefix="a_")', "a_file"), []);
  t.strictSame(warnings('e_parse("message", ["cri", "logfmt"])', "anything"), []);
  t.match(warnings('e_parse("message", "access")', "code"), [/the field code cannot exist here/]);
  t.match(warnings('e_parse("message", "cri", prefix="a_")', "stream"), [/the field stream cannot exist here/]);
  t.match(warnings('e_parse("message", "cef", pair_sep="|")', "src"), ["only the format logfmt has separators"]);
});
