import type { Input } from "../bytes/input.js";
import { Output } from "../bytes/output.js";

/** Writes protobuf. Each method takes a whole tag: see `tagOf`. */
export class ProtoWriter extends Output {
  /** Starts a field whose length is not known yet, but likely to take `width` bytes. Give the result to `close`. */
  open(tag: number, width = 1): number {
    this.varint(tag);
    this.reserve(width);
    return (this.length += width);
  }

  /** `width` is as it was for `open`. A length of another width moves the content. */
  close(opened: number, width = 1): void {
    const size = this.length - opened;
    if (size < 0x80 && width === 1) {
      this.bytes[opened - 1] = size;
      return;
    }
    if (size >= 0x80 && size < 0x4000 && width === 2) {
      this.bytes[opened - 2] = size | 0x80;
      this.bytes[opened - 1] = size >> 7;
      return;
    }
    const shift = varintLength(size) - width;
    if (shift !== 0) {
      this.reserve(shift);
      this.bytes.copyWithin(opened + shift, opened, this.length);
      this.length += shift;
    }
    this.putVarint(opened - width, size);
  }

  delimited(tag: number, content: Uint8Array): void {
    this.varint(tag);
    this.varint(content.length);
    this.append(content);
  }

  /** A `string` field, which must be valid UTF-8. */
  string(tag: number, text: string): void {
    this.textBytes(tag, text.toWellFormed());
  }

  /** A `bytes` field that holds text, valid or not. */
  textBytes(tag: number, text: string): void {
    const opened = this.open(tag);
    this.text(text);
    this.close(opened);
  }

  /** A field whose content is copied from a request. */
  copied(tag: number, input: Input, start: number, end: number): void {
    this.varint(tag);
    this.varint(end - start);
    this.copy(input, start, end);
  }

  int64(tag: number, value: number | bigint): void {
    this.varint(tag);
    if (typeof value === "number" && value >= 0) return this.varint(value);
    let rest = BigInt.asUintN(64, BigInt(value));
    for (; rest >= 0x80n; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    this.byte(Number(rest));
  }

  double(tag: number, value: number): void {
    this.varint(tag);
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  fixed64(tag: number, value: bigint): void {
    this.varint(tag);
    this.reserve(8);
    this.view.setBigUint64(this.length, value, true);
    this.length += 8;
  }

  varint(value: number): void {
    this.reserve(8);
    if (value < 0x80) this.bytes[this.length++] = value;
    else this.length = this.putVarint(this.length, value);
  }

  private putVarint(position: number, value: number): number {
    for (; value >= 0x80; value = Math.floor(value / 128)) this.bytes[position++] = (value & 0x7f) | 0x80;
    this.bytes[position] = value;
    return position + 1;
  }
}

export function varintLength(value: number): number {
  if (value < 0x4000) return value < 0x80 ? 1 : 2;
  return 2 + varintLength(Math.floor(value / 0x4000));
}
