import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import t from "tap";
import { DEFAULT_LIMITS } from "#dist/runtime/limits.js";
import { inflate } from "#dist/transport/compression.js";
import { pass } from "../support/codecs.js";
import * as forward from "../support/wire/forward.js";
import { valueSplitter } from "../support/wire/msgpack-stream.js";
import * as otlp from "../support/wire/otlp.js";

const FIXTURES = new URL("../fixtures/fluent-bit/", import.meta.url);
const named = (prefix) => readdirSync(FIXTURES).filter((name) => name.startsWith(prefix));
const fixture = (name) => readFileSync(new URL(name, FIXTURES));
const MARK = 'e_set("seen", "yes")';
const marked = (records) => records.map((record) => ({ ...record, seen: "yes" }));

async function otlpRequest(name) {
  const bytes = fixture(name).subarray(name.startsWith("otlp-grpc") ? 5 : 0);
  const [encoding] = /gzip|zstd/.exec(name) ?? [];
  return encoding ? Buffer.concat(await inflate(encoding, [bytes], DEFAULT_LIMITS)) : bytes;
}

async function passForward(name, rules, options) {
  const messages = [];
  for (const value of valueSplitter()(fixture(name))) {
    const [[tag, entries, { compressed, ...others } = {}]] = name.includes("gzip") ? forward.unpack(value) : [[]];
    const plain = compressed ? forward.pack([tag, gunzipSync(entries), others]) : value;
    messages.push(...(await pass("forward", rules, plain, options)).messages);
  }
  return Buffer.concat(messages);
}

for (const name of named("otlp")) {
  await t.test(name, async (t) => {
    const request = await otlpRequest(name);
    const records = otlp.readRequest(request);
    t.equal(records.length, name.includes("invalid") ? 3 : 50);
    t.strictSame(otlp.readLogs((await pass("otlp", "", request)).messages[0]), otlp.readLogs(request));
    const { messages } = await pass("otlp", MARK, request, { maxBytes: 1000 });
    t.strictSame(messages.flatMap(otlp.readRequest), marked(records));
  });
}

// The MessagePack library misreads bytes that are not UTF-8, so that file has a test of its own.
for (const name of named("forward").filter((name) => !/metrics|invalid/.test(name))) {
  await t.test(name, async (t) => {
    const sent = forward.readMessages(fixture(name));
    t.equal(forward.readRequest(fixture(name)).length, 50);
    const expected = sent.map(({ tag, mode, entries, options }) => ({
      tag,
      mode,
      entries: entries.map((entry) =>
        entry.seconds < 0xfffffffe ? { ...entry, record: marked([entry.record])[0] } : entry,
      ),
      options: Object.fromEntries(
        Object.entries(options ?? {}).filter(([key]) => key !== "chunk" && key !== "compressed"),
      ),
    }));
    t.strictSame(forward.readMessages(await passForward(name, MARK)), expected);
  });
}

await t.test("entries that no rule changes leave as the same bytes", async (t) => {
  const passed = await passForward("forward-default.bin", 'e_drop(v("case") == "none")');
  t.strictSame(passed.subarray(1, -1), fixture("forward-default.bin").subarray(1));
});

await t.test("rules read the same text from Forward as from the file", async (t) => {
  const rules = 'e_keep(e_has("case"))\ne_drop_fields("ts")\ne_pack_fields("packed")\ne_keep_fields("packed")';
  const fromFile = await pass("ndjson", rules, fixture("input.log"), { onError: "drop" });
  const lines = fromFile.messages[0].toString().trim().split("\n");
  t.equal(lines.length, 13);
  t.strictSame(
    forward.readRequest(await passForward("forward-ack.bin", rules)),
    lines.map((line) => JSON.parse(line)),
  );
});

await t.test("bytes that are not UTF-8 survive an edit over Forward, and are made valid over OTLP", async (t) => {
  const [latin1] = fixture("input-invalid-utf8.log").toString("latin1").split("\n");
  const edited = await passForward("forward-invalid-utf8.bin", 'e_set("log", op_add(v("log"), "!"))');
  t.ok(edited.includes(`${latin1}!`, 0, "latin1"));
  const { messages } = await pass(
    "otlp",
    'e_set("copy", v("content"))',
    await otlpRequest("otlp-grpc-invalid-utf8.bin"),
  );
  const [{ content, copy }] = otlp.readRequest(messages[0]);
  t.notOk(content.isWellFormed());
  t.equal(copy, content.toWellFormed());
});

await t.test("a group that is cut has its markers in every message", async (t) => {
  const { entries } = forward.readMessages(fixture("forward-groups.bin"))[0];
  const messages = forward.readMessages(await passForward("forward-groups.bin", "", { maxBytes: 1500 }));
  t.ok(messages.length > 4);
  t.strictSame(
    messages.map(({ entries, options }) => [entries[0], entries.at(-1), options.size - entries.length]),
    messages.map(() => [entries[0], entries.at(-1), 0]),
  );
  t.strictSame(
    messages.flatMap(({ entries }) => entries.slice(1, -1)),
    entries.slice(1, -1),
  );
});

await t.test("metrics are relayed whole", async (t) => {
  const [[tag, payload]] = forward.unpack(fixture("forward-metrics.bin"));
  t.strictSame(forward.unpack(await passForward("forward-metrics.bin", "e_drop()")), [
    [tag, payload, { fluent_signal: 1 }],
  ]);
});
