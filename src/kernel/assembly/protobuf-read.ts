// The one reader of protobuf's wire format.
import { Fault, Kind, Register } from "../layout";
import { get, set } from "./blocks";
import { fail } from "./bytes";
import { intern } from "./names";
import { eraseField } from "./protobuf-erase";
import { pushRow } from "./rows";

export const VARINT: usize = 0;
const FIXED64: usize = 1;
const DELIMITED: usize = 2;
const FIXED32: usize = 5;
const LONGEST_VARINT: usize = 10;

/** An item of a list or an entry of a map, and an entry's two fields. */
export const ITEM: usize = (1 << 3) | DELIMITED;
export const ENTRY_KEY: usize = (1 << 3) | DELIMITED;
export const ENTRY_VALUE: usize = (2 << 3) | DELIMITED;

/** The number that `skipVarint` passed last. */
export let varint: u64 = 0;

export function skipVarint(start: usize, end: usize): usize {
  let value: u64 = 0;
  for (let position = start; position < end; position++) {
    const byte = load<u8>(position);
    value |= u64(byte & 0x7f) << (7 * u64(position - start));
    if (byte < 0x80) {
      varint = value;
      return position + 1;
    }
    if (position - start === LONGEST_VARINT - 1) return fail(Fault.EndlessNumber, position + 1);
  }
  return fail(Fault.EndlessNumber, end);
}

export function lastVarint(): u64 {
  return varint;
}

/** Gives the end of the field at `start`, which is before `end`. Sets `Register.Tag` and `Register.ValueStart`. */
// @inline
export function readField(start: usize, end: usize): usize {
  assert(start < end);
  // Most fields have a tag of one byte, and a length of one.
  const head: usize = load<u16>(start);
  const after = start + 2 + (head >> 8);
  if ((head & 0x8087) !== DELIMITED || (head & 0x78) === 0 || after > end) return readAnyField(start, end);
  set(Register.Tag, head & 0xff);
  set(Register.ValueStart, start + 2);
  return after;
}

function readAnyField(start: usize, end: usize): usize {
  let valueStart = skipVarint(start, end);
  set(Register.ValueStart, valueStart);
  if (valueStart === 0) return fail(Fault.EndlessNumber, start);
  const tag = varint;
  const wireType = usize(tag & 7);
  set(Register.Tag, tag > u64(u32.MAX_VALUE) ? usize(~7) | wireType : usize(tag));
  let size: u64 = wireType === FIXED64 ? 8 : 4;
  if (wireType === DELIMITED || wireType === VARINT) {
    const after = skipVarint(valueStart, end);
    if (after === 0) return fail(Fault.EndlessNumber, start);
    size = wireType === VARINT ? u64(after - valueStart) : varint;
    if (wireType === DELIMITED) set(Register.ValueStart, (valueStart = after));
  } else if (wireType !== FIXED64 && wireType !== FIXED32) {
    return fail(Fault.UnknownType, start);
  }
  if (size > u64(end - valueStart)) return fail(Fault.CutShort, start);
  return tag < 8 ? fail(Fault.FieldZero, start) : valueStart + usize(size);
}

/** The key and the value of the entry that `openEntry` read last. One that is absent is empty. */
let keyStart: usize = 0;
let keyEnd: usize = 0;
export let entryValueStart: usize = 0;
export let entryValueEnd: usize = 0;
/** `Kind.HasUnknown` where it holds anything else. */
let entryKind: i32 = 0;

// @inline
export function openEntry(position: usize, end: usize): bool {
  keyStart = keyEnd = entryValueStart = entryValueEnd = end;
  entryKind = 0;
  for (let valueField: usize = 0; position < end;) {
    const field = position;
    position = readField(field, end);
    if (position === 0) return false;
    if (get(Register.Tag) === ENTRY_KEY) {
      keyStart = get(Register.ValueStart);
      keyEnd = position;
    } else if (get(Register.Tag) === ENTRY_VALUE) {
      if (valueField) eraseField(valueField, entryValueEnd);
      valueField = field;
      entryValueStart = get(Register.ValueStart);
      entryValueEnd = position;
    } else {
      entryKind = Kind.HasUnknown;
    }
  }
  return true;
}

/**
 * Appends a row to the tape for each entry of a map, up to the first field under another tag, and gives that
 * position. What lies inside a value is checked when it is read.
 */
export function readEntries(position: usize, end: usize, tag: usize, kind: i32): usize {
  while (position < end) {
    const after = readField(position, end);
    if (after === 0) return 0;
    if (get(Register.Tag) !== tag) break;
    if (!openEntry(get(Register.ValueStart), after)) return 0;
    const name = intern(keyStart, keyEnd, Kind.Text);
    pushValue(name, kind | entryKind | Kind.EncodedMember, entryValueStart, entryValueEnd, position, after);
    position = after;
  }
  return position;
}

/** Appends a row for the value message in the range. */
// @inline
export function pushValue(name: i32, kind: i32, start: usize, end: usize, memberStart: usize, memberEnd: usize): void {
  const isText = start < end && load<u8>(start) === get(Register.TextTag) && readField(start, end) === end;
  kind |= Kind.Received | (isText ? Kind.AnyText : Kind.Encoded);
  pushRow(name, kind, isText ? get(Register.ValueStart) : start, end, memberStart, memberEnd);
}

/** Reads the field of a value message that is its kind, and gives its end. The tag is 0 where there is none. */
export function readKind(position: usize, end: usize): usize {
  let found: usize = 0;
  let foundEnd: usize = 0;
  while (position < end) {
    const after = readField(position, end);
    if (after === 0) return 0;
    const tag = get(Register.Tag);
    if (tag < 256 && get(Register.KindNumbers) & (1 << (tag >> 3))) {
      if (found) eraseField(found, foundEnd);
      if (after === end) return end;
      found = position;
      foundEnd = after;
    }
    position = after;
  }
  if (found) return readField(found, end);
  set(Register.Tag, 0);
  return end;
}
