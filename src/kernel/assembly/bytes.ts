// Reading, copying and comparing ranges, a lane of 16 bytes at a time.
import { Fault, Register } from "../layout";
import { get, LANE, reserveOutput, set, SLACK } from "./blocks";
import { filledWith } from "./lanes";

/** From here on `memory.copy`, which is a call out of WebAssembly, beats a loop. */
const LONG_COPY: usize = 512;

/** Gives the 0 by which a function says that it failed. */
export function fail(fault: Fault, position: usize): usize {
  set(Register.Fault, fault);
  set(Register.FaultAt, position);
  return 0;
}

/** The byte, or 0 at the end. */
// @inline
export function byteAt(position: usize, end: usize): u32 {
  return position < end ? load<u8>(position) : 0;
}

/** The 16 bytes from `position` on. Those from `end` on are someone else's, and must decide nothing. */
// @inline
export function laneAt(position: usize, end: usize): v128 {
  assert(position <= end);
  return v128.load(position);
}

/** A bit for each byte of the lane that equals `byte`. */
// @inline
export function bitsOf(lane: v128, byte: u32): u32 {
  return i8x16.bitmask(i8x16.eq(lane, filledWith(byte)));
}

/** The bits of a lane at `position` that lie before `end`. */
// @inline
export function before(position: usize, end: usize): u32 {
  return (u32(1) << min(end - position, LANE)) - 1;
}

// @inline
export function isDigit(byte: u32): bool {
  return byte - 0x30 < 10;
}

/** Gives the end of the copy. It may write up to a lane past that. */
// @inline
export function copy(target: usize, start: usize, end: usize): usize {
  assert(start <= end);
  const size = end - start;
  if (size >= LONG_COPY) memory.copy(target, start, size);
  else
    for (let offset: usize = 0; offset < size; offset += LANE) v128.store(target + offset, v128.load(start + offset));
  return target + size;
}

// @inline
export function endOutputAt(top: usize): void {
  assert(top <= get(Register.OutputLimit) + SLACK - LANE);
  set(Register.OutputTop, top);
}

export function writeBytes(start: usize, end: usize): void {
  endOutputAt(copy(reserveOutput(end - start), start, end));
}

/** Where the byte first is, or `end`. */
export function findByte(start: usize, end: usize, byte: u32): usize {
  let position = start;
  // The search for a line's end is the first to touch its bytes, and four lanes wait for memory together.
  for (; position + 4 * LANE <= end; position += 4 * LANE) {
    const low = bitsOf(v128.load(position), byte) | (bitsOf(v128.load(position, 16), byte) << 16);
    const high = bitsOf(v128.load(position, 32), byte) | (bitsOf(v128.load(position, 48), byte) << 16);
    if (low | high) return position + usize(ctz(u64(low) | (u64(high) << 32)));
  }
  for (; position < end; position += LANE) {
    const found = bitsOf(laneAt(position, end), byte);
    if (found) return min(position + ctz(found), end);
  }
  return end;
}

/** Where the `size` bytes at `wanted`, one at least, first are in the range, or `end`. */
export function findBytes(start: usize, end: usize, wanted: usize, size: usize): usize {
  const first = load<u8>(wanted);
  const last = load<u8>(wanted + size - 1);
  for (let position = start; position + size <= end; position += LANE) {
    let places = bitsOf(laneAt(position, end), first) & bitsOf(laneAt(position + size - 1, end), last);
    for (places &= before(position + size - 1, end); places; places &= places - 1) {
      if (areEqual(position + ctz(places), wanted, size)) return position + ctz(places);
    }
  }
  return end;
}

export function areEqual(one: usize, other: usize, size: usize): bool {
  for (let offset: usize = 0; offset < size; offset += LANE) {
    const different = i8x16.bitmask(i8x16.ne(v128.load(one + offset), v128.load(other + offset)));
    if (different & before(offset, size)) return false;
  }
  return true;
}

/** Where the first byte that is not ASCII is, or `end`. */
export function skipAscii(start: usize, end: usize): usize {
  for (let position = start; position < end; position += LANE) {
    const wide = i8x16.bitmask(laneAt(position, end));
    if (wide) return min(position + ctz(wide), end);
  }
  return end;
}
