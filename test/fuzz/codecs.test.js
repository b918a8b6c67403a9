import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import * as compression from "#dist/transport/compression.js";
import { encodeMessage, readHead, readRest } from "#dist/shippers/forward/stream/message.js";
import { partsOf } from "#dist/shippers/forward/stream/parts.js";
import { sourceOf, ValueReader } from "#dist/shippers/forward/stream/value-reader.js";
import { mapRecords } from "#dist/formats/reading.js";
import { transform } from "#dist/formats/transform.js";
import { withoutSecrets } from "#dist/shippers/vector/secrets.js";
import { awkwardMap, awkwardValue } from "../support/awkward-values.js";
import "../support/checked-kernel.js";
import { WIRES } from "../support/codecs.js";
import { FUZZ_ROUNDS, mutate } from "../support/mutation.js";
import { seeded } from "../support/random.js";
import { DEFAULT_LIMITS } from "#dist/runtime/limits.js";
import { hasCode } from "#dist/runtime/errors.js";

// FUZZ_ROUNDS decides how long this takes.
t.setTimeout(0);

// Some read everything, and some move what they never read.
const ENGINES = [
  "",
  'e_pack_fields("all", drop_packed=False)\ne_set("t", v("__time__"), "s", v("__tag__:service.name"))',
  'e_rename("a", "content")\ne_rename("outer.c", "c2", regex=False)\ne_drop_fields("outer.b", regex=False)',
  'e_rename("content", "line")\ne_set("__time__", 5, "__topic__", "new", "__tag__:env", "x")\ne_coutput("copy")',
  'e_set("fails", ct_int(op_add(v("a", default=""), "x")))',
].map((rules) => new Engine(rules));

function randomRequest(random, name) {
  const record = () =>
    random.chance(0.2) ? awkwardValue(random) : { outer: awkwardMap(random, 1), __output__: 1, ...awkwardMap(random) };
  return WIRES[name].buildRequest([record(), ...random.some(2, record)], { mode: random.pick(["forward", "packed"]) });
}

/** Whether `work` refuses its input. It may do so in no other way than these two. */
async function refuses(work) {
  try {
    await work();
    return false;
  } catch (error) {
    if (hasCode(error, "malformed", "limit")) return true;
    throw error;
  }
}

const recordsIn = (codec, request) => mapRecords(codec, request, {}, ({ position }) => position);

const readerOf = (pieces) => new ValueReader(sourceOf(pieces.values()));

async function readMessage(bytes) {
  const reader = readerOf([bytes]);
  return readRest(reader, await readHead(reader), Infinity);
}

const rewritten = async (message) => Buffer.concat(encodeMessage(await readMessage(message)));

/** What the transports do with a request beside the codec. */
const HELPERS = {
  vector: withoutSecrets,
  async forward(request) {
    const { entries } = await readMessage(request);
    const limits = { ...DEFAULT_LIMITS, request_bytes: 100 };
    for await (const part of partsOf(readerOf(entries), undefined, limits)) assert(part.count > 0);
  },
};

for (const name of Object.keys(WIRES)) {
  await t.test(`${name} refuses a damaged request whole, or passes on every record`, async (t) => {
    const random = seeded(11);
    const codec = await codecNamed(name);
    let passed = 0;
    for (let round = 0; round < FUZZ_ROUNDS; round++) {
      const request = mutate(random, randomRequest(random, name));
      try {
        await refuses(() => HELPERS[name]?.(request));
        if (await refuses(() => recordsIn(codec, request))) continue;
        const { messages, counts } = await transform(random.pick(ENGINES), codec, request, { maxBytes: 3000 });
        const sent = name === "forward" ? await Promise.all(messages.map(rewritten)) : messages;
        assert.equal(counts.dropped, 0);
        assert.equal(sent.flatMap((message) => recordsIn(codec, message)).length, counts.out);
        passed++;
      } catch (error) {
        return t.fail(`round ${round}: ${error.stack}`, { request: request.toString("hex") });
      }
    }
    t.ok(passed > FUZZ_ROUNDS / 50, `${passed} of ${FUZZ_ROUNDS} requests got past the decoder`);
  });
}

const inflate = async (encoding, bytes) => Buffer.concat(await compression.inflate(encoding, [bytes], DEFAULT_LIMITS));

for (const encoding of ["gzip", "zstd"]) {
  await t.test(`damaged ${encoding} is refused, and the next request is not harmed`, async (t) => {
    const random = seeded(13);
    const original = readFileSync(new URL(`../fixtures/fluent-bit/otlp-http-${encoding}.bin`, import.meta.url));
    const before = await inflate(encoding, original);
    let refused = 0;
    for (let round = 0; round < FUZZ_ROUNDS; round++)
      refused += await refuses(() => inflate(encoding, mutate(random, original)));
    t.ok(refused > FUZZ_ROUNDS / 2);
    t.ok(before.equals(await inflate(encoding, original)));
  });
}
