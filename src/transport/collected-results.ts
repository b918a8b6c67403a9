import { type Pieces, sizeOf } from "./pieces.js";
import type { ResultSink } from "./stage.js";

/** Keeps a request's results, for a caller that needs all of them at once. */
export class CollectedResults implements ResultSink {
  readonly isClosed = false;
  /** The messages one after another. Past `mostBytes` they are only counted. */
  pieces: Buffer[] = [];
  size = 0;

  constructor(private readonly mostBytes = Infinity) {}

  push(message: Pieces): void {
    this.size += sizeOf(message);
    if (this.size <= this.mostBytes) for (const piece of message) this.pieces.push(piece);
  }

  reset(): void {
    this.pieces = [];
    this.size = 0;
  }
}
