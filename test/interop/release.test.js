// What worked in the latest release must give the same bytes today.
import { pathToFileURL } from "node:url";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { ValueSource } from "#dist/formats/protobuf/value-source.js";
import { mapRecords } from "#dist/formats/reading.js";
import { transform } from "#dist/formats/transform.js";
import { keyOf } from "#dist/record/key.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import "../support/checked-kernel.js";
import { WIRES } from "../support/codecs.js";
import { FUZZ_ROUNDS, mutate } from "../support/mutation.js";
import { drawProgram, drawRecord } from "../support/programs.js";
import { seeded } from "../support/random.js";
import { builtRelease } from "../support/release.js";

t.setTimeout(0);

const released = (path) => import(pathToFileURL(`${builtRelease()}/dist/${path}.js`));
const VERSIONS = [
  {
    ...(await released("engine/engine")),
    ...(await released("shippers/codecs")),
    ...(await released("shippers/transform")),
  },
  { Engine, codecNamed, transform },
];

// The release rounded a damaged tag beyond 2^53, and so misread its wire type. This corrects it there too.
const { prototype: releasedReader } = (await released("shippers/protobuf/reader")).ProtoReader;
const { readLongVarint } = releasedReader;
releasedReader.readLongVarint = function () {
  const lowest = this.input.bytes[this.end] & 0x7f;
  const value = readLongVarint.call(this);
  return Number.isSafeInteger(value) ? value : 2 ** 52 + 2 ** 31 + lowest;
};

// The release lost the unknown fields of a nested value that was edited. nested/unknown-parts.test.js covers those.
const { open } = ValueSource.prototype;
ValueSource.prototype.open = function (row) {
  open.call(this, row);
};

/** What an error has said since, after the release's words. */
const JSON_HINT = ", though it starts like JSON";

async function outcomeOf({ codecNamed, transform }, engine, codec, request) {
  try {
    const { messages, counts, errors } = await transform(engine, await codecNamed(codec), request);
    const text = Buffer.concat(messages).toString("latin1");
    const summary = JSON.stringify([counts, errors.map(({ message }) => message), messages.length]);
    return (summary + text).replaceAll(JSON_HINT, "");
  } catch (error) {
    if (error.code === "malformed" || error.constructor.name === "MalformedRequest") return "malformed";
    throw error;
  }
}

/** Which the release wrote where a rule removed a tag that was not there. */
const EMPTY_METADATA = "\x1a\0";
/** Which now stands in the place of a field that a later one shadows. */
const ERASED_TAG = "\xc2\xa3\x09";

/**
 * Damage can bring about faults that have been corrected: bare infinities, cells lost after a line break, the
 * failure of an `add` on a value that it need not read, and shadowed fields that left unseen.
 */
async function isCorrected(codec, rules, request, before, now) {
  if (now.includes(ERASED_TAG) && !before.includes(ERASED_TAG)) return true;
  if (before.includes("Infinity") || (rules.includes('mode="add') && before.includes(": the request is not")))
    return true;
  if (codec === "redpanda" && before.includes(EMPTY_METADATA)) return true;
  const hasLineBreak = (record) => /[\r\n]/.test(record.text(keyOf("cells")));
  return mapRecords(await codecNamed(codec), request, {}, hasLineBreak).includes(true);
}

function describe(before, now) {
  let at = 0;
  while (before[at] === now[at]) at++;
  const near = (text) => text.slice(Math.max(0, at - 60), at + 80);
  return { before: near(before), now: near(now) };
}

for (const [codec, { buildRequest }] of Object.entries(WIRES)) {
  await t.test(`${codec}: random programs give the same on sound and on damaged requests`, async (t) => {
    const random = seeded(Buffer.from(codec).readUInt32BE(codec.length - 4));
    let withoutFailure = 0;
    for (let round = 0; round < FUZZ_ROUNDS; round++) {
      const rules = drawProgram(random);
      const options = { types: random.pick(["text", "keep"]), onError: random.pick(["keep", "route", "drop"]) };
      const engines = VERSIONS.map(({ Engine }) => new Engine(rules, { ...options, now: () => 0 }));
      // The release's errors did not go on to name a missing field, and they are part of the bytes.
      engines[1].rules.missingFields = () => [];
      for (const isDamaged of [false, false, false, true, true, true]) {
        const records = [drawRecord(random), ...random.some(1, () => drawRecord(random))];
        const sound = buildRequest(records, { mode: random.pick(["forward", "packed"]) });
        const request = isDamaged ? mutate(random, sound) : sound;
        const before = await outcomeOf(VERSIONS[0], engines[0], codec, request);
        const now = await outcomeOf(VERSIONS[1], engines[1], codec, request);
        if (before.includes('"failed":0')) withoutFailure++;
        if (before === now || (await isCorrected(codec, rules, request, before, now).catch(() => false))) continue;
        t.fail(`round ${round}`, { rules, options, ...describe(before, now), request: request.toString("base64") });
      }
    }
    t.ok(withoutFailure > FUZZ_ROUNDS, `${withoutFailure} requests had no failure`);
  });
}
