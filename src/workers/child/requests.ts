import { readSync } from "node:fs";
import type { UnreadRequest } from "../../formats/transform.js";
import { DATA_FD } from "../messages.js";

/** In the order in which their bytes lie in the pipe. */
const inPipe: PipedRequest[] = [];

/** A request that stays in the pipe until its job asks for it, so that it is read straight to where the rules need it. */
export class PipedRequest implements UnreadRequest {
  /** Where a later request was asked for first, this one had to be taken out of its way. */
  private bytes: Buffer | undefined;

  constructor(readonly length: number) {
    inPipe.push(this);
  }

  readInto(target: Uint8Array): void {
    if (this.bytes) target.set(this.bytes);
    else this.read(target);
    this.bytes = undefined;
  }

  /** For a job that has ended, perhaps without asking. */
  discard(): void {
    if (inPipe.includes(this)) this.read(Buffer.allocUnsafe(this.length));
  }

  private read(target: Uint8Array): void {
    while (inPipe[0] !== this) {
      const earlier = inPipe[0]!;
      earlier.read((earlier.bytes = Buffer.allocUnsafe(earlier.length)));
    }
    inPipe.shift();
    for (let filled = 0; filled < this.length;) {
      const count = readSync(DATA_FD, target, filled, this.length - filled, null);
      if (count === 0) process.exit(1);
      filled += count;
    }
  }
}
