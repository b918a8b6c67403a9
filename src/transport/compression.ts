import { pipeline } from "node:stream";
import { promisify } from "node:util";
import { createGunzip, gzip } from "node:zlib";
import { LoglatheError, type RuleError } from "../runtime/errors.js";
import { lazy } from "../runtime/lazy.js";
import { limitError, type Limits } from "../runtime/limits.js";
import { asBuffer } from "../values/utf8.js";
import { joined, type Pieces } from "./pieces.js";
import { type Frames, groupsOfFrames } from "./zstd-frames.js";

const GZIP_CHUNK_BYTES = 512 * 1024;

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
export async function inflate(encoding: string, compressed: Pieces, limits: Limits): Promise<Pieces> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of inflating(encoding, compressed, limits)) {
    if ((size += piece.length) > limits.request_bytes) throw tooLarge(limits);
    pieces.push(piece);
  }
  return pieces;
}

/** As `inflate`, but only as fast as the result is taken, so that the limit holds only for each frame of zstd. */
export async function* inflating(encoding: string, compressed: Pieces, limits: Limits): AsyncGenerator<Buffer> {
  if (encoding !== "gzip" && encoding !== "zstd") {
    throw new LoglatheError("malformed", "the request's compression is not supported: use gzip, zstd or none");
  }
  const bytes = joined(compressed);
  if (bytes.length === 0) throw damaged(encoding, "unexpected end of data");
  // Each chunk is a trip to the thread pool, and the default is 16 KiB.
  if (encoding === "gzip")
    yield* gunzipping([bytes], Math.min(Math.max(bytes.length * 8, 16 * 1024), GZIP_CHUNK_BYTES));
  else for (const frames of groupsOfFrames(bytes)) yield await inflateZstd(frames, limits);
}

export function deflateGzip(pieces: Pieces): Promise<Buffer> {
  return promisify(gzip)(joined(pieces));
}

/** Undoes gzip only as fast as the result is taken. What `source` throws is passed on. */
export async function* gunzipping(
  source: AsyncIterable<Buffer> | Pieces,
  chunkSize = GZIP_CHUNK_BYTES,
): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(source, createGunzip({ chunkSize }), () => undefined);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === "Z_DATA_ERROR" || code === "Z_BUF_ERROR" ? damaged("gzip", message) : error;
  }
}

async function inflateZstd({ bytes, mostBytes }: Frames, limits: Limits): Promise<Buffer> {
  if (mostBytes === 0) return Buffer.alloc(0);
  // The decoder writes no more than it is given room for, and tells of any failure by giving nothing.
  const inflated = (await zstd()).decode(bytes, Math.min(mostBytes, limits.request_bytes));
  if (inflated.length > 0) return asBuffer(inflated);
  throw mostBytes > limits.request_bytes ? tooLarge(limits) : damaged("zstd", "a block or a checksum is wrong");
}

function tooLarge(limits: Limits): RuleError {
  return limitError("request_bytes", "the inflated request", limits);
}

function damaged(encoding: string, reason: string): LoglatheError {
  return new LoglatheError("malformed", `the request is not valid ${encoding}: ${reason}`);
}
