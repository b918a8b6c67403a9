// The headers of MessagePack values, as they lie in a socket's chunks. The transport decodes no record.
import { Skipper, unusedType } from "../../../formats/msgpack/skipper.js";
import { type Format, FORMATS, type MsgpackType } from "./formats.js";
import { LoglatheError } from "../../../runtime/errors.js";

const LONGEST_HEADER = 5;

/** The start of a value. */
export interface Header {
  readonly type: MsgpackType;
  readonly size: number;
  /** The items of an array, the members of a map, or the bytes that follow the header. */
  readonly length: number;
}

/** The header must be whole. */
export function headerAt(bytes: Buffer, position: number): Header {
  const { type, lengthBytes, fixedLength } = formatOf(bytes[position]!);
  const stated = lengthBytes === 0 ? 0 : bytes.readUIntBE(position + 1, lengthBytes);
  return { type, size: 1 + lengthBytes, length: fixedLength + stated };
}

/** The header at `position`, or else how many bytes there have to be for more of it to be known. */
export function headerIn(bytes: Buffer, position: number): Header | number {
  const needed = position + (position < bytes.length ? 1 + formatOf(bytes[position]!).lengthBytes : 1);
  return needed <= bytes.length ? headerAt(bytes, position) : needed;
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

/** Where a value ends that is whole in `bytes`. */
export function endOfValue(bytes: Buffer, position: number): number {
  const { type, size, length } = headerAt(bytes, position);
  return type === "array" || type === "map" ? new Skipper(1).skip(bytes, position)! : position + size + length;
}

export function notForward(expected: string): LoglatheError {
  return new LoglatheError("malformed", `the request is not Forward: expected ${expected}`);
}

function formatOf(firstByte: number): Format {
  const format = FORMATS[firstByte];
  if (!format) throw unusedType();
  return format;
}
