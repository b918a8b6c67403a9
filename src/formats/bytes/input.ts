import type { Key } from "../../record/key.js";
import { decodeUtf8 } from "../../values/utf8.js";
import { keyAt } from "./known-keys.js";

/** 64 KiB. V8 maps fresh pages for a string of 128 KiB or more. */
const WINDOW_BITS = 16;

/** The bytes of a request, with quick ways to read text from them. */
export class Input {
  readonly view: DataView;
  /** Held here, since asking a view for them is a call into the engine. */
  private readonly memory: ArrayBufferLike;
  private readonly offset: number;
  private readonly windows: (string | undefined)[];

  constructor(readonly bytes: Buffer) {
    this.memory = bytes.buffer;
    this.offset = bytes.byteOffset;
    this.view = new DataView(this.memory, this.offset, bytes.length);
    this.windows = new Array<undefined>((bytes.length >> WINDOW_BITS) + 1);
  }

  /** A view of the range, which is quicker to make than a `Buffer`. */
  slice(start: number, end: number): Uint8Array {
    return new Uint8Array(this.memory, this.offset + start, end - start);
  }

  text(start: number, end: number): string {
    return this.isAscii(start, end) ? this.asciiText(start, end) : decodeUtf8(this.bytes, start, end);
  }

  /** A slice of the string made of its window, which is far cheaper than a call into Node for each field. */
  asciiText(start: number, end: number): string {
    const window = start >> WINDOW_BITS;
    if (end >> WINDOW_BITS !== window) return this.bytes.toString("latin1", start, end);
    const base = window << WINDOW_BITS;
    return this.window(window).slice(start - base, end - base);
  }

  /** Where the next line feed is, or the end. */
  lineEnd(from: number): number {
    for (let window = from >> WINDOW_BITS; window < this.windows.length; window++) {
      const base = window << WINDOW_BITS;
      const found = this.window(window).indexOf("\n", from - base);
      if (found !== -1) return base + found;
    }
    return this.bytes.length;
  }

  key(start: number, end: number): Key {
    return keyAt(this, start, end);
  }

  isAscii(start: number, end: number): boolean {
    let bits = 0;
    let position = start;
    for (; position + 4 <= end; position += 4) bits |= this.view.getInt32(position, true);
    for (; position < end; position++) bits |= this.bytes[position]!;
    return (bits & 0x80808080) === 0;
  }

  private window(index: number): string {
    return (this.windows[index] ??= this.bytes.toString("latin1", index << WINDOW_BITS, (index + 1) << WINDOW_BITS));
  }
}
