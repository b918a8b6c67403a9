import type { Writable } from "node:stream";

/** Bytes in the buffers that they arrived in. Joining them would be a copy, and a write can take them all at once. */
export type Pieces = readonly Buffer[];

/** Neighbours that together are smaller than this are joined: a sender that trickles must not cost an object a byte. */
const SMALL_BYTES = 512;

export function sizeOf(pieces: Pieces): number {
  let size = 0;
  for (const piece of pieces) size += piece.length;
  return size;
}

export function joined(pieces: Pieces): Buffer {
  return pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
}

/** The bytes from `start` up to `end`, without a copy. */
export function slice(pieces: Pieces, start: number, end = Infinity): Buffer[] {
  const within: Buffer[] = [];
  for (const piece of pieces) {
    if (end <= 0) break;
    if (start < piece.length)
      within.push(start <= 0 && end >= piece.length ? piece : piece.subarray(Math.max(start, 0), end));
    start -= piece.length;
    end -= piece.length;
  }
  return within;
}

/** Writes the pieces with one system call, which also takes whatever else is written in this tick. */
export function writePieces(stream: Writable, pieces: Pieces): void {
  if (!stream.writableCorked) {
    stream.cork();
    process.nextTick(() => stream.uncork());
  }
  for (const piece of pieces) stream.write(piece);
}

/** Bytes that have arrived and are yet to be taken. */
export class PieceQueue {
  size = 0;
  /** For reading only. */
  readonly pieces: Buffer[] = [];

  push(piece: Buffer): void {
    const last = this.pieces.at(-1);
    if (last && last.length + piece.length < SMALL_BYTES)
      this.pieces[this.pieces.length - 1] = Buffer.concat([last, piece]);
    else this.pieces.push(piece);
    this.size += piece.length;
  }

  /** A buffer that begins with the first `count` bytes, which stay in the queue. There must be as many. */
  peek(count: number): Buffer {
    const first = this.pieces[0]!;
    return first.length >= count ? first : Buffer.concat(this.pieces, count);
  }

  take(count = this.size): Buffer[] {
    this.size -= count;
    let whole = 0;
    while (whole < this.pieces.length && this.pieces[whole]!.length <= count) count -= this.pieces[whole++]!.length;
    const taken = this.pieces.splice(0, whole);
    if (count > 0) {
      taken.push(this.pieces[0]!.subarray(0, count));
      this.pieces[0] = this.pieces[0]!.subarray(count);
    }
    return taken;
  }
}
