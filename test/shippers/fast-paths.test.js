import t from "tap";
import { keyOf } from "#dist/record/key.js";
import { Input } from "#dist/formats/bytes/input.js";
import { MsgpackReader } from "#dist/formats/msgpack/reader.js";
import { MsgpackWriter } from "#dist/formats/msgpack/writer.js";
import { otlp } from "#dist/shippers/otlp/codec.js";
import { ANY_VALUE } from "#dist/shippers/otlp/tags.js";
import { ProtoReader } from "#dist/formats/protobuf/reader.js";
import { ValueSource } from "#dist/formats/protobuf/value-source.js";
import { ProtoWriter } from "#dist/formats/protobuf/writer.js";
import { decodeUtf8 } from "#dist/values/utf8.js";
import { seeded } from "../support/random.js";
import { delimited } from "../support/wire/protobuf.js";

const random = seeded();
/** Around the lengths at which a varint grows. */
const LENGTHS = [0, 1, 2, 3, 120, 124, 125, 126, 127, 128, 129, 16_380, 16_381, 16_383, 16_384, 16_385];
const TELLING_BYTES = [0x00, 0x01, 0x02, 0x08, 0x0a, 0x12, 0x7f, 0x80, 0x81, 0x8a, 0xff];

function outcomeOf(work) {
  try {
    return JSON.stringify(work());
  } catch (error) {
    return error.message;
  }
}

/** Entries of a map: sound ones, ones of an unusual form, and ones with a wrong byte or a wrong end. */
function* entries() {
  for (let count = 0; count < 5000; count++) {
    const [key, text] = ["k", "v"].map((letter) => letter.repeat(random.pick(LENGTHS)));
    const parts = [delimited(1, key), delimited(2, delimited(1, text))];
    if (random.chance(0.1)) parts.reverse();
    if (random.chance(0.1)) parts.push(delimited(random.pick([1, 2, 3, 16]), "\n\0"));
    const bytes = Buffer.concat(parts);
    if (random.chance(0.4)) bytes[random.pick([0, parts[0].length]) + random.below(3)] = random.pick(TELLING_BYTES);
    yield [new Input(bytes), bytes.length - (random.chance(0.1) ? random.below(4) : 0)];
  }
}

t.test("a name is the same whether it is remembered or decoded", async (t) => {
  const wrong = [];
  for (let count = 0; count < 50_000; count++) {
    // Names that differ in one byte, wherever it stands.
    const bytes = Buffer.alloc(random.chance(0.9) ? random.below(20) : random.between(120, 135), "a");
    bytes[random.below(bytes.length)] = random.below(256);
    if (new Input(bytes).key(0, bytes.length).name !== decodeUtf8(bytes)) wrong.push(bytes);
  }
  t.strictSame(wrong, []);
});

t.test("the usual protobuf field is read as any other is", async (t) => {
  const walk = (input, end, next) => () => {
    const [reader, fields] = [new ProtoReader(input, 0, end), []];
    while (reader.end < end && reader[next]()) fields.push([reader.tag, reader.start, reader.valueStart, reader.end]);
    return fields;
  };
  const differs = ([input, end]) =>
    outcomeOf(walk(input, end, "next")) !== outcomeOf(walk(input, end, "nextOfAnyForm"));
  t.equal([...entries()].filter(differs).length, 0);
});

t.test("the usual entry of a map is read as any other is", async (t) => {
  class PlainSource extends ValueSource {
    usualValueStart = () => -1;
  }
  const read = (Source, [input, end]) => {
    const source = new Source(input, ANY_VALUE);
    const field = () => source.entry({ start: -1, valueStart: 0, end });
    return [() => field().key.name, () => field().value(), () => field().text()].map(outcomeOf).join();
  };
  const all = [...entries()];
  t.equal(all.filter((entry) => read(ValueSource, entry) !== read(PlainSource, entry)).length, 0);
  t.ok(all.some(([input, end]) => new ValueSource(input, ANY_VALUE).usualValueStart(0, end) !== -1));
});

t.test("a length is written alike, whatever width was expected", async (t) => {
  for (const width of [1, 2, 3]) {
    const wrong = LENGTHS.filter((length) => {
      const [writer, content] = [new ProtoWriter(0), Buffer.alloc(length, "x")];
      const opened = writer.open(0x0a, width);
      writer.append(content);
      writer.close(opened, width);
      return !writer.finish().equals(delimited(1, content));
    });
    t.strictSame(wrong, [], `${width} bytes`);
  }
});

t.test("a MessagePack value of any first byte is skipped and named as the plain reader has it", async (t) => {
  const wrong = [];
  for (let first = 0; first < 256; first++) {
    for (let length = 0; length <= 40; length++) {
      const reader = () => new MsgpackReader(new Input(Buffer.alloc(length).fill(first, 0, Math.min(length, 1))));
      const endAfter = (method, one = reader()) => outcomeOf(() => (one[method](), one.position)).replace(/ at .*/, "");
      const nameBy = (method) => outcomeOf(() => reader()[method]().name) + endAfter(method);
      if (endAfter("skip") !== endAfter("value") || nameBy("key") !== nameBy("keyOfAnyForm"))
        wrong.push([first, length]);
    }
  }
  t.strictSame(wrong, []);
});

t.test("a short MessagePack member is written as any other is, or not at all", async (t) => {
  const [quick, plain] = [new MsgpackWriter(0), new MsgpackWriter(0)];
  let taken = 0;
  for (const name of ["a", "four", "n".repeat(31), "n".repeat(32), "né"]) {
    for (const text of [0, 1, 31, 32, 41, 255, 256].flatMap((length) => ["x".repeat(length), "é".padStart(length)])) {
      if (!quick.shortMember(keyOf(name), text)) continue;
      taken++;
      for (const part of [name, text]) plain.string(part);
    }
  }
  t.strictSame([taken, quick.finish()], [18, plain.finish()]);
});

t.test("an OTLP record that is only a map is written as any other is", async (t) => {
  const entry = (number, name) => delimited(number, delimited(1, name), delimited(2, delimited(1, "text")));
  const [member, unknown] = [entry(1, "member"), delimited(99, "unknown")];
  const bodies = [
    [delimited(6, member)],
    [delimited(6, member, unknown)],
    [unknown, delimited(6, member)],
    [delimited(6, member), unknown],
  ];
  const logs = bodies.flatMap((body) => [[], [entry(6, "attribute")]].map((more) => [delimited(5, ...body), ...more]));
  const request = delimited(1, delimited(2, ...logs.map((log) => delimited(2, ...log))));
  const written = (assumed) => {
    const batch = otlp.decode(request);
    for (const record of batch.records) {
      Object.assign(record.envelope, assumed);
      record.write(keyOf("new"), "text");
    }
    return batch.encode(batch.records, Infinity).messages;
  };
  t.strictSame(written({}), written({ hasAttributes: true, mayHaveBodyRest: true }));
  t.strictNotSame(written({}), written({ mayHaveBodyRest: false }));
  t.strictNotSame(written({}), written({ hasAttributes: false }));
});
