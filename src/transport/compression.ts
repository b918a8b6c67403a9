import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { lazy } from "../runtime/lazy.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import { asBuffer } from "../values/utf8.js";
import { LoglatheError, type RuleError } from "../runtime/errors.js";

const ZSTD_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const LARGEST_BLOCK = 128 * 1024;

/** The reference decoder in WebAssembly, since Node 20 has no zstd. */
const zstd = lazy(async () => {
  const decoder = new (await import("zstddec")).ZSTDDecoder();
  await decoder.init();
  return decoder;
});

/**
 * Undoes `gzip` or `zstd`, of one member or several. Rejects with the code `limit` past `request_bytes`, and with
 * the code `malformed` for damaged data or any other encoding.
 */
export async function inflate(encoding: string, bytes: Buffer): Promise<Buffer> {
  if (encoding === "gzip") return inflateGzip(bytes);
  if (encoding === "zstd") return inflateZstd(bytes);
  throw new LoglatheError("malformed", "the request's compression is not supported: use gzip, zstd or none");
}

async function inflateGzip(bytes: Buffer): Promise<Buffer> {
  try {
    // Each chunk is a trip to the thread pool, and the default is 16 KiB.
    const chunkSize = Math.min(Math.max(bytes.length * 8, 16 * 1024), 1024 * 1024);
    return await promisify(gunzip)(bytes, { chunkSize, maxOutputLength: currentLimits().request_bytes });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") throw tooLarge();
    throw code === "Z_DATA_ERROR" || code === "Z_BUF_ERROR" ? damaged("gzip", message) : error;
  }
}

async function inflateZstd(bytes: Buffer): Promise<Buffer> {
  const most = mostZstdBytes(bytes);
  if (most === 0) return Buffer.alloc(0);
  const limit = currentLimits().request_bytes;
  // The decoder writes no more than it is given room for, and tells of any failure by giving nothing.
  const inflated = (await zstd()).decode(bytes, Math.min(most, limit));
  if (inflated.length > 0) return asBuffer(inflated);
  throw most > limit ? tooLarge() : damaged("zstd", "a block or a checksum is wrong");
}

/** What the frames inflate to at most, by their block headers (RFC 8878): a frame need not state its size. */
function mostZstdBytes(bytes: Buffer): number {
  let position = 0;
  const take = (count: number) => {
    if (position + count > bytes.length) throw damaged("zstd", "unexpected end of data");
    position += count;
    return position - count;
  };
  let most = 0;
  do {
    const magic = bytes.readUInt32LE(take(4));
    if (magic >>> 4 === SKIPPABLE_MAGIC) {
      take(bytes.readUInt32LE(take(4)));
      continue;
    }
    if (magic !== ZSTD_MAGIC) throw damaged("zstd", "incorrect header");
    const flags = bytes[take(1)]!;
    const isSingleSegment = (flags >> 5) & 1;
    const dictionaryBytes = [0, 1, 2, 4][flags & 3]!;
    const sizeBytes = [isSingleSegment, 2, 4, 8][flags >> 6]!;
    take(1 - isSingleSegment + dictionaryBytes + sizeBytes);
    for (let isLast = false; !isLast;) {
      const header = bytes.readUIntLE(take(3), 3);
      const type = (["raw", "repeat", "compressed"] as const)[(header >> 1) & 3];
      take(type === "repeat" ? 1 : header >> 3);
      most += type === "compressed" ? LARGEST_BLOCK : header >> 3;
      isLast = (header & 1) === 1;
    }
    const hasChecksum = (flags & 4) !== 0;
    if (hasChecksum) take(4);
  } while (position < bytes.length);
  return most;
}

function tooLarge(): RuleError {
  return limitError("request_bytes", "the inflated request");
}

function damaged(encoding: string, reason: string): LoglatheError {
  return new LoglatheError("malformed", `the request is not valid ${encoding}: ${reason}`);
}
