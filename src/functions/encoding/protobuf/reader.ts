import { RuleError } from "../../../runtime/errors.js";

export const WireType = { varint: 0, fixed64: 1, delimited: 2, startGroup: 3, endGroup: 4, fixed32: 5 } as const;

const LONGEST_VARINT = 10;

/** Reads the Protobuf wire format, never past `end`. */
export class Reader {
  position = 0;
  end: number;

  constructor(readonly bytes: Buffer) {
    this.end = bytes.length;
  }

  /** The low 32 bits of a varint, unsigned. */
  uint32(): number {
    let value = 0;
    for (let count = 0; count < LONGEST_VARINT; count++) {
      const byte = this.bytes[this.advance(1)]!;
      if (count < 5) value |= (byte & 0x7f) << (7 * count);
      if (byte < 0x80) return value >>> 0;
    }
    throw this.fault("a varint is too long");
  }

  uint64(): bigint {
    let value = 0n;
    for (let count = 0; count < LONGEST_VARINT; count++) {
      const byte = this.bytes[this.advance(1)]!;
      value |= BigInt(byte & 0x7f) << BigInt(7 * count);
      if (byte < 0x80) return BigInt.asUintN(64, value);
    }
    throw this.fault("a varint is too long");
  }

  delimited(): Buffer {
    return this.bytes.subarray(this.advance(this.uint32()), this.position);
  }

  /** Moves `end` to the end of the length-delimited value that comes next, and gives the `end` to restore after it. */
  enter(): number {
    const outerEnd = this.end;
    const start = this.advance(this.uint32());
    this.end = this.position;
    this.position = start;
    return outerEnd;
  }

  /** Passes over `count` bytes, and gives the position of the first. */
  advance(count: number): number {
    if (count > this.end - this.position) throw this.fault("a value is cut short");
    this.position += count;
    return this.position - count;
  }

  fault(problem: string): RuleError {
    return new RuleError(`the data does not fit the schema: ${problem} at byte ${this.position}`);
  }
}
