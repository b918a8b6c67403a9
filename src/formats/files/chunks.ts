import { Ascii } from "../../kernel/ascii.js";
import { unreadableFile } from "../../values/text-file.js";
import { decoded } from "./decoding.js";
import { JsonSplitter } from "./json-splitter.js";
import { type Chunk, LineSplitter } from "./line-splitter.js";
import { describeMisreading } from "./misreadings.js";
import { ByteSource } from "./source.js";
import { hasCode, LoglatheError } from "../../runtime/errors.js";
import type { Limits } from "../../runtime/limits.js";

/** Each chunk costs a time-out of its own, which takes as long as a hundred records do. */
const CHUNK_BYTES = 3 * 1024 * 1024;

export type { Chunk };
export type InputFormat = "ndjson" | "text";

export interface FileOptions {
  readonly warn?: (message: string) => void;
  readonly encoding?: string | undefined;
  readonly limits?: Limits;
}

/**
 * Reads a file, or `-` for standard input, in chunks of a record a line. Throws the code `file`.
 * The bytes of a chunk last until the next is asked for.
 */
export async function* readChunks(
  path: string,
  format: InputFormat,
  { warn, encoding, limits }: FileOptions = {},
): AsyncGenerator<Chunk> {
  const name = path === "-" ? "standard input" : path;
  const splitter = splitterFor(format, name, limits);
  let source: ByteSource | undefined;
  try {
    source = await ByteSource.open(path);
    let hasWarned = false;
    const text = await decoded(source, { encoding, warn: (problem) => warn?.(`${name} ${problem}`) });
    for await (const chunk of split(text, splitter)) {
      const misreading = warn && !hasWarned ? describeMisreading(chunk, encoding) : undefined;
      if (misreading) {
        warn?.(misreading);
        hasWarned = true;
      }
      yield chunk;
    }
  } catch (error) {
    if (hasCode(error, "platform")) throw error;
    if ((error as NodeJS.ErrnoException).code === "EISDIR")
      throw new LoglatheError("file", `cannot read ${name}: it is a folder; name the files in it`);
    throw unreadableFile(splitter.line > 1 ? `${name} from line ${splitter.line} on` : name, error);
  } finally {
    await source?.close();
  }
}

/** The same for text that is all at hand. */
export function chunkOf(bytes: Buffer, name: string, format: InputFormat): Chunk {
  return (
    splitterFor(format, name).split(bytes, true) ?? { bytes: Buffer.alloc(0), origin: { file: name, firstLine: 1 } }
  );
}

function splitterFor(format: InputFormat, name: string, limits?: Limits): LineSplitter {
  return format === "text" ? new LineSplitter(name, limits) : new JsonSplitter(name, limits);
}

/** A chunk is a view of the buffer that was read into, so only the unfinished record at its end is ever moved. */
async function* split(source: ByteSource, splitter: LineSplitter): AsyncGenerator<Chunk> {
  let buffer = Buffer.alloc(0);
  let [start, end] = [0, 0];
  /** How many bytes the splitter left the last time. */
  let left = 0;
  for (let isLast = false; !isLast;) {
    if (buffer.length - end < CHUNK_BYTES / 4) {
      const unfinished = buffer.subarray(start, end);
      const size = Math.max(CHUNK_BYTES, unfinished.length * 2);
      if (size !== buffer.length) buffer = Buffer.allocUnsafeSlow(size);
      [start, end] = [0, unfinished.copy(buffer)];
    }
    const count = await source.read(buffer.subarray(end));
    end += count;
    isLast = count === 0;
    // Looking through a huge record after every read would take quadratic time. A writer that pauses ends its line.
    if (left > CHUNK_BYTES && end - start < left * 1.25 && !isLast && buffer[end - 1] !== Ascii.Newline) continue;
    const chunk = splitter.split(buffer.subarray(start, end), isLast);
    start += splitter.position;
    left = end - start;
    if (chunk) yield chunk;
  }
}
