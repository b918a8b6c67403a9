import t from "tap";
import { withRequest } from "#dist/formats/reading.js";
import { EnvelopeRewriter } from "#dist/record/envelope-rewriter.js";
import { keyOfRow } from "#dist/record/field-list.js";
import { isObject, textOf } from "#dist/record/row-values.js";
import { editMembers, setRange } from "#dist/record/row-writes.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { Span } from "#dist/values/span.js";
import { WIRES } from "../support/codecs.js";
import { Double } from "../support/wire/values.js";

const { forward, redpanda, vector } = WIRES;
const values = (word) => ({ a: word, count: 7, deep: { ratio: new Double(1), b: word } });

/** Replaces each value that is `secret`, and gives the messages and the names of all that was visited. */
async function rewritten(codec, request, mayChange) {
  const visited = [];
  const rewrite = (list, prefix, owner) => {
    const changed = list.rows().filter((row) => {
      const name = prefix + keyOfRow(row).name;
      if (isObject(list.workspace, row)) return rewrite(editMembers(list.workspace, row, owner), `${name}.`, owner);
      visited.push(name);
      if (textOf(list.workspace, row) !== "secret") return false;
      const { kind, start, end } = Span.of("masked");
      setRange(row, kind, start, end);
      return true;
    });
    return changed.length > 0;
  };
  const rewriter = new EnvelopeRewriter(rewrite, mayChange);
  const messages = withRequest(await codecNamed(codec), request, {}, (records, batch) => {
    for (const record of records) {
      rewriter.run(record);
      batch.emit(record);
    }
    return batch.cut().map((runs) => Buffer.from(batch.assemble(runs)));
  });
  return { bytes: Buffer.concat(messages), visited };
}

for (const codec of ["otlp", "otlp-json"]) {
  await t.test(codec, async (t) => {
    const { buildLogs, readLogs } = WIRES[codec];
    const request = (word) => {
      const logRecords = Array(50).fill({ severityText: word, eventName: word, severityNumber: 9, body: "b" });
      const scope = { name: word, version: word, attributes: values(word) };
      return buildLogs([{ resource: { attributes: values(word) }, scopeLogs: [{ scope, logRecords }] }]);
    };
    const { bytes, visited } = await rewritten(codec, request("secret"));
    t.strictSame(readLogs(bytes), readLogs(request("masked")));
    t.ok(visited.includes("__scope__:deep.b") && visited.includes("__event_name__"));
    t.equal(visited.filter((name) => name === "__tag__:a").length, 2, "to find it, and to encode it");
    const quick = await rewritten(codec, request("plain"), () => false);
    t.equal(quick.visited.length, 12, "what records share is visited once, and what a scan clears never again");
  });
}

await t.test("vector", async (t) => {
  const request = (word) => {
    const metadataFull = { value: vector.toValue(values(word)), sourceType: "file", secrets: { entries: { k: "v" } } };
    return vector.buildEvents([
      { log: { ...vector.rootOf({}), metadata: vector.toValue(values(word)), metadataFull } },
    ]);
  };
  const masked = vector.readEvents(request("masked"));
  t.strictSame(vector.readEvents((await rewritten("vector", request("secret"))).bytes), masked);
  t.strictSame(await rewritten("vector", request("secret"), () => false), { bytes: request("secret"), visited: [] });
});

await t.test("forward", async (t) => {
  const time = forward.eventTime(5, 6);
  const grouped = (word) => {
    const opening = [[forward.eventTime(0xffffffff), { schema: word }], { resource: { attributes: values(word) } }];
    const entry = [[time, values(word)], { log: "x" }];
    return forward.pack([word, [opening, entry, entry, [[forward.eventTime(0xfffffffe), {}], {}]], { size: 4 }]);
  };
  t.strictSame((await rewritten("forward", grouped("secret"))).bytes, grouped("masked"));
  const single = (word) => forward.pack(["app", time, { log: "x" }, { fluent_signal: 0, metadata: values(word) }]);
  t.strictSame((await rewritten("forward", single("secret"))).bytes, single("masked"));
});

await t.test("redpanda", async (t) => {
  const request = (word) => redpanda.buildMessages([{ bytes: "x", metadata: values(word) }]);
  t.strictSame((await rewritten("redpanda", request("secret"))).bytes, request("masked"));
});
