import t from "tap";
import {
  compressionOf,
  encodeMessage,
  parseMessage,
  readHead,
  readRest,
} from "#dist/shippers/forward/stream/message.js";
import { sourceOf, ValueReader } from "#dist/shippers/forward/stream/value-reader.js";
import { awkwardValue } from "../support/awkward-values.js";
import { seeded } from "../support/random.js";
import { buildRequest, eventTime, pack, unpack } from "../support/wire/forward.js";

const TIME = eventTime(1_700_000_000, 5);
const readerOf = (...chunks) => new ValueReader(sourceOf(chunks.values()));
const readMessage = async (reader) => readRest(reader, await readHead(reader), Infinity);

await t.test("the same values are found however the stream is cut", async (t) => {
  const random = seeded(3);
  const wide = ["x".repeat(70_000), Array(20).fill(TIME), Array(3000).fill("y".repeat(40)), Buffer.alloc(300), ""];
  const values = [...Array.from({ length: 100 }, () => awkwardValue(random)), ...wide].map(pack);
  const stream = Buffer.concat(values);
  for (const most of [3, 100, 5000, stream.length]) {
    const chunks = [];
    for (let start = 0; start < stream.length;) chunks.push(stream.subarray(start, (start += random.between(1, most))));
    const reader = new ValueReader(sourceOf(chunks.values()));
    let equal = 0;
    for (const value of values) equal += Buffer.concat(await reader.takeValues(1, Infinity)).equals(value);
    t.strictSame([equal, await reader.has(1)], [values.length, false], `chunks of up to ${most}`);
  }
});

await t.test("a value that is too large is known by its header, and stays in the stream", async (t) => {
  for (const header of [Buffer.of(0xc6, 0x7f, 0xff, 0xff, 0xff), Buffer.of(0xdd, 0xff, 0xff, 0xff, 0xff)]) {
    const reader = readerOf(header);
    t.strictSame([await reader.takeValues(1, 1_000_000), reader.buffered.size], [undefined, 5]);
  }
  await t.rejects(readerOf(Buffer.of(0x91, 0xc1)).takeValues(1, Infinity), {
    code: "malformed",
    message: /unused type/,
  });
  await t.rejects(readerOf(Buffer.of(0x92, 0x01)).takeValues(1, Infinity), { code: "malformed" });
  t.ok(await readerOf(Buffer.alloc(1_000_001, 0x91).fill(0, 1_000_000)).takeValues(1, Infinity), "a million levels");
});

await t.test("a message of each mode is read, and written again", async (t) => {
  const options = { chunk: "id", nested: { a: [1] } };
  const messages = [
    ["message", ["app", TIME, { a: 1 }, options]],
    ["message", ["app", [TIME, { meta: 1 }], { a: 1 }, options]],
    [
      "forward",
      [
        "app",
        [
          [TIME, { a: 1 }],
          [2, { a: 2 }],
        ],
        options,
      ],
    ],
    ["forward", ["app", [], options]],
    ["packed", ["app", pack([TIME, { a: 1 }]), options]],
  ];
  for (const [mode, value] of messages) {
    const byteByByte = readerOf(...Array.from(pack(value), (byte) => Buffer.of(byte)));
    for (const message of [parseMessage(pack(value)), await readMessage(byteByByte)]) {
      t.strictSame([message.mode, unpack(Buffer.concat(encodeMessage(message)))], [mode, unpack(pack(value))]);
    }
  }
  const compressionIn = async (bytes) => compressionOf(await readMessage(readerOf(bytes)));
  t.equal(await compressionIn(buildRequest([{}], { mode: "gzip" })), "gzip");
  t.equal(await compressionIn(buildRequest([{}], { mode: "packed", compressed: "text" })), undefined);
});

await t.test("what is no message is refused", async (t) => {
  for (const value of [{ a: 1 }, ["app"], [1, [], {}], ["app", 1], ["app", [], "options"], ["app", [], {}, "more"]]) {
    await t.rejects(readMessage(readerOf(pack(value))), { code: "malformed" }, JSON.stringify(value));
    t.throws(() => parseMessage(pack(value)), { code: "malformed" });
  }
});
