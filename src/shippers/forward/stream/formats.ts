export type MsgpackType = "nil" | "bool" | "uint" | "int" | "float" | "str" | "bin" | "ext" | "array" | "map";

/** What a value's first byte says of it. */
export interface Format {
  readonly type: MsgpackType;
  /** How many of the next bytes hold a length. */
  readonly lengthBytes: number;
  /** Added to that length: all of it for a fixed format, and the type byte of an extension. */
  readonly fixedLength: number;
}

const NIL = 0xc0;

/** By first byte. 0xc1 is never used, and has none. */
export const FORMATS: readonly (Format | undefined)[] = Array.from({ length: 256 }, (_, byte) => formatOf(byte));

function formatOf(byte: number): Format | undefined {
  if (byte < 0x80) return format("uint", 0, 0);
  if (byte < 0x90) return format("map", 0, byte - 0x80);
  if (byte < 0xa0) return format("array", 0, byte - 0x90);
  if (byte < 0xc0) return format("str", 0, byte - 0xa0);
  if (byte === NIL) return format("nil", 0, 0);
  if (byte === 0xc1) return undefined;
  if (byte < 0xc4) return format("bool", 0, 0);
  if (byte < 0xc7) return format("bin", 1 << (byte - 0xc4), 0);
  if (byte < 0xca) return format("ext", 1 << (byte - 0xc7), 1);
  if (byte < 0xcc) return format("float", 0, 4 << (byte - 0xca));
  if (byte < 0xd0) return format("uint", 0, 1 << (byte - 0xcc));
  if (byte < 0xd4) return format("int", 0, 1 << (byte - 0xd0));
  if (byte < 0xd9) return format("ext", 0, 1 + (1 << (byte - 0xd4)));
  if (byte < 0xdc) return format("str", 1 << (byte - 0xd9), 0);
  if (byte < 0xde) return format("array", 2 << (byte - 0xdc), 0);
  if (byte < 0xe0) return format("map", 2 << (byte - 0xde), 0);
  return format("int", 0, 0);
}

function format(type: MsgpackType, lengthBytes: number, fixedLength: number): Format {
  return { type, lengthBytes, fixedLength };
}
