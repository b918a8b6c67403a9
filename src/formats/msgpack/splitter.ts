import { kernel } from "../../kernel/kernel.js";
import { Fault, Register } from "../../kernel/layout.js";
import { withInput } from "../../kernel/lease.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { LoglatheError } from "../../runtime/errors.js";

const SMALL_PIECE_BYTES = 1024;

/** Cuts a stream of MessagePack into its top-level values. It looks at no byte twice, however the stream is chunked. */
export class Splitter {
  /** Bytes held of a value that is not whole yet. */
  buffered = 0;
  private pieces: Buffer[] = [];
  /** What the top-level value still lacks: values that have not begun, and payload bytes of one that has. */
  private valuesLeft = 1;
  private bytesLeft = 0;
  /** The first bytes of a head whose length has not all come. */
  private brokenHead: Buffer = Buffer.alloc(0);

  /**
   * Yields the values that `chunk` completes, each as a copy. Throws the code `malformed`, or the code `limit`
   * as soon as a header promises more than `request_bytes`; the rest of the stream cannot be read then.
   */
  *push(chunk: Buffer): Generator<Buffer, void, undefined> {
    const { ends, isMalformed } = this.scan(chunk);
    let start = 0;
    for (const end of ends) {
      this.checkSize(end - start);
      this.hold(chunk.subarray(start, (start = end)));
      yield this.takeValue();
    }
    if (isMalformed) throw new LoglatheError("malformed", "the request is not valid MessagePack: an unused type");
    if (start === chunk.length) return;
    this.checkSize(chunk.length - start + this.bytesLeft + this.valuesLeft);
    this.hold(chunk.subarray(start));
  }

  private checkSize(more: number): void {
    if (this.buffered + more > currentLimits().request_bytes) throw limitError("request_bytes", "the request");
  }

  private hold(piece: Buffer): void {
    const last = this.pieces.at(-1);
    // A sender that trickles must not cost an object for each byte.
    if (last && last.length + piece.length < SMALL_PIECE_BYTES)
      this.pieces.push(Buffer.concat([this.pieces.pop()!, piece]));
    else this.pieces.push(piece);
    this.buffered += piece.length;
  }

  private takeValue(): Buffer {
    const value = Buffer.concat(this.pieces, this.buffered);
    this.pieces = [];
    this.buffered = 0;
    return value;
  }

  /** Where in `chunk` top-level values end. The inside of a long payload never reaches the kernel. */
  private scan(chunk: Buffer): { ends: number[]; isMalformed: boolean } {
    const ends: number[] = [];
    const skipped = Math.min(this.bytesLeft, chunk.length);
    this.bytesLeft -= skipped;
    if (this.bytesLeft > 0) return { ends, isMalformed: false };
    const { brokenHead } = this;
    const rest = brokenHead.length > 0 ? Buffer.concat([brokenHead, chunk]) : chunk.subarray(skipped);
    return withInput(rest, (start, end) => {
      const { call } = kernel;
      for (let position = start; ; this.valuesLeft = 1) {
        position = call.skipSomeValues(position, end, this.valuesLeft);
        this.valuesLeft = call.valuesStillToCome();
        this.bytesLeft = call.bytesStillToCome();
        if (this.valuesLeft + this.bytesLeft === 0) {
          ends.push(chunk.length - (end - position));
          continue;
        }
        this.brokenHead = Buffer.from(rest.subarray(position - start));
        return { ends, isMalformed: kernel.words[Register.Fault] === Fault.UnknownType };
      }
    });
  }
}
