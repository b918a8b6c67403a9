import { kernel } from "../../kernel/kernel.js";
import { Fault, Register } from "../../kernel/layout.js";
import { withInput } from "../../kernel/lease.js";
import { LoglatheError } from "../../runtime/errors.js";

/** The kernel gets a chunk in growing windows, since the values often end long before the chunk does. */
const FIRST_WINDOW_BYTES = 1024;
const LAST_WINDOW_BYTES = 64 * 1024;

/** Finds where some values end in a stream of MessagePack. It looks at no byte twice, however the stream is cut. */
export class Skipper {
  /** Payload bytes that the last value to begin still lacks. They never reach the kernel. */
  private bytesLeft = 0;
  /** The first bytes of a head whose length has not all come. */
  private brokenHead: Buffer | undefined = undefined;
  private windowBytes = FIRST_WINDOW_BYTES;

  constructor(private valuesLeft: number) {}

  /** At least this many bytes are still to come. */
  get bytesToCome(): number {
    return this.bytesLeft + this.valuesLeft;
  }

  /** Where in the stream's next `chunk` the values end; undefined where they go on. Throws the code `malformed`. */
  skip(chunk: Buffer, position = 0): number | undefined {
    for (;;) {
      const passed = Math.min(this.bytesLeft, chunk.length - position);
      this.bytesLeft -= passed;
      position += passed;
      if (this.bytesToCome === 0) return position;
      if (position === chunk.length) return undefined;
      const window = chunk.subarray(position, position + this.windowBytes);
      this.windowBytes = Math.min(this.windowBytes * 8, LAST_WINDOW_BYTES);
      position += window.length - this.skipIn(this.brokenHead ? Buffer.concat([this.brokenHead, window]) : window);
    }
  }

  /** Gives how many of the bytes lie behind the values. */
  private skipIn(bytes: Buffer): number {
    return withInput(bytes, (start, end) => {
      const { call } = kernel;
      const position = call.skipSomeValues(start, end, this.valuesLeft);
      this.valuesLeft = call.valuesStillToCome();
      this.bytesLeft = call.bytesStillToCome();
      this.brokenHead = undefined;
      if (this.bytesToCome === 0) return end - position;
      if (kernel.words[Register.Fault] === Fault.UnknownType) throw unusedType();
      if (position < end) this.brokenHead = bytes.subarray(position - start);
      return 0;
    });
  }
}

/** Where each of the values ends that are whole at the start of `bytes`, up to `most` of them. */
export function endsOfValues(bytes: Buffer, most = Infinity): number[] {
  return withInput(bytes, (start, end) => {
    const ends: number[] = [];
    for (let position = start; position < end && ends.length < most;) {
      position = kernel.call.skipValues(position, end, 1);
      if (position === 0) break;
      ends.push(position - start);
    }
    return ends;
  });
}

export function unusedType(): LoglatheError {
  return new LoglatheError("malformed", "the request is not valid MessagePack: an unused type");
}
