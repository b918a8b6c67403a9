import type { Engine } from "../../engine/engine.js";
import { type InputFormat, readChunks } from "../../formats/files/chunks.js";
import { ndjson } from "../../formats/json/lines.js";
import { type ShownRecord, toNdjson } from "../../formats/json/shown.js";
import { mapRecords } from "../../formats/reading.js";
import { transform, type Transformed } from "../../formats/transform.js";
import { LogRecord } from "../../record/record.js";
import { isRecording, Recording } from "../../recordings/recording.js";
import { replayBatch } from "../../recordings/replay.js";
import { limitsOf } from "../../runtime/limits.js";
import { codecNamed } from "../../shippers/codecs.js";
import { attributesAmong } from "./shown-attributes.js";

/** The rules have judged these records already, and showing one can make it larger. */
const SHOWN_LIMITS = limitsOf({ record_bytes: 2 ** 30, fields: 2 ** 30 });

/** What rules make of the records of a recording, or of a file as `run` reads it, batch by batch. */
export async function* readResults(
  engine: Engine,
  path: string,
  format: InputFormat,
  warn: (message: string) => void,
  encoding?: string,
): AsyncGenerator<Transformed> {
  if (path !== "-" && (await isRecording(path))) {
    for await (const batch of (await Recording.open(path)).batches({ onLoss: warn })) {
      const results = await replayBatch(engine, batch, warn);
      if (results) yield results;
    }
    return;
  }
  const codec = await codecNamed(format);
  for await (const { bytes, origin } of readChunks(path, format, { warn, encoding, limits: engine.limits })) {
    yield await transform(engine, codec, bytes, { origin, shows: true });
  }
}

/** Reads results again, so that a search finds their protocol data and their marks as fields. */
export function mapShown<T>(records: readonly ShownRecord[], visit: (record: LogRecord) => T): T[] {
  return mapRecords(ndjson, toNdjson(records), { isTransformed: true, limits: SHOWN_LIMITS }, (record) => {
    const { attributes } = records[record.position]!;
    return visit(attributes ? new LogRecord(record.fields, record.arrival, attributesAmong(attributes)) : record);
  });
}
