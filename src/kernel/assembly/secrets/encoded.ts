// Clears a whole value of protobuf or MessagePack in one call, so that JavaScript opens only those that may have a secret.
import { Kind, MsgpackType, Register, Secret } from "../../layout";
import { get } from "../blocks";
import { readValue } from "../msgpack-read";
import { ENTRY_KEY, ENTRY_VALUE, readField, VARINT } from "../protobuf-read";
import { mayHaveSecrets } from "./scan";
import { mayBeUsualKey } from "./words";

/** Anything deeper is left to JavaScript, which has the limit on nesting. */
const MOST_LEVELS = 8;
/** A mobile number has the fewest digits. As a varint it takes five bytes. */
const SMALLEST_SECRET_NUMBER: f64 = 1e10;
const FEWEST_VARINT_BYTES: usize = 5;

/** Keys and values are not told apart, so any text that ends like a secret's key counts. */
export function mayHaveSecretsInMsgpack(position: usize, end: usize, wanted: i32): bool {
  while (position < end) {
    position = readValue(position, end);
    if (position === 0) return true;
    const type = i32(get(Register.Tag));
    const start = get(Register.ValueStart);
    if (type === MsgpackType.Str || type === MsgpackType.Bin) {
      if (mayBeUsualKey(start, position) || mayHaveSecrets(start, position, Kind.AnyText, wanted)) return true;
    } else if (type === MsgpackType.Float && position - start === 8) {
      if (isLarge(bswap(load<u64>(start)))) return true;
    } else if (type === MsgpackType.Map) {
      if (wanted & Secret.AnyKey) return true;
    } else if (type === MsgpackType.Ext || position - start === 8) {
      return true;
    }
  }
  return false;
}

/** The range is a value message, which lies `depth` levels inside the one that JavaScript asked about. */
export function mayHaveSecretsInProtobuf(position: usize, end: usize, wanted: i32, depth: i32): bool {
  while (position < end) {
    position = readField(position, end);
    if (position === 0) return true;
    const tag = get(Register.Tag);
    const start = get(Register.ValueStart);
    if (tag === get(Register.MapTag) || tag === get(Register.ListTag)) {
      if (depth === MOST_LEVELS || inChildren(start, position, tag === get(Register.MapTag), wanted, depth + 1))
        return true;
    } else if (tag === get(Register.DoubleTag)) {
      if (isLarge(load<u64>(start))) return true;
    } else if ((tag & 7) === VARINT) {
      if (position - start >= FEWEST_VARINT_BYTES) return true;
    } else if (tag !== get(Register.TimestampTag) && mayHaveSecrets(start, position, Kind.AnyText, wanted)) {
      return true;
    }
  }
  return false;
}

function inChildren(position: usize, end: usize, areEntries: bool, wanted: i32, depth: i32): bool {
  if (areEntries && wanted & Secret.AnyKey) return true;
  while (position < end) {
    position = readField(position, end);
    if (position === 0) return true;
    const start = get(Register.ValueStart);
    if (areEntries ? inEntry(start, position, wanted, depth) : mayHaveSecretsInProtobuf(start, position, wanted, depth))
      return true;
  }
  return false;
}

function inEntry(position: usize, end: usize, wanted: i32, depth: i32): bool {
  while (position < end) {
    position = readField(position, end);
    if (position === 0) return true;
    const tag = get(Register.Tag);
    const start = get(Register.ValueStart);
    if (tag === ENTRY_KEY && mayBeUsualKey(start, position)) return true;
    if (tag === ENTRY_VALUE && mayHaveSecretsInProtobuf(start, position, wanted, depth)) return true;
  }
  return false;
}

// @inline
function isLarge(bitsOfDouble: u64): bool {
  return abs(reinterpret<f64>(bitsOfDouble)) >= SMALLEST_SECRET_NUMBER;
}
