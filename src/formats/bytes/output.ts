import { lazy } from "../../runtime/lazy.js";
import { encodeUtf8 } from "../../values/utf8.js";
import type { Input } from "./input.js";

/** Up to these lengths a loop beats a call into Node. */
const SHORT_COPY = 72;
const SHORT_TEXT = 40;

const SCRATCH_BYTES = 4 * 1024 * 1024;

/**
 * Memory for an output that is finished before another takes it, or anything is awaited. Every batch uses the same, since
 * writing to fresh pages costs more than encoding does.
 */
export const scratch = lazy(() => Buffer.allocUnsafeSlow(SCRATCH_BYTES));

let onGrowth: ((bytes: number) => void) | undefined;

/** Calls `listener` before an output on this thread grows, with the size that it needs. */
export function watchGrowth(listener: typeof onGrowth): void {
  onGrowth = listener;
}

/** A growing buffer. It is never a slice of Node's shared pool, so it can be handed to another thread. */
export class Output {
  length = 0;
  bytes: Buffer;
  view: DataView;
  private readonly borrowed: Buffer | undefined;

  /** `room` is how many bytes to start with, or the `scratch`. */
  constructor(room: number | Buffer) {
    this.bytes = typeof room === "number" ? Buffer.allocUnsafeSlow(Math.max(room, 256)) : room;
    this.borrowed = typeof room === "number" ? undefined : room;
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes. It may replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.grow(count);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  copy(input: Input, start: number, end: number): void {
    if (end - start > SHORT_COPY) return this.append(input.slice(start, end));
    this.reserve(end - start);
    const { view, bytes } = this;
    let from = start;
    let to = this.length;
    for (; from + 4 <= end; from += 4, to += 4) view.setInt32(to, input.view.getInt32(from, true), true);
    while (from < end) bytes[to++] = input.bytes[from++]!;
    this.length = to;
  }

  /** As UTF-8, with the bytes that lone surrogates stand for. Where valid text is demanded, use `toWellFormed` first. */
  text(text: string): void {
    const { length } = text;
    this.reserve(length * 3);
    if (this.asciiAt(this.length, text)) this.length += length;
    else if (text.isWellFormed()) this.length += this.bytes.write(text, this.length);
    else this.append(encodeUtf8(text));
  }

  /** A view of what has been written in the range, good until the next write. */
  slice(start: number, end = this.length): Uint8Array {
    return new Uint8Array(this.view.buffer, start, end - start);
  }

  /** What has been written, in memory of its own. The output must not be used afterwards. */
  finish(): Buffer {
    if (this.bytes !== this.borrowed) return this.bytes.subarray(0, this.length);
    const own = Buffer.allocUnsafeSlow(this.length);
    own.set(this.slice(0));
    return own;
  }

  /** Writes the `words` of a key at `position`, and up to three bytes more. The room is reserved. */
  wordsAt(position: number, words: readonly number[]): void {
    const { view } = this;
    for (let index = 0; index < words.length; index++) view.setInt32(position + index * 4, words[index]!, true);
  }

  /** Writes at `position`, where three bytes a character are reserved. Whether the text was ASCII, and so is all there. */
  protected asciiAt(position: number, text: string): boolean {
    const { bytes } = this;
    const { length } = text;
    if (length > SHORT_TEXT) return bytes.write(text, position) === length;
    for (let index = 0; index < length; index++) {
      // So many kinds of V8's strings come here that `text.charCodeAt` would be looked up anew for each character.
      const code = String.prototype.charCodeAt.call(text, index);
      if (code >= 0x80) return false;
      bytes[position + index] = code;
    }
    return true;
  }

  private grow(count: number): void {
    onGrowth?.(this.length + count);
    const larger = Buffer.allocUnsafeSlow(Math.max(this.bytes.length * 2, this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
