import { join } from "node:path";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { transform } from "#dist/formats/transform.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { loglathe } from "../support/cli.js";
import { pass, WIRES } from "../support/codecs.js";
import { diagnosticsOf } from "../support/diagnostics.js";
import { folderWith } from "../support/folder.js";
import { process } from "../support/rules.js";

const FAILS = 'e_set("n", ct_int(v("n")))';
const messageOf = async (rules, record, options) => (await process(rules, [record], options))[0].error.message;

await t.test("the guard", async (t) => {
  t.match(await process(`${FAILS}\ne_redact()`, [{ n: "x", to: "a@example.com" }], { onError: "route" }), [
    { record: { n: "x", to: "[REDACTED]" }, output: "errors", error: { message: /^ct_int.*"\[REDACTED\]"/, line: 1 } },
  ]);
  t.match(
    await messageOf(`${FAILS}\ne_redact()`, { n: "slow" }),
    /"slow"/,
    "a record without secrets keeps its message",
  );
  t.match(
    await process(`${FAILS}\ne_if(True, e_redact())`, [{ n: "x", pwd: "1" }]),
    [{ record: { pwd: "1" } }],
    "only a statement guards",
  );
  const decoded = 'e_set("n", ct_int(url_decoding(v("n"))))\ne_redact()';
  t.notMatch(await messageOf(decoded, { n: `${"x".repeat(48)} 4111%311111%31111111` }), /4111/);
});

await t.test("a record on which the guard cannot run is dropped and counted", async (t) => {
  const request = Buffer.from(`{"${"a".repeat(60)}":"x","n":"hunter2"}\n{"n":"1","mask":"*"}\n`);
  const dropped = { counts: { in: 2, out: 1, failed: 1, dropped: 1 }, errors: [{ message: /could not be redacted/ }] };
  t.match(await pass("ndjson", `${FAILS}\ne_redact(replace=v("mask"))`, request), dropped, "it fails");
  const slow = String.raw`e_redact(keys=[r"(a+)+\1(?=b)"])`;
  t.match(await pass("ndjson", slow, request, { limits: { record_milliseconds: 50 } }), dropped, "it takes too long");
  const options = { failing: new Map([[0, "the worker crashed"]]), unguardable: [0] };
  t.match(
    await transform(new Engine("e_redact()"), await codecNamed("ndjson"), request, options),
    dropped,
    "it ends workers",
  );
});

await t.test("a record over its limit is redacted, though that makes it longer", async (t) => {
  const request = Buffer.from(`{"a":"${"x".repeat(200)} a@b.cc"}`);
  const { messages } = await pass("ndjson", "e_redact()", request, { limits: { record_bytes: 100, value_size: 100 } });
  t.match(String(messages[0]), /x \[REDACTED\].*record_bytes/);
});

await t.test("no message quotes a parameter", async (t) => {
  const params = { salt: "s3cr3tsalt", pin: "482913" };
  const SHOWN = /s3cr3|tlast3|czNjcj|482913|965826/i;
  for (const rules of [
    'e_set("n", ct_int(op_add("${salt}", v("n"))))',
    'e_set("n", ct_int(op_add(str_upper("${salt}"), v("n"))))',
    'e_set("n", ct_int(base64_encoding(res_local("salt"))))',
    'e_set("n", str_reverse("${salt}"))\ne_set("n", ct_int(v("n")))',
    'e_set("n", lst_get([1], op_mul(ct_int("${pin}"), op_add(op_len(v("n")), 1))))',
    'e_set("n", dt_parse(v("n"), tz=op_add("${salt}", v("n"))))',
  ]) {
    t.notMatch(await messageOf(rules, { n: "x" }, { params }), SHOWN, rules);
    t.notMatch(JSON.stringify(diagnosticsOf(rules, { params })), SHOWN);
  }
  for (const rules of [
    'e_set("a", 1, mode="${salt}")',
    'e_regex("a", "(?P<${salt}>a)(?P=${salt}x)")',
    'e_set("a", grok("%{${salt}}"))',
    'e_redact(types=["${salt}"])',
  ]) {
    const found = diagnosticsOf(rules, { params });
    t.ok(found.length > 0, rules);
    t.notMatch(JSON.stringify(found), SHOWN);
  }
  await t.rejects(process('e_set("a", res_file("/${salt}/table.csv"))', [{}], { params }), {
    message: /\/\$\{salt\}\/table/,
  });
  const hashed = 'e_set("h", hmac_encoding(v("n"), "${salt}"))\n' + FAILS;
  t.match(await messageOf(hashed, { n: "slow" }, { params }), /"slow"/, "a key that reaches no field hides nothing");
});

await t.test("run prints no values under --on-error drop", async (t) => {
  const file = join(folderWith(t, { "in.ndjson": '{"n":"hunter2"}\n' }), "in.ndjson");
  const { stdout, stderr } = await loglathe(["run", "-e", FAILS, "--on-error", "drop", file]);
  t.match(stderr, /a record failed: ct_int.*"\*\*\*"/);
  t.notMatch(stdout + stderr, /hunter2/);
});

await t.test("the warning of masking by hand ends with a guard", async (t) => {
  const codes = (rules) => diagnosticsOf(rules).map(({ code }) => code);
  t.strictSame(codes('e_drop_fields("password")'), ["W405"]);
  t.strictSame(codes('e_drop_fields("password")\ne_redact()'), []);
  t.strictSame(codes('e_drop_fields("password")\ne_if(e_has("a"), e_redact())'), ["W405"]);
  t.strictSame(
    codes('e_drop_fields("password", "pin")\ne_redact()'),
    ["W405"],
    "but not one that would miss the field",
  );
  t.strictSame(codes('e_drop_fields("pin")\ne_redact()\ne_redact(types=[], keys=["pin"])'), []);
  t.strictSame(codes('e_drop_fields("email")\ne_redact()'), []);
  t.strictSame(codes('e_drop_fields("email")\ne_redact(types=["card"])'), ["W405"]);
});

await t.test("a parser that makes names of words must come after the redaction", async (t) => {
  const codes = (rules) => diagnosticsOf(rules).map(({ code }) => code);
  t.strictSame(codes('e_parse("line", "logfmt")\ne_redact()'), ["W407"]);
  t.strictSame(codes('e_redact()\ne_parse("line", "logfmt")\ne_redact()'), []);
  t.strictSame(codes('e_parse("line", "syslog")\ne_redact()'), []);
});

await t.test("the checks agree with what keys match", async (t) => {
  const codes = (rules) => diagnosticsOf(rules).map(({ code }) => code);
  t.strictSame(codes("e_flatten()\ne_redact()"), []);
  t.strictSame(codes('e_flatten(sep="_")\ne_redact()'), ["W407"]);
  t.strictSame(codes('e_redact()\ne_flatten(sep="_")'), []);
  t.match(diagnosticsOf('e_drop_paths("user.pin")\ne_redact(keys=["user.pin"])'), [
    { code: "W405", hint: "name pin in" },
  ]);
  t.strictSame(codes('e_drop_paths("user.pin")\ne_redact(keys=["pin"])'), []);
});

await t.test("under a guard, a message quotes nothing that the rules computed", async (t) => {
  const rules = 'e_set("m", base64_decoding(v("m")))\ne_json("m")\ne_set("n", ct_int(v("password")))\ne_redact()';
  const record = { m: btoa('{"password":"hunter2"}') };
  const came = { m: btoa("{}"), password: "", other: "slow" };
  const quoting = rules.replace('"password"', '"other"');
  for (const [codec, { buildRequest }] of Object.entries(WIRES)) {
    const errorOf = async (rules, record) => JSON.stringify((await pass(codec, rules, buildRequest([record]))).errors);
    t.match(await errorOf(rules, record), String.raw`got \"***\"`, codec);
    t.match(await errorOf(quoting, came), String.raw`got \"slow\"`, codec);
  }
  t.match((await process(rules, [record]))[0].error.message, 'got "***"');
  t.match((await process(quoting, [came]))[0].error.message, 'got "slow"');
});

await t.test("a guard leaves the bounds that a message states", async (t) => {
  for (const [codec, latest] of Object.entries({ otlp: 18446744072, vector: 8210266876799, forward: 2147483647 })) {
    const request = WIRES[codec].buildRequest([{ t: "soon", password: "x" }]);
    const { errors } = await pass(codec, 'e_set("__time__", v("t"))\ne_redact()', request);
    t.match(errors[0].message, `from 0 to ${latest}, not "[REDACTED]"`);
  }
});
