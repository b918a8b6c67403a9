import { Ascii } from "../../kernel/ascii.js";
import { messageOf } from "../../runtime/errors.js";
import { ByteSource } from "./source.js";
import { asUtf8, type Transcoding } from "./transcoding.js";

export const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** How much of a file tells what it is. */
const HEAD_BYTES = 64 * 1024;
/** Deflate expands a thousandfold at most, and what one piece becomes is held at once. */
const DEFLATED_BYTES = 16 * 1024;

/* eslint-disable no-control-regex -- these patterns are about bytes that are not text */
const NOT_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^\x89LLREC/, "a recording, which `loglathe replay` reads"],
  [/^PK\x03\x04/, "a zip archive or a spreadsheet; unpack or export it first"],
  [/^.{257}ustar( {2})?\0/s, "a tar archive; unpack it first"],
  [/^\x28\xb5\x2f\xfd/, "compressed with zstd; pipe it through `zstd -dc`"],
  [/^\xfd7zXZ\0/, "compressed with xz; pipe it through `xz -dc`"],
  [/^BZh\d1AY&SY/, "compressed with bzip2; pipe it through `bzip2 -dc`"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "UTF-32; save it as UTF-8"],
];
/** Without tab, escape and the others that a terminal's output has. */
const CONTROLS = /[\x01-\x06\x0e-\x1a\x1c-\x1f]/g;
/* eslint-enable no-control-regex */

/** What a file holds as UTF-8 with line feeds, however it was saved. Plain UTF-8 stays the source that it is. */
export async function decoded(source: ByteSource, transcoding: Transcoding): Promise<ByteSource> {
  const head = await source.peek((bytes) => bytes.length >= 4 || bytes.includes(Ascii.Newline));
  if (head[0] === 0x1f && head[1] === 0x8b) return decoded(ByteSource.of(inflate(source)), transcoding);
  const [, format] = NOT_TEXT.find(([magic]) => magic.test(head.toString("latin1", 0, 512))) ?? [];
  if (format) throw new Error(`it is ${format}`);
  return withLineFeeds(asUtf8(source, head, transcoding));
}

async function withLineFeeds(source: ByteSource): Promise<ByteSource> {
  const head = await source.peek(
    (bytes) =>
      bytes.length >= HEAD_BYTES || bytes.includes(Ascii.Newline) || bytes.subarray(0, -1).includes(Ascii.Return),
  );
  if (isBinary(head.toString("latin1", 0, HEAD_BYTES))) throw new Error("it is a binary file, not text");
  if (BYTE_ORDER_MARK.equals(head.subarray(0, BYTE_ORDER_MARK.length))) source.skip(BYTE_ORDER_MARK.length);
  // Among line feeds a lone return is part of its line, as in a progress bar.
  return head.includes(Ascii.Return) && !head.includes(Ascii.Newline) ? ByteSource.of(replaceReturns(source)) : source;
}

/** Zeros alone do not tell: a log that was truncated under its writer begins with them. */
function isBinary(head: string): boolean {
  const filled = head.replaceAll("\0", "");
  const controls = filled.match(CONTROLS)?.length ?? 0;
  return filled.length < head.length && controls > 3 && controls > filled.length / 25;
}

/** Piece by piece and not through a pipeline, which on an error drops what it has inflated before. */
async function* inflate(source: ByteSource): AsyncGenerator<Buffer> {
  const { createGunzip } = await import("node:zlib");
  const inflated: Buffer[] = [];
  const gunzip = createGunzip({ chunkSize: HEAD_BYTES }).on("data", (piece: Buffer) => inflated.push(piece));
  let fault: unknown;
  let resume: () => void;
  gunzip.on("error", (error) => (fault = error)).on("close", () => resume());
  async function* step(act: (done: () => void) => void): AsyncGenerator<Buffer> {
    if (!gunzip.destroyed) await new Promise<void>((resolve) => act((resume = resolve)));
    yield Buffer.concat(inflated.splice(0));
    if (fault) throw new Error(`its gzip data is damaged (${messageOf(fault)})`);
  }
  for await (const piece of source.pieces(DEFLATED_BYTES)) yield* step((done) => gunzip.write(piece, done));
  yield* step(() => gunzip.end());
}

async function* replaceReturns(source: ByteSource): AsyncGenerator<Buffer> {
  let followsReturn = false;
  for await (const piece of source.pieces()) {
    const text = piece.toString("latin1", followsReturn && piece[0] === Ascii.Newline ? 1 : 0);
    followsReturn = piece.at(-1) === Ascii.Return;
    yield Buffer.from(text.replace(/\r\n?/g, "\n"), "latin1");
  }
}
