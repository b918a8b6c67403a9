// Node reads each 64 KiB into a new buffer, and V8 answers every 24 MiB of those with a full collection, which costs the
// main process more than all else that it does. Buffers that are given back at once do not count.
import threads from "node:worker_threads";
import { PieceQueue, type Pieces } from "./pieces.js";

/** Smaller buffers are not worth the call, and may be somebody's constant. */
const LEAST_BYTES = 16 * 1024;

/** What is transferred to a closed port is freed. Node 20 has no `ArrayBuffer.prototype.transfer`. */
const { port1: nowhere } = new threads.MessageChannel();
nowhere.close();

/** Whether a buffer is the pool that Node cuts small ones from. To transfer that throws, though not yet in Node 20. */
const { isMarkedAsUntransferable: isPool } = threads as { isMarkedAsUntransferable?: (buffer: object) => boolean };

/**
 * Frees the buffers that `pieces` fill, so that they cannot hold anybody else's bytes. Those pieces are empty afterwards,
 * and no write may still be reading them. `framingBytes` before a piece are known to be no data.
 */
export function free(pieces: Pieces, framingBytes = 0): void {
  const filled: Buffer[] = [];
  let previous: Buffer | undefined;
  let filledTo = 0;
  for (const piece of pieces) {
    if (piece.buffer !== previous?.buffer) filledTo = 0;
    if (piece.byteOffset - filledTo <= framingBytes) filledTo = piece.byteOffset + piece.length;
    if (filledTo === piece.buffer.byteLength) filled.push(piece);
    previous = piece;
  }
  freeBuffersOf(filled);
}

/** The same for pieces whose buffers are known to hold nothing else. */
export function freeBuffersOf(pieces: Pieces): void {
  const buffers = new Set(pieces.map(({ buffer }) => buffer as ArrayBuffer));
  const large = [...buffers].filter((buffer) => buffer.byteLength >= LEAST_BYTES && !isPool?.(buffer));
  if (large.length > 0) nowhere.postMessage(undefined, large);
}

/**
 * A queue of a socket's reads that nobody else holds. What is taken is a copy, which can be freed whole, and each read is
 * freed once it is used up. What `peek` gives therefore lasts only until the next `take`.
 */
export class ReadQueue extends PieceQueue {
  override take(count = this.size): Buffer[] {
    const taken = super.take(count);
    const copy = Buffer.concat(taken);
    if (taken.at(-1)?.buffer === this.pieces[0]?.buffer) taken.pop();
    if (taken.length > 0) freeBuffersOf(taken);
    return count > 0 ? [copy] : [];
  }
}
