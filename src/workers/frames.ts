// A frame is the length of its head and that of its payload, in 32 bits each, then the head in JSON, then the payload.
import { ReadQueue } from "../transport/freeing.js";
import { joined, type Pieces } from "../transport/pieces.js";

const LENGTHS_BYTES = 8;

/** All of a frame but its payload, which is written from wherever it lies. */
export function frameStart(head: object, payloadBytes = 0): Buffer {
  const json = JSON.stringify(head);
  const headBytes = Buffer.byteLength(json);
  const start = Buffer.allocUnsafe(LENGTHS_BYTES + headBytes);
  start.writeUInt32LE(headBytes, 0);
  start.writeUInt32LE(payloadBytes, 4);
  start.write(json, LENGTHS_BYTES);
  return start;
}

/** Gives a listener for a stream's data, which calls `onFrame` for each whole frame. */
export function frameReader<Head>(onFrame: (head: Head, payload: Pieces) => void): (piece: Buffer) => void {
  const unread = new ReadQueue();
  return (piece) => {
    unread.push(piece);
    while (unread.size >= LENGTHS_BYTES) {
      const lengths = unread.peek(LENGTHS_BYTES);
      const startBytes = LENGTHS_BYTES + lengths.readUInt32LE(0);
      const payloadBytes = lengths.readUInt32LE(4);
      if (unread.size < startBytes + payloadBytes) return;
      const head = JSON.parse(joined(unread.take(startBytes)).toString("utf8", LENGTHS_BYTES)) as Head;
      onFrame(head, unread.take(payloadBytes));
    }
  };
}
