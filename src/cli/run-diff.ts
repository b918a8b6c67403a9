import type { Codec } from "../formats/codec.js";
import { type Chunk, readChunks } from "../formats/files/chunks.js";
import { placeOfLine } from "../formats/json/lines.js";
import { mapRecords } from "../formats/reading.js";
import { transform } from "../formats/transform.js";
import { Comparison } from "../recordings/comparison.js";
import { lazy } from "../runtime/lazy.js";
import { codecNamed } from "../shippers/codecs.js";
import { type InputFlags, inspectionFor } from "./flags.js";
import { asLines, paintChanges, print, warn } from "./print.js";
import { loadRules, type RuleSource } from "./rules.js";
import { Tally } from "./tally.js";

/** `run --diff`: prints how the results of the new rules differ from those of the old. */
export async function runDiff(
  oldSource: RuleSource,
  newSource: RuleSource,
  files: string[],
  flags: InputFlags,
): Promise<void> {
  const format = flags.text ? "text" : "ndjson";
  const [codec, inspection] = await Promise.all([codecNamed(format), inspectionFor(flags)]);
  // One clock for both, or a rule that reads it would change every record.
  let now = Date.now();
  const oldRules = loadRules(oldSource, flags, { now: () => now }).engine;
  const newRules = loadRules(newSource, flags, { now: () => now, observer: inspection?.observer }).engine;
  const comparison = new Comparison();
  const tally = new Tally(flags);
  try {
    for (const file of files) {
      for await (const chunk of readChunks(file, format, { warn, encoding: flags.encoding, limits: newRules.limits })) {
        now = Date.now();
        const options = { origin: chunk.origin, shows: true };
        const before = await transform(oldRules, codec, chunk.bytes, options);
        const after = await transform(newRules, codec, chunk.bytes, options);
        await inspection?.afterBatch();
        await print(asLines(paintChanges(comparison.add(placesIn(chunk, codec), before, after))));
        tally.add(after);
      }
    }
    tally.finish();
    await print(asLines(comparison.totals()));
    inspection?.finish();
  } finally {
    await Promise.all([oldRules.close(), newRules.close()]);
  }
}

/** Names each record by its line. The chunk is read for that only if one of its records differs. */
function placesIn({ bytes, origin }: Chunk, codec: Codec): (position: number) => string {
  const places = lazy(() => mapRecords(codec, bytes, { origin }, ({ arrival }) => placeOfLine(arrival, origin)));
  return (position) => places()[position]!;
}
