// `e_redact` passes over what a quick scan clears. Here each secret is alone, behind a record that has none.
import t from "tap";
import { pass, WIRES } from "../support/codecs.js";

const { forward, redpanda, vector } = WIRES;
const MASK = "[REDACTED]";
/** Each gives values with a secret, or with the mask in its place. */
const SECRETS = [
  (mask) => ({ a: mask ?? "ana@example.com" }),
  (mask) => ({ a: `${"long ".repeat(40)}\\n${mask ?? "4111111111111111"}` }),
  (mask) => ({ a: mask ?? 13_812_345_678 }),
  (mask) => ({ a: [{ b: [mask ?? "+44 20 7946 0958"] }] }),
  (mask) => ({
    env: [
      { name: "DB_PASSWORD", value: mask ?? "x" },
      { name: "PORT", value: "80" },
    ],
  }),
  (mask) => ({ Value: mask ?? 7, Key: "pwd" }),
  (mask) => ({
    headers: [
      ["Accept", "x"],
      ["Authorization", mask ?? "x"],
    ],
  }),
  ...["cookie.sid", "a.long.name.before.token.id", "user[password]", "pwd[0]"].map((key) => (mask) => ({
    a: { [key]: mask ?? "x" },
  })),
  ...["password", "PASSWD", "pwd", "secret", "token", "api-key", "Set-Cookie", "authorization"].map(
    (key) => (mask) => ({
      a: { [key]: mask ?? "x" },
    }),
  ),
];

const otlpLogs = (codec, logRecords, scope = {}) => WIRES[codec].buildLogs([{ scopeLogs: [{ scope, logRecords }] }]);
const PLACES = {
  forward: (all) => forward.pack(["app", all.map((metadata) => [[5, metadata], { n: 1 }]), {}]),
  vector: (all) =>
    vector.buildEvents(
      all.map((values) => ({ log: { ...vector.rootOf({ n: 1 }), metadataFull: { value: vector.toValue(values) } } })),
    ),
  redpanda: (all) => redpanda.buildMessages(all.map((metadata) => ({ bytes: "x", metadata }))),
};

for (const [codec, { buildRequest }] of Object.entries(WIRES)) {
  await t.test(codec, async (t) => {
    const inFields = (all) => buildRequest(all.map((values) => ({ outer: values })));
    for (const build of [inFields, PLACES[codec]].filter(Boolean)) {
      for (const values of SECRETS) {
        const [redacted, wanted] = await Promise.all([
          pass(codec, "e_redact()", build([{ a: "plain" }, values()])),
          pass(codec, 'e_drop_fields("absent")', build([{ a: "plain" }, values(MASK)])),
        ]);
        t.strictSame(redacted.messages, wanted.messages, JSON.stringify(values()).slice(0, 40));
      }
    }
  });
}

for (const codec of ["otlp", "otlp-json"]) {
  await t.test(`the single values of ${codec}`, async (t) => {
    const redacted = async (rules, ...parts) => String((await pass(codec, rules, otlpLogs(codec, ...parts))).messages);
    const secret = "ana@example.com";
    const plain = { body: "first", severityText: "INFO" };
    for (const name of ["severityText", "eventName"]) {
      t.match(await redacted("e_redact()", [plain, { body: "second", [name]: secret }]), MASK, name);
    }
    const written = `e_if(v("content") == "second", e_set("__scope_name__", "${secret}", "__tag__:a", "${secret}"))`;
    t.notMatch(await redacted(`${written}\ne_redact()`, [plain, { body: "second" }]), secret, "what a rule wrote");
    for (const [name, scope] of [
      ["__scope_name__", { name: secret }],
      ["__scope__:a", { attributes: { a: secret } }],
    ]) {
      const rules = `e_if(v("content") == "first", e_set("${name}", "plain"))\ne_redact()`;
      t.notMatch(await redacted(rules, [plain, { body: "second" }], scope), secret, "what a rule hid from the first");
    }
    t.match(await redacted('e_redact(keys=["__event_name__"])', [plain, { eventName: "x" }]), MASK, "by its name");
  });
}

for (const codec of ["otlp", "otlp-json"]) {
  await t.test(`${codec}: the URLs of schemas`, async (t) => {
    const { buildLogs, readLogs } = WIRES[codec];
    const logRecords = [{ body: "one" }, { body: "two" }];
    const plain = "https://opentelemetry.io/schemas/1.21.0";
    const request = (secret) =>
      buildLogs([
        { schemaUrl: `https://u:${secret}@h/s`, scopeLogs: [{ schemaUrl: plain, logRecords }, { logRecords }] },
        {
          schemaUrl: plain,
          scopeLogs: [{ scope: { name: "s" }, schemaUrl: `https://h/s?token=${secret}`, logRecords }],
        },
      ]);
    const { messages } = await pass(codec, "e_redact()", request("hunter2"));
    t.strictSame(messages.flatMap(readLogs), readLogs(request(MASK)));
  });
}
