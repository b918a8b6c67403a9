import { limitError, currentLimits } from "../../runtime/limits.js";
import { FIXED_SIZES, type Format, FORMATS } from "./formats.js";
import { LoglatheError } from "../../runtime/errors.js";

const UNFINISHED = -1;
const SMALL_PIECE_BYTES = 1024;

/** Cuts a stream of MessagePack into its top-level values. It looks at no byte twice, however the stream is chunked. */
export class Splitter {
  /** Bytes held of a value that is not whole yet. */
  buffered = 0;
  private pieces: Buffer[] = [];
  /** What the top-level value still lacks: values that have not begun, and payload bytes of one that has. */
  private valuesLeft = 1;
  private bytesLeft = 0;
  /** A header whose length has not all come. */
  private format: Format | undefined = undefined;
  private lengthBytesLeft = 0;
  private length = 0;

  /**
   * Yields the values that `chunk` completes, each as a copy. Throws the code `malformed`, or the code `limit`
   * as soon as a header promises more than `request_bytes`; the rest of the stream cannot be read then.
   */
  *push(chunk: Buffer): Generator<Buffer, void, undefined> {
    for (let start = 0; start < chunk.length;) {
      const end = this.scan(chunk, start);
      const piece = chunk.subarray(start, end === UNFINISHED ? chunk.length : end);
      if (this.buffered + piece.length + this.bytesLeft + this.valuesLeft > currentLimits().request_bytes) {
        throw limitError("request_bytes", "the request");
      }
      this.hold(piece);
      if (end === UNFINISHED) return;
      start = end;
      yield this.takeValue();
    }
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
    this.valuesLeft = 1;
    return value;
  }

  /** Where in `chunk` the top-level value ends. */
  private scan(chunk: Buffer, position: number): number {
    let { valuesLeft, format, lengthBytesLeft, length } = this;
    position += this.bytesLeft;
    while (position < chunk.length && (valuesLeft > 0 || format)) {
      if (!format) {
        const size = FIXED_SIZES[chunk[position]!]!;
        valuesLeft--;
        position += size;
        if (size > 0) continue;
        format = FORMATS[chunk[position++]!];
        if (!format) throw new LoglatheError("malformed", "the request is not valid MessagePack: an unused type");
        lengthBytesLeft = format.lengthBytes;
        length = 0;
      }
      for (; lengthBytesLeft > 0 && position < chunk.length; lengthBytesLeft--)
        length = length * 256 + chunk[position++]!;
      if (lengthBytesLeft > 0) break;
      if (format.valuesPerUnit === 0) position += length + format.fixedLength;
      else valuesLeft += (length + format.fixedLength) * format.valuesPerUnit;
      format = undefined;
    }
    this.valuesLeft = valuesLeft;
    this.format = format;
    this.lengthBytesLeft = lengthBytesLeft;
    this.length = length;
    this.bytesLeft = Math.max(position - chunk.length, 0);
    return valuesLeft === 0 && this.bytesLeft === 0 && !format ? position : UNFINISHED;
  }
}
