// A message can have a field twice where its schema has one. The last counts, and rules never see the others.
import t from "tap";
import { pass, WIRES } from "../support/codecs.js";
import { delimited as field } from "../support/wire/protobuf.js";
import { Members } from "../support/wire/values.js";

const { forward } = WIRES;
const SECRET = "ana@example.com";

/** Builds the values of a protocol whose kinds have these numbers. */
function valuesOf(textNumber, mapNumber) {
  const text = (content) => field(textNumber, content);
  const entry = (number, key, ...values) => field(number, field(1, key), ...values.map((value) => field(2, value)));
  const map = (...entries) => field(mapNumber, ...entries);
  const object = (key, value) => map(entry(1, key, value));
  const [hidden, shown] = [object("pin", text(SECRET)), object("name", text("shown"))];
  /** Each is the field `u` under `number`, with `u.pin` or `u.in.pin` in a shadowed copy. */
  const fields = (number) => ({
    "a value": entry(number, "u", hidden, shown),
    "a kind": entry(number, "u", Buffer.concat([hidden, shown])),
    "a kind under text": entry(number, "u", Buffer.concat([hidden, text("shown")])),
    "a key": Buffer.concat([entry(number, "u", hidden), entry(number, "u", shown)]),
    "a nested value": entry(number, "u", map(entry(1, "in", hidden, shown))),
    "a nested kind": entry(number, "u", object("in", Buffer.concat([hidden, shown]))),
    "a nested key": entry(number, "u", map(entry(1, "in", hidden), entry(1, "in", shown))),
  });
  return { text, object, hidden, shown, fields };
}

const mapValues = (object, change) => Object.entries(object).map(([name, value]) => [name, change(value)]);

function otlpRequests() {
  const { text, hidden, shown, fields } = valuesOf(1, 6);
  const request = (log, head = "") => field(1, field(2, head, field(2, ...log)));
  const body = field(5, text("shown"));
  return [
    ...mapValues(fields(6), (attribute) => request([attribute])),
    ["a body", request([field(5, hidden), field(5, shown)])],
    ["the kind of a body", request([field(5, hidden, shown)])],
    ["a severity", request([field(3, SECRET), body, field(3, "")])],
    ["a scope's name", request([body], Buffer.concat([field(1, field(1, SECRET)), field(1, field(1, ""))]))],
  ];
}

function otlpJsonRequests() {
  const object = (key, value) => `"kvlistValue":{"values":[{"key":"${key}",${value}}]}`;
  const hidden = object("pin", `"value":{"stringValue":"${SECRET}"}`);
  const shown = object("name", '"value":{"stringValue":"shown"}');
  const body = '"body":{"stringValue":"shown"}';
  const request = (log, head = "") =>
    Buffer.from(`{"resourceLogs":[{"scopeLogs":[{${head}"logRecords":[{${log}}]}]}]}`);
  const values = { value: `"value":{${hidden}},"value":{${shown}}`, kind: `"value":{${hidden}, ${shown}}` };
  const attribute = (value) => request(`"attributes":[{"key":"u",${value}}]`);
  return [
    ...Object.entries(values).flatMap(([name, value]) => [
      [`a ${name}`, attribute(value)],
      [`a nested ${name}`, attribute(`"value":{${object("in", value)}}`)],
    ]),
    ["a body", request(`"body":{${hidden}},"body":{${shown}}`)],
    ["the kind of a body", request(`"body":{${hidden},${shown}}`)],
    ["a severity", request(`"severity_text":"${SECRET}",${body},"severityText":""`)],
    ["a scope's name", request(body, `"scope":{"name":"${SECRET}","name":""},`)],
  ];
}

function vectorRequests() {
  const { text, hidden, shown, fields } = valuesOf(1, 7);
  const request = (...log) => field(1, field(1, ...log));
  const entry = (key, content) => field(1, field(1, key), field(2, text(content)));
  const name = entry("name", "shown");
  return [
    ...mapValues(fields(1), request),
    ["a log", field(1, field(1, entry("pin", SECRET)), field(1, name))],
    ["a root", request(field(2, hidden), field(2, shown))],
    ["fields beside a root", request(entry("pin", SECRET), field(2, text("shown")))],
    ["metadata", request(name, field(4, field(1, hidden)), field(4, field(1, shown)))],
    ["the value of metadata", request(name, field(4, field(1, hidden), field(1, shown)))],
    ["old metadata", request(name, field(3, hidden), field(3, shown))],
    ["old metadata beside new", request(name, field(3, hidden), field(4, field(1, shown)))],
  ];
}

function redpandaRequests() {
  const { hidden, shown, fields } = valuesOf(2, 8);
  const request = (...message) => field(1, field(1, ...message));
  return [
    ...mapValues(fields(1), (entry) => request(field(2, field(8, entry)))),
    ["a payload", request(field(1, `{"pin":"${SECRET}"}`), field(2, shown))],
    ["the kind of a payload", request(field(2, hidden, shown))],
  ];
}

function forwardRequests() {
  const twice = (key) => new Members([{ pin: SECRET }, { name: "shown" }].map((value) => [key, value]));
  return [
    ["a key", forward.buildRequest([twice("u")])],
    ["a nested key", forward.buildRequest([{ u: twice("in") }])],
    ["an option", forward.pack(["app", 5, { name: "shown" }, twice("metadata")])],
  ];
}

const REQUESTS = {
  otlp: otlpRequests(),
  "otlp-json": otlpJsonRequests(),
  vector: vectorRequests(),
  redpanda: redpandaRequests(),
  forward: forwardRequests(),
};
const PROTOCOL_DATA = '"__meta__:pin", "__severity_text__", "__scope_name__"';
const RULES = [
  "e_redact()",
  `e_drop_fields("pin", "u.pin", "u.in.pin", ${PROTOCOL_DATA}, regex=False)`,
  `e_drop_paths("**.pin", ${PROTOCOL_DATA})`,
  'e_set("n", ct_int(v("n", default="x")))\ne_redact()',
];

for (const [codec, requests] of Object.entries(REQUESTS)) {
  await t.test(codec, async (t) => {
    for (const [name, request] of requests) {
      t.ok(request.includes(SECRET));
      for (const rules of RULES) {
        const [message] = (await pass(codec, rules, request)).messages;
        const records = JSON.stringify(WIRES[codec].readRequest(message));
        t.strictSame([message.includes(SECRET), records.includes("shown")], [false, true], `${name}: ${rules}`);
      }
    }
  });
}

await t.test("what takes the place of a shadowed field is sound at every length", async (t) => {
  const { text } = valuesOf(1, 6);
  for (const length of [0, 1, 2, 3, 4, 5, 6, 125, 130, 135, 16_390, 2_100_000]) {
    const request = field(1, field(2, field(2, field(5, text("x".repeat(length))), field(5, text("shown")))));
    const [message] = (await pass("otlp", "e_redact()", request, { limits: { record_bytes: 2 ** 22 } })).messages;
    t.strictSame([message.includes("x"), WIRES.otlp.readRequest(message)], [false, [{ content: "shown" }]]);
  }
});

await t.test("Forward's metadata in an option does not leave behind that of the entry", async (t) => {
  const request = forward.pack(["app", [5, { a: 1 }], { b: 2 }, { metadata: { hidden: SECRET } }]);
  const { messages } = await pass("forward", "e_redact()", request);
  t.equal(messages.length, 1);
  t.notOk(messages[0].includes(SECRET));
});

await t.test("metadata of Forward that is no map is redacted", async (t) => {
  const { messages } = await pass("forward", "e_redact()", forward.pack(["app", [[[5, SECRET], { a: 1 }]]]));
  t.strictSame(forward.readMessages(messages[0])[0].entries[0].metadata, { content: "[REDACTED]" });
});
