import type * as Pako from "pako";
import { RuleError } from "../../runtime/errors.js";
import { lazyPackage } from "../../runtime/lazy.js";
import { checkValueSize } from "../../runtime/limits.js";

export type Container = "gzip" | "zlib";

export const pako = lazyPackage<typeof Pako>("pako");

const WINDOW_BITS = { zlib: 15, gzip: 31 };
const DEFLATE_METHOD = 8;
const MEMORY_LEVEL = 8;
const LARGEST_CHUNK = 64 * 1024;

/**
 * Gives the bytes that CPython does, which takes pako's legacy hash. A gzip header's time is zero.
 * One stream serves every record, since setting up its tables costs more than compressing a log line.
 */
export function compressor(container: Container, level: number): (data: Uint8Array) => Uint8Array {
  const { ZStream, zlibDeflate, zlibDeflateInit2, zlibDeflateReset, Z_DEFAULT_STRATEGY, Z_FINISH, Z_OK } = pako();
  const stream = new ZStream();
  zlibDeflateInit2(stream, level, DEFLATE_METHOD, WINDOW_BITS[container], MEMORY_LEVEL, Z_DEFAULT_STRATEGY, true);
  return (data) => {
    zlibDeflateReset(stream);
    Object.assign(stream, { input: data, next_in: 0, avail_in: data.length });
    const chunks: Uint8Array[] = [];
    let status;
    do {
      const output = Buffer.allocUnsafe(chunkFor(data.length));
      Object.assign(stream, { output, next_out: 0, avail_out: output.length });
      status = zlibDeflate(stream, Z_FINISH);
      chunks.push(output.subarray(0, stream.next_out));
    } while (status === Z_OK);
    return Buffer.concat(chunks);
  };
}

/** Stops at the limit on a value's size: a few kilobytes can inflate to gigabytes. */
export function decompress(data: Uint8Array, container: Container): Buffer {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const collect = (chunk: Uint8Array) => {
    checkValueSize((size += chunk.length));
    chunks.push(chunk);
  };
  if (container === "zlib") inflate(data, container, collect);
  // Zeros may follow each member of a gzip file, and pako stops at them.
  else for (let rest = data; rest.length > 0;) rest = withoutLeadingZeros(inflate(rest, container, collect));
  return Buffer.concat(chunks, size);
}

/** Gives what follows the compressed stream. */
function inflate(data: Uint8Array, container: Container, onData: (chunk: Uint8Array) => void): Uint8Array {
  const inflater = new (pako().Inflate)({ windowBits: WINDOW_BITS[container], chunkSize: chunkFor(data.length * 4) });
  let input = { next_in: 0 };
  inflater.onStart = (stream) => (input = stream);
  inflater.onData = onData;
  if (!inflater.push(data, true)) {
    const problem = inflater.err === pako().Z_BUF_ERROR ? "it is cut short" : inflater.msg;
    throw new RuleError(`the data is not valid ${container}: ${problem}`);
  }
  return data.subarray(input.next_in);
}

/** Log values are small, and clearing pako's default buffer would cost more than filling it. */
function chunkFor(expectedSize: number): number {
  return Math.min(expectedSize + 256, LARGEST_CHUNK);
}

function withoutLeadingZeros(bytes: Uint8Array): Uint8Array {
  const start = bytes.findIndex((byte) => byte !== 0);
  return bytes.subarray(start === -1 ? bytes.length : start);
}
