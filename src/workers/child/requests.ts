import { readSync } from "node:fs";
import type { UnreadRequest } from "../../formats/transform.js";
import { DATA_FD } from "../messages.js";

const SKIPPED_AT_ONCE_BYTES = 64 * 1024;

/** How many bytes of requests have been announced, and how many of those have been taken from the pipe. */
let announcedBytes = 0;
let takenBytes = 0;

/** A request that stays in the pipe until its job begins, so that it is read straight into the kernel's memory. */
export class PipedRequest implements UnreadRequest {
  private readonly offset = announcedBytes;

  constructor(readonly length: number) {
    announcedBytes += length;
  }

  readInto(target: Uint8Array): void {
    if (takenBytes > this.offset) throw new Error("requests must be read once, and in order");
    skipTo(this.offset);
    take(target);
  }

  /** For a job that has begun, and may have failed before it read. */
  skipIfUnread(): void {
    skipTo(this.offset + this.length);
  }
}

function skipTo(offset: number): void {
  while (takenBytes < offset) take(Buffer.allocUnsafe(Math.min(offset - takenBytes, SKIPPED_AT_ONCE_BYTES)));
}

function take(target: Uint8Array): void {
  for (let filled = 0; filled < target.length;) {
    const count = readSync(DATA_FD, target, filled, target.length - filled, null);
    if (count === 0) process.exit(1);
    filled += count;
  }
  takenBytes += target.length;
}
