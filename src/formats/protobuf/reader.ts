import type { Input } from "../bytes/input.js";
import { DELIMITED, FIXED32, FIXED64, VARINT } from "./wire.js";
import { LoglatheError } from "../../runtime/errors.js";

/**
 * Steps through the fields of one protobuf message without decoding them: `while (reader.next()) switch (reader.tag)`.
 * After `next`, the field lies from `start` to `end`, and its value, less any length, from `valueStart`.
 */
export class ProtoReader {
  tag = 0;
  start = 0;
  valueStart = 0;

  constructor(
    readonly input: Input,
    public end: number,
    private limit: number,
  ) {}

  /** Starts again on another message, which saves making a reader for each. */
  reset(start: number, limit: number): this {
    this.end = start;
    this.limit = limit;
    return this;
  }

  /** A reader of the message that the current field holds. */
  inner(): ProtoReader {
    return new ProtoReader(this.input, this.valueStart, this.end);
  }

  next(): boolean {
    const { end: start, limit } = this;
    if (start >= limit) return false;
    // Nearly every field has a tag of one byte, and a length of one or two.
    const { bytes } = this.input;
    const tag = bytes[start]!;
    if ((tag & 0x87) !== DELIMITED || tag < 8 || start + 2 >= limit) return this.nextOfAnyForm();
    let length = bytes[start + 1]!;
    let valueStart = start + 2;
    if (length >= 0x80) length = (length & 0x7f) | (bytes[valueStart++]! << 7);
    if (length >= 0x4000 || valueStart + length > limit) return this.nextOfAnyForm();
    this.tag = tag;
    this.start = start;
    this.valueStart = valueStart;
    this.end = valueStart + length;
    return true;
  }

  private nextOfAnyForm(): true {
    this.start = this.end;
    this.tag = this.readVarint();
    this.valueStart = this.end;
    const wireType = this.tag & 7;
    if (wireType === DELIMITED) {
      const length = this.readVarint();
      this.valueStart = this.end;
      this.end += length;
    } else if (wireType === VARINT) {
      this.readVarint();
    } else if (wireType === FIXED64 || wireType === FIXED32) {
      this.end += wireType === FIXED64 ? 8 : 4;
    } else {
      throw this.malformed("an unknown wire type");
    }
    if (this.end > this.limit) throw this.malformed("a field that runs past the end of its message");
    if (this.tag < 8) throw this.malformed("a field numbered 0");
    return true;
  }

  /** Goes to the last field under `tag`, the one that counts. False where there is none. */
  seek(tag: number): boolean {
    let found = this.limit;
    while (this.next()) {
      if (this.tag !== tag) continue;
      if (this.end === this.limit) return true;
      found = this.start;
    }
    this.end = found;
    return this.next();
  }

  /** The current varint as an `int64`: a number while that is exact. */
  int64(): number | bigint {
    const { bytes } = this.input;
    if (this.end - this.valueStart <= 7) {
      let small = 0;
      for (let position = this.end - 1; position >= this.valueStart; position--)
        small = small * 128 + (bytes[position]! & 0x7f);
      return small;
    }
    let large = 0n;
    for (let position = this.end - 1; position >= this.valueStart; position--)
      large = (large << 7n) | BigInt(bytes[position]! & 0x7f);
    large = BigInt.asIntN(64, large);
    return Number.isSafeInteger(Number(large)) ? Number(large) : large;
  }

  bool(): boolean {
    return this.int64() !== 0;
  }

  double(): number {
    return this.input.view.getFloat64(this.valueStart, true);
  }

  text(): string {
    return this.input.text(this.valueStart, this.end);
  }

  bytes(): Buffer {
    return this.input.bytes.subarray(this.valueStart, this.end);
  }

  /** Exact up to 2^53, which is enough for a tag or a length. */
  private readVarint(): number {
    const first = this.input.bytes[this.end]!;
    if (first >= 0x80 || this.end >= this.limit) return this.readLongVarint();
    this.end++;
    return first;
  }

  private readLongVarint(): number {
    let value = 0;
    for (let scale = 1; scale <= 2 ** 63 && this.end < this.limit; scale *= 128) {
      const byte = this.input.bytes[this.end++]!;
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw this.malformed("a number that does not end");
  }

  private malformed(what: string): LoglatheError {
    return new LoglatheError("malformed", `the request is not valid protobuf: ${what} at byte ${this.start}`);
  }
}
