// What an object or a list came with, beside its children, is still there after an edit below it.
import t from "tap";
import { pass, WIRES } from "../../support/codecs.js";
import { delimited as field } from "../../support/wire/protobuf.js";
import { Members } from "../../support/wire/values.js";

const SECRET = "ana@example.com";
const EDITS = ["e_redact()", 'e_drop_paths("**.to")', 'e_set_path("u.all.0.to", "x")\ne_set("u.added", "y")'];
const PLACES = ["entry", "value", "map", "list's value", "list", "item", "item's map"];

async function checkEdits(t, codec, request) {
  for (const rules of [...EDITS, 'e_redact()\ne_move("u", "moved")']) {
    const [message] = (await pass(codec, rules, request)).messages;
    const counts = PLACES.map((place) => String(message).split(`<${place}>`).length - 1);
    t.strictSame([message.includes(SECRET), counts], [false, PLACES.map(() => 1)], rules);
    t.match(JSON.stringify(WIRES[codec].readRequest(message)), /"all":\[\{.*"kept":"k"/);
  }
}

for (const [codec, [text, list, map], entryNumber, wrap] of [
  ["otlp", [1, 5, 6], 6, (entry) => field(1, field(2, field(2, entry)))],
  ["vector", [1, 8, 7], 1, (entry) => field(1, field(1, entry))],
  ["redpanda", [2, 9, 8], 1, (entry) => field(1, field(1, field(2, field(8, entry))))],
]) {
  await t.test(codec, async (t) => {
    const unknown = (place) => field(99, `<${place}>`);
    const entry = (key, ...value) => field(1, field(1, key), field(2, ...value));
    const members = [entry("to", field(text, SECRET)), entry("kept", field(text, "k"))];
    const item = field(1, field(map, ...members, unknown("item's map")), unknown("item"));
    const all = entry("all", unknown("list's value"), field(list, unknown("list"), item));
    const value = field(2, field(map, all, unknown("map")), unknown("value"));
    await checkEdits(t, codec, wrap(field(entryNumber, field(1, "u"), unknown("entry"), value)));
  });
}

await t.test("otlp-json", async (t) => {
  const entry = (key, value) => ({ key, value });
  const members = [entry("to", { stringValue: SECRET }), entry("kept", { stringValue: "k" })];
  const item = { kvlistValue: { values: members, new: "<item's map>" }, new: "<item>" };
  const all = entry("all", { new: "<list's value>", arrayValue: { new: "<list>", values: [item] } });
  const u = { ...entry("u", { kvlistValue: { values: [all], new: "<map>" }, new: "<value>" }), new: "<entry>" };
  const request = { resourceLogs: [{ scopeLogs: [{ logRecords: [{ attributes: [u] }] }] }] };
  await checkEdits(t, "otlp-json", Buffer.from(JSON.stringify(request)));
});

await t.test("a key of MessagePack that is no string keeps its type", async (t) => {
  const { pack } = WIRES.forward;
  const keys = [7, -1.5, true, null, Buffer.from("bin"), [1], "text"];
  const map = (value) => new Members(keys.map((key, index) => [key, index % 2 ? value : { to: value }]));
  const request = (record) => pack(["app", [[5, record]], {}]);
  for (const recordOf of [map, (value) => ({ nested: [map(value)] })]) {
    const { messages } = await pass("forward", "e_redact()", request(recordOf(SECRET)));
    t.strictSame(messages[0], request(recordOf("[REDACTED]")));
  }
  const before = new Members([7, 8, 9].map((key) => [key, { a: "x" }]));
  const after = new Members([
    [7, { a: "y" }],
    [9, { a: "x" }],
    ["eight", { a: "x" }],
  ]);
  const { messages } = await pass("forward", 'e_set("7.a", "y")\ne_move("8", "eight")', request(before));
  t.strictSame(messages[0], request(after));
});
