// The one reader of MessagePack.
import { Fault, Id, Kind, MsgpackType, Register } from "../layout";
import { get, set } from "./blocks";
import { fail } from "./bytes";
import { intern } from "./names";
import { clearTape, pushRow } from "./rows";

/** Of the head that `readHead` read last. The length counts bytes, items or entries. */
export let type: MsgpackType = MsgpackType.Nil;
export let length: u64 = 0;

/** What `advance` leaves: values that have not begun, and bytes that the last one lacks. */
let valuesLeft: u64 = 0;
let bytesLeft: u64 = 0;

/** Gives the position after a value's first byte and its length. An extension's length includes its type. */
// @inline
export function readHead(start: usize, end: usize): usize {
  if (start >= end) return fail(Fault.CutShort, start);
  const first: u32 = load<u8>(start);
  if (first >> 5 === 5) return headOf(MsgpackType.Str, first & 31, start + 1);
  if (first < 0x80) return headOf(MsgpackType.Uint, 0, start + 1);
  if (first < 0xa0) return headOf(first < 0x90 ? MsgpackType.Map : MsgpackType.Array, first & 15, start + 1);
  return readLongerHead(first, start, end);
}

function readLongerHead(first: u32, start: usize, end: usize): usize {
  if (first >= 0xe0) return headOf(MsgpackType.Int, 0, start + 1);
  if (first >= 0xde) return sizedHead(MsgpackType.Map, 2 << (first - 0xde), start, end);
  if (first >= 0xdc) return sizedHead(MsgpackType.Array, 2 << (first - 0xdc), start, end);
  if (first >= 0xd9) return sizedHead(MsgpackType.Str, 1 << (first - 0xd9), start, end);
  if (first >= 0xd4) return headOf(MsgpackType.Ext, 1 + (1 << (first - 0xd4)), start + 1);
  if (first >= 0xd0) return headOf(MsgpackType.Int, 1 << (first - 0xd0), start + 1);
  if (first >= 0xcc) return headOf(MsgpackType.Uint, 1 << (first - 0xcc), start + 1);
  if (first >= 0xca) return headOf(MsgpackType.Float, 4 << (first - 0xca), start + 1);
  if (first >= 0xc7) return sizedHead(MsgpackType.Ext, 1 << (first - 0xc7), start, end);
  if (first >= 0xc4) return sizedHead(MsgpackType.Bin, 1 << (first - 0xc4), start, end);
  if (first >= 0xc2) return headOf(MsgpackType.Bool, 0, start + 1);
  return first === 0xc0 ? headOf(MsgpackType.Nil, 0, start + 1) : fail(Fault.UnknownType, start);
}

// @inline
function sizedHead(found: MsgpackType, width: u32, start: usize, end: usize): usize {
  if (start + width >= end) return fail(Fault.CutShort, start);
  const stated = bswap(load<u32>(start, 1)) >> (32 - 8 * width);
  return headOf(found, u64(stated) + u64(found === MsgpackType.Ext), start + 1 + width);
}

// @inline
function headOf(found: MsgpackType, size: u64, after: usize): usize {
  type = found;
  length = size;
  return after;
}

/** Goes past a value, or into an array or a map. Sets `Register.Tag` to its type, `ValueStart` and `Length`. */
export function readValue(start: usize, end: usize): usize {
  const payload = readHead(start, end);
  if (payload === 0) return 0;
  if (length > u64(end - payload)) return fail(Fault.CutShort, start);
  set(Register.Tag, type);
  set(Register.ValueStart, payload);
  set(Register.Length, usize(length));
  return type >= MsgpackType.Array ? payload : payload + usize(length);
}

/**
 * Goes past `count` values of any depth as far as the range has their heads, and gives where it stopped.
 * Adds the arrays and maps to `Register.Nesting`: no value among them is nested deeper than their number.
 */
function advance(position: usize, end: usize, count: u64): usize {
  bytesLeft = 0;
  for (; count > 0; count--) {
    const payload = readHead(position, end);
    if (payload === 0) break;
    if (type >= MsgpackType.Array) {
      count += type === MsgpackType.Map ? 2 * length : length;
      set(Register.Nesting, get(Register.Nesting) + 1);
      position = payload;
    } else if (length <= u64(end - payload)) {
      position = payload + usize(length);
    } else {
      valuesLeft = count - 1;
      bytesLeft = length - u64(end - payload);
      fail(Fault.CutShort, end);
      return end;
    }
  }
  valuesLeft = count;
  return position;
}

export function skipValues(start: usize, end: usize, count: u32): usize {
  const after = advance(start, end, count);
  return valuesLeft === 0 && bytesLeft === 0 ? after : 0;
}

/** For a stream, whose values need not end in the range. Doubles hold its counts, which can pass 32 bits. */
export function skipSomeValues(start: usize, end: usize, count: f64): usize {
  set(Register.Fault, Fault.None);
  return advance(start, end, u64(count));
}

export function valuesStillToCome(): f64 {
  return f64(valuesLeft);
}

export function bytesStillToCome(): f64 {
  return f64(bytesLeft);
}

/** Fills the tape with the `count` entries that follow a map's head, and gives the position after them. */
export function readMapEntries(position: usize, end: usize, count: u32): usize {
  clearTape();
  set(Register.Nesting, 0);
  for (; count > 0; count--) {
    const member = position;
    let name: i32 = Id.Unread;
    const spelling = readHead(member, end);
    if (spelling === 0) return 0;
    if (length > u64(end - spelling)) return fail(Fault.CutShort, member);
    if (type === MsgpackType.Str) {
      position = spelling + usize(length);
      name = intern(spelling, position, Kind.Text);
    } else {
      position = skipValues(member, end, 1);
      if (position === 0) return 0;
    }
    position = pushMsgpackValue(name, Kind.EncodedMember, member, position, end);
    if (position === 0) return 0;
  }
  return position;
}

/** Appends a row for the value at `start`, and gives the position after it. */
// @inline
export function pushMsgpackValue(name: i32, kind: i32, member: usize, start: usize, end: usize): usize {
  const payload = readHead(start, end);
  const isText = payload !== 0 && type === MsgpackType.Str && length <= u64(end - payload);
  const after = isText ? payload + usize(length) : skipValues(start, end, 1);
  kind |= Kind.Received | (isText ? Kind.AnyText : Kind.Encoded);
  if (after) pushRow(name, kind, isText ? payload : start, after, member, after);
  return after;
}
