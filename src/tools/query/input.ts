import type { LogRecord } from "../../record/record.js";
import { isRecording, Recording } from "../../recordings/recording.js";
import { recordsOf } from "../../recordings/records.js";
import { codecNamed } from "../../shippers/codecs.js";
import { type InputFormat, readChunks } from "../../formats/files/chunks.js";

/** The records of a recording, or of a file as `run` reads it, batch by batch. */
export async function* readRecords(
  path: string,
  format: InputFormat,
  warn: (message: string) => void,
  encoding?: string,
): AsyncGenerator<readonly LogRecord[]> {
  if (path !== "-" && (await isRecording(path))) {
    for await (const batch of (await Recording.open(path)).batches({ onLoss: warn }))
      yield (await recordsOf(batch, warn)) ?? [];
    return;
  }
  const codec = await codecNamed(format);
  for await (const { bytes, origin } of readChunks(path, format, warn, encoding))
    yield codec.decode(bytes, origin).records;
}
