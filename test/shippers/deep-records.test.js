// Records that are within the limit nesting, but deeper than a next hop takes or than a careless recursion reaches.
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { ndjson } from "#dist/formats/json/lines.js";
import { transform } from "#dist/formats/transform.js";
import { pass, WIRES } from "../support/codecs.js";
import { pack } from "../support/wire/forward.js";
import { delimited } from "../support/wire/protobuf.js";

const CARD = "4111 1111 1111 1111";
const PATIENT = { limits: { record_milliseconds: 60_000 } };

function inside(levels, innermost, wrap) {
  for (; levels > 0; levels--) innermost = wrap(innermost);
  return innermost;
}

const entry = (value) => delimited(1, delimited(1, "k"), delimited(2, value));
/** A record that has the card under the key `k`, so many maps deep. */
const REQUESTS = {
  ndjson: (levels) => Buffer.from(inside(levels, `"${CARD}"`, (value) => `{"k":${value}}`)),
  otlp: (levels) => {
    const body = inside(levels, delimited(1, CARD), (value) => delimited(6, entry(value)));
    return delimited(1, delimited(2, delimited(2, delimited(5, body))));
  },
  vector: (levels) => {
    const field = inside(levels - 1, delimited(1, CARD), (value) => delimited(7, entry(value)));
    return delimited(1, delimited(1, entry(field)));
  },
  forward: (levels) => {
    const record = inside(levels, pack(CARD), (value) => Buffer.concat([pack({ k: null }).subarray(0, -1), value]));
    return Buffer.concat([pack(["app", 1, null]).subarray(0, -1), record]);
  },
};

await t.test("a value at the limit can be edited, read and written", async (t) => {
  for (const codec of ["ndjson", "otlp"]) {
    // Packing adds a level.
    const request = REQUESTS[codec](1999);
    for (const rules of ["e_redact()", 'e_redact()\ne_set("copy", v("k"))', 'e_redact()\ne_pack_fields("all")']) {
      const { errors, messages } = await pass(codec, rules, request, PATIENT);
      t.strictSame([errors, messages.length, messages[0].includes(CARD)], [[], 1, false], `${codec}: ${rules}`);
    }
  }
});

await t.test("a field that is too deep for the next hop leaves as bytes, and those are redacted", async (t) => {
  for (const codec of ["vector", "forward"]) {
    for (const levels of [70, 2000]) {
      const { errors, messages } = await pass(codec, "e_redact()", REQUESTS[codec](levels), PATIENT);
      t.match(errors, [{ message: /nested deeper than/ }], `${codec}, ${levels} levels`);
      t.notOk(messages[0].includes(CARD), "the card is gone");
      const [{ k }] = WIRES[codec].readRequest(messages[0]);
      t.ok(typeof k === "string" || k instanceof Uint8Array, "the next hop can take it");
    }
  }
});

await t.test("a redacted record that overflows the writer's stack costs no other", async (t) => {
  const overflow = () => overflow() + 1;
  const codec = {
    open(request) {
      const format = ndjson.open(request);
      const write = (record, line) => {
        const frame = format.write(record, line);
        return record.position === 1 ? overflow() : frame;
      };
      return { read: (previous) => format.read(previous), write };
    },
  };
  const request = WIRES.ndjson.buildRequest([{ a: "first" }, { a: CARD }, { a: "last" }]);
  const { counts, errors, messages } = await transform(new Engine("e_redact()"), codec, request);
  t.match([counts, errors], [{ in: 3, out: 2, failed: 1, dropped: 1 }, [{ message: /call stack.*dropped/ }]]);
  t.equal(String(messages[0]), '{"a":"first"}\n{"a":"last"}\n');
});
