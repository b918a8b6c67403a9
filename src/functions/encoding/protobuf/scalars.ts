import { kernel } from "../../../kernel/kernel.js";
import { Kind } from "../../../kernel/layout.js";
import { DELIMITED, FIXED32, FIXED64, VARINT } from "../../../kernel/protobuf-reader.js";
import { readText } from "../../../kernel/text.js";
import { intFromBigInt } from "../../../values/numbers.js";
import { significantDigits } from "../../../values/rounding.js";
import { Float, type Value } from "../../../values/value.js";

export interface Scalar {
  readonly wireType: number;
  /** Of a range of the kernel's memory. */
  readonly read: (start: number, end: number) => Value;
  /** The value of a field that is not set. */
  readonly zero: Value;
}

const varint = (convert: (bits: bigint) => Value, zero: Value = 0): Scalar => ({
  wireType: VARINT,
  read: (start, end) => (kernel.call.skipVarint(start, end), convert(kernel.call.lastVarint())),
  zero,
});
const delimited = (read: Scalar["read"]): Scalar => ({ wireType: DELIMITED, read, zero: "" });
const fixed = (size: 4 | 8, convert: (bytes: Buffer, offset: number) => Value, zero: Value = 0): Scalar => ({
  wireType: size === 4 ? FIXED32 : FIXED64,
  read: (start) => convert(kernel.bytes, start),
  zero,
});

const FLOAT_ZERO = new Float(0);

export const SCALARS = new Map<string, Scalar>([
  ["bool", varint((bits) => bits !== 0n, false)],
  ["int32", varint(int32)],
  ["uint32", varint((bits) => Number(BigInt.asUintN(32, bits)))],
  ["sint32", varint((bits) => unzigzag(BigInt.asUintN(32, bits)))],
  ["int64", varint(intFromBigInt)],
  ["uint64", varint((bits) => intFromBigInt(BigInt.asUintN(64, bits)))],
  ["sint64", varint((bits) => unzigzag(BigInt.asUintN(64, bits)))],
  ["fixed32", fixed(4, (bytes, offset) => bytes.readUInt32LE(offset))],
  ["sfixed32", fixed(4, (bytes, offset) => bytes.readInt32LE(offset))],
  ["fixed64", fixed(8, (bytes, offset) => intFromBigInt(bytes.readBigUInt64LE(offset)))],
  ["sfixed64", fixed(8, (bytes, offset) => intFromBigInt(bytes.readBigInt64LE(offset)))],
  ["float", fixed(4, (bytes, offset) => floatValue(shortestSingle(bytes.readFloatLE(offset))), FLOAT_ZERO)],
  ["double", fixed(8, (bytes, offset) => floatValue(bytes.readDoubleLE(offset)), FLOAT_ZERO)],
  ["string", delimited((start, end) => readText(start, end, Kind.AnyText))],
  ["bytes", delimited((start, end) => kernel.bytes.toString("base64", start, end))],
]);

/** A value is its name, the first of its aliases, or its number where the schema has none. */
export function enumeration(numbers: Readonly<Record<string, number>>): Scalar {
  const names = new Map<number, string>();
  for (const [name, number] of Object.entries(numbers)) if (!names.has(number)) names.set(number, name);
  const valueOf = (number: number) => names.get(number) ?? number;
  return varint((bits) => valueOf(int32(bits)), valueOf(0));
}

function int32(bits: bigint): number {
  return Number(BigInt.asIntN(32, bits));
}

function unzigzag(encoded: bigint): Value {
  return intFromBigInt((encoded >> 1n) ^ -(encoded & 1n));
}

/** JSON has no NaN or infinity, so Protobuf's JSON form spells them as text. */
function floatValue(number: number): Value {
  if (Object.is(number, 0)) return FLOAT_ZERO;
  return Number.isFinite(number) ? new Float(number) : String(number);
}

/** 0.1 as it was written, not 0.10000000149011612. */
function shortestSingle(single: number): number {
  if (single === 0 || !Number.isFinite(single)) return single;
  for (let count = 6; count <= 9; count++) {
    const { digits, exponent } = significantDigits(Math.abs(single), count);
    const rounded = Math.sign(single) * Number(`0.${digits}e${exponent + 1}`);
    if (Math.fround(rounded) === single) return rounded;
  }
  return single;
}
