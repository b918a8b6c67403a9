// Clears a whole value of protobuf or MessagePack in one call, so that JavaScript opens only those that may have a secret.
import { MsgpackType, Register, Secret, SMALLEST_SECRET_NUMBER } from "../../layout";
import { get } from "../blocks";
import { length, readHead, type } from "../msgpack-read";
import { ENTRY_KEY, ENTRY_VALUE, readField, VARINT } from "../protobuf-read";
import { mayHaveSecrets } from "./scan";
import { mayBeUsualKey } from "./words";

/** Anything deeper is left to JavaScript, which has the limit on nesting. */
const MOST_LEVELS = 8;
/** Of the smallest number that can be a secret. */
const FEWEST_VARINT_BYTES: usize = 5;

/** The range holds whole values. */
export function mayHaveSecretsInMsgpack(position: usize, end: usize, wanted: i32): bool {
  while (position !== 0 && position < end) position = skipCleanValues(position, end, 1, false, wanted, 0);
  return position === 0;
}

/** Goes past `count` items, or entries. Gives 0 where any may have a secret. */
function skipCleanValues(position: usize, end: usize, count: usize, areEntries: bool, wanted: i32, depth: i32): usize {
  if (depth > MOST_LEVELS || (areEntries && wanted & Secret.AnyKey)) return 0;
  for (; count > 0 && position !== 0; count--) {
    if (areEntries) {
      const key = readHead(position, end);
      if (key === 0 || type !== MsgpackType.Str || length > u64(end - key)) return 0;
      position = key + usize(length);
      if (mayBeUsualKey(key, position)) return 0;
    }
    const start = readHead(position, end);
    if (start === 0 || type === MsgpackType.Ext || length > u64(end - start)) return 0;
    position = start + usize(length);
    if (type === MsgpackType.Str || type === MsgpackType.Bin) {
      if (mayHaveSecrets(start, position, wanted)) return 0;
    } else if (type === MsgpackType.Array || type === MsgpackType.Map) {
      position = skipCleanValues(start, end, usize(length), type === MsgpackType.Map, wanted, depth + 1);
    } else if (length === 8 && (type !== MsgpackType.Float || isLarge(bswap(load<u64>(start))))) {
      return 0;
    }
  }
  return position;
}

/** The range is a value message, which lies `depth` levels inside the one that JavaScript asked about. */
export function mayHaveSecretsInProtobuf(position: usize, end: usize, wanted: i32, depth: i32): bool {
  while (position < end) {
    position = readField(position, end);
    if (position === 0) return true;
    const tag = get(Register.Tag);
    const start = get(Register.ValueStart);
    if (tag === get(Register.MapTag)) {
      if (depth === MOST_LEVELS || mayHaveSecretsInEntries(start, position, wanted, depth + 1)) return true;
    } else if (tag === get(Register.ListTag)) {
      if (depth === MOST_LEVELS || inItems(start, position, wanted, depth + 1)) return true;
    } else if (tag === get(Register.DoubleTag)) {
      if (isLarge(load<u64>(start))) return true;
    } else if ((tag & 7) === VARINT) {
      if (position - start >= FEWEST_VARINT_BYTES) return true;
    } else if (tag !== get(Register.TimestampTag) && mayHaveSecrets(start, position, wanted)) {
      return true;
    }
  }
  return false;
}

/** The range holds the entries of a map. */
export function mayHaveSecretsInEntries(position: usize, end: usize, wanted: i32, depth: i32): bool {
  if (wanted & Secret.AnyKey) return true;
  while (position < end) {
    position = readField(position, end);
    if (position === 0 || inEntry(get(Register.ValueStart), position, wanted, depth)) return true;
  }
  return false;
}

function inItems(position: usize, end: usize, wanted: i32, depth: i32): bool {
  while (position < end) {
    position = readField(position, end);
    if (position === 0 || mayHaveSecretsInProtobuf(get(Register.ValueStart), position, wanted, depth)) return true;
  }
  return false;
}

// @inline
function inEntry(position: usize, end: usize, wanted: i32, depth: i32): bool {
  while (position < end) {
    position = readField(position, end);
    if (position === 0) return true;
    const tag = get(Register.Tag);
    const start = get(Register.ValueStart);
    if (tag === ENTRY_KEY && mayBeUsualKey(start, position)) return true;
    if (tag === ENTRY_VALUE && inValue(start, position, wanted, depth)) return true;
  }
  return false;
}

/** Most values are a short text and nothing else, which has a tag and a length of one byte each. */
// @inline
function inValue(start: usize, end: usize, wanted: i32, depth: i32): bool {
  const size = end - start - 2;
  const isShortText = size < 0x80 && usize(load<u16>(start)) === (get(Register.TextTag) | (size << 8));
  return isShortText ? mayHaveSecrets(start + 2, end, wanted) : mayHaveSecretsInProtobuf(start, end, wanted, depth);
}

// @inline
function isLarge(bitsOfDouble: u64): bool {
  return abs(reinterpret<f64>(bitsOfDouble)) >= SMALLEST_SECRET_NUMBER;
}
