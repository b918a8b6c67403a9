import { kernel } from "../../kernel/kernel.js";
import { Output } from "../output.js";

/** Writes protobuf. Each method takes a whole tag: see `tagOf`. */
export class ProtoWriter extends Output {
  /** Starts a field whose length is not known yet, but likely to take `width` bytes. Give the result to `close`. */
  open(tag: number, width = 1): number {
    this.varint(tag);
    this.take(width);
    return this.length;
  }

  /** `width` is as it was for `open`. A length of another width moves the content. */
  close(opened: number, width = 1): void {
    const size = this.length - opened;
    const shift = varintLength(size) - width;
    if (shift !== 0) {
      this.take(shift);
      const content = this.addressOf(opened);
      kernel.bytes.copyWithin(content + shift, content, content + size);
    }
    putVarint(this.addressOf(opened - width), size);
  }

  /** Starts a field whose length is known. */
  head(tag: number, size: number): void {
    this.varint(tag);
    this.varint(size);
  }

  delimited(tag: number, content: Uint8Array): void {
    this.head(tag, content.length);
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

  /** A field whose content is a range of the kernel's memory. */
  copied(tag: number, start: number, end: number): void {
    this.head(tag, end - start);
    this.copy(start, end);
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
    const address = this.take(8);
    kernel.view.setFloat64(address, value, true);
  }

  fixed32(tag: number, value: number): void {
    this.varint(tag);
    const address = this.take(4);
    kernel.view.setUint32(address, value, true);
  }

  fixed64(tag: number, value: bigint): void {
    this.varint(tag);
    const address = this.take(8);
    kernel.view.setBigUint64(address, value, true);
  }

  varint(value: number): void {
    putVarint(this.take(varintLength(value)), value);
  }
}

function putVarint(address: number, value: number): void {
  const { bytes } = kernel;
  for (; value >= 0x80; value = Math.floor(value / 128)) bytes[address++] = (value & 0x7f) | 0x80;
  bytes[address] = value;
}

export function varintLength(value: number): number {
  if (value < 0x4000) return value < 0x80 ? 1 : 2;
  return 2 + varintLength(Math.floor(value / 0x4000));
}
