// The little of MessagePack that the transport needs: it finds where values end, and decodes no record.
import { FIXED_SIZES, type Format, FORMATS, type MsgpackType } from "./formats.js";
import { LoglatheError } from "../../../runtime/errors.js";

export const LONGEST_HEADER = 5;

/** The start of a value. */
export interface Header {
  readonly type: MsgpackType;
  readonly size: number;
  /** The items of an array, the members of a map, or the bytes that follow the header. */
  readonly length: number;
}

export function headerSize(firstByte: number): number {
  return 1 + formatOf(firstByte).lengthBytes;
}

/** The header must be whole. */
export function headerAt(bytes: Buffer, position: number): Header {
  const { type, lengthBytes, fixedLength } = formatOf(bytes[position]!);
  const stated = lengthBytes === 0 ? 0 : bytes.readUIntBE(position + 1, lengthBytes);
  return { type, size: 1 + lengthBytes, length: fixedLength + stated };
}

export function isText({ type }: Header): boolean {
  return type === "str" || type === "bin";
}

const HEADERS = {
  array: { fixed: 0x90, fixedBelow: 16, wide: 0xdd },
  map: { fixed: 0x80, fixedBelow: 16, wide: 0xdf },
  str: { fixed: 0xa0, fixedBelow: 32, wide: 0xdb },
  bin: { fixed: 0, fixedBelow: 0, wide: 0xc6 },
};

export function header(type: keyof typeof HEADERS, length: number): Buffer {
  const { fixed, fixedBelow, wide } = HEADERS[type];
  if (length < fixedBelow) return Buffer.of(fixed + length);
  if (type === "str" && length < 256) return Buffer.of(0xd9, length);
  const bytes = Buffer.allocUnsafe(LONGEST_HEADER);
  bytes[0] = wide;
  bytes.writeUInt32BE(length, 1);
  return bytes;
}

export function text(value: string | Buffer): Buffer {
  const bytes = typeof value === "string" ? Buffer.from(value) : value;
  return Buffer.concat([header("str", bytes.length), bytes]);
}

/** Finds where some values end in a stream. It looks at no byte twice, however the stream is cut. */
export class Skipper {
  /** Payload bytes that the last value to begin still lacks. */
  private bytesLeft = 0;
  /** A header whose length has not all come. */
  private format: Format | undefined = undefined;
  private lengthBytesLeft = 0;
  private length = 0;

  constructor(private valuesLeft: number) {}

  /** At least this many bytes are still to come. */
  get bytesToCome(): number {
    return this.bytesLeft + this.valuesLeft;
  }

  /** Where in the stream's next `chunk` the values end; undefined where they go on. */
  skip(chunk: Buffer, start = 0): number | undefined {
    let { valuesLeft, format, lengthBytesLeft, length } = this;
    let position = start + this.bytesLeft;
    while (position < chunk.length && (valuesLeft > 0 || format)) {
      if (!format) {
        const size = FIXED_SIZES[chunk[position]!]!;
        valuesLeft--;
        position += size;
        if (size > 0) continue;
        format = formatOf(chunk[position++]!);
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
    return valuesLeft === 0 && this.bytesLeft === 0 && !format ? position : undefined;
  }
}

export function notForward(expected: string): LoglatheError {
  return new LoglatheError("malformed", `the request is not Forward: expected ${expected}`);
}

function formatOf(firstByte: number): Format {
  const format = FORMATS[firstByte];
  if (!format) throw new LoglatheError("malformed", "the request is not valid MessagePack: an unused type");
  return format;
}
