import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { parseRecords } from "#dist/recordings/diff.js";
import { segmentName } from "#dist/recordings/format.js";
import { toNdjson } from "#dist/formats/json/shown.js";
import { recordsOf } from "#dist/recordings/records.js";
import { FUZZ_ROUNDS, mutate } from "../support/mutation.js";
import { seeded } from "../support/random.js";
import { FIXTURE, readRecording, writeRecording } from "../support/recordings.js";

const { batches } = await readRecording(FIXTURE);

t.test(
  "a damaged segment gives exactly the entries that are intact, and says so where it passes over bytes",
  async (t) => {
    const random = seeded(7);
    const directory = await writeRecording(t, batches);
    const path = join(directory, segmentName(0));
    const original = readFileSync(path);
    let end = 16;
    const ranges = batches.map(({ request }) => [end, (end += 36 + request.length)]);
    const faults = [];
    for (let round = 0; round < FUZZ_ROUNDS; round++) {
      const damaged = mutate(random, original);
      writeFileSync(path, damaged);
      const intact = batches.filter((_, at) =>
        original.subarray(...ranges[at]).equals(damaged.subarray(...ranges[at])),
      );
      const isPrefix = damaged.length <= 16 || ranges.some(([, end]) => damaged.equals(original.subarray(0, end)));
      const read = await readRecording(directory);
      if (!isDeepStrictEqual(read.batches, intact) || isPrefix !== (read.losses.length === 0)) faults.push(round);
    }
    t.same(faults, []);
  },
);

t.test("whatever request was recorded is left out, or shown as a line of JSON for each record", async (t) => {
  const random = seeded(8);
  const faults = [];
  let shown = 0;
  for (let round = 0; round < FUZZ_ROUNDS * 5; round++) {
    const batch = random.pick(batches);
    const records = (await recordsOf({ ...batch, request: mutate(random, batch.request) }, () => undefined)) ?? [];
    shown += records.length;
    if (parseRecords(toNdjson(records)).length !== records.length) faults.push(round);
  }
  t.same(faults, []);
  t.ok(shown > 0);
});
