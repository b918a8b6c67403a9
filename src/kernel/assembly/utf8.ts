// UTF-8, and its way to and from JavaScript's UTF-16.
import { Kind, Register } from "../layout";
import { LANE, reserveArena, set } from "./blocks";
import { laneAt, skipAscii } from "./bytes";
import { bytesToEscape } from "./json-escapes";

/** As with Python's `surrogateescape`, a byte that is not UTF-8 reads as this plus the byte. */
const ESCAPED_BYTES: u32 = 0xdc00;

/** The length of the valid sequence that starts with a byte from 0x80 up, or 0. `kind` may allow surrogates. */
// @inline
export function sequenceLength(position: usize, end: usize, kind: i32): usize {
  const lead: u32 = load<u8>(position);
  const length: usize = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || position + length > end) return 0;
  // The second byte rules out overlong forms, surrogates and code points past U+10FFFF.
  const second: u32 = load<u8>(position, 1);
  const lowest: u32 = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest: u32 = lead === 0xed && !(kind & Kind.Surrogates) ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (second < lowest || second > highest) return 0;
  if (length > 2 && (load<u8>(position, 2) & 0xc0) !== 0x80) return 0;
  return length > 3 && (load<u8>(position, 3) & 0xc0) !== 0x80 ? 0 : length;
}

/** Of a sequence that `sequenceLength` has measured. */
// @inline
export function codePointAt(position: usize, length: usize): u32 {
  if (length === 0) return ESCAPED_BYTES + load<u8>(position);
  let codePoint = u32(load<u8>(position)) & (0x7f >> u32(length));
  for (let next: usize = 1; next < length; next++) codePoint = (codePoint << 6) | (load<u8>(position + next) & 0x3f);
  return codePoint;
}

/** Gives the end of what it wrote. */
export function putCodePoint(target: usize, codePoint: u32): usize {
  if (codePoint < 0x80) {
    store<u8>(target, codePoint);
    return target + 1;
  }
  const length: u32 = codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  for (let next = length - 1; next > 0; next--, codePoint >>= 6) store<u8>(target + next, 0x80 | (codePoint & 0x3f));
  store<u8>(target, (0xf00 >> length) | codePoint);
  return target + length;
}

export function isUtf8(start: usize, end: usize): bool {
  for (let position = skipAscii(start, end); position < end;) {
    const length = sequenceLength(position, end, Kind.Text);
    if (length === 0) return false;
    position += length;
    if (load<u8>(position) < 0x80) position = skipAscii(position, end);
  }
  return true;
}

/** The position that lies `units` of UTF-16 further on. */
export function skipUnits(position: usize, end: usize, units: i32, kind: i32): usize {
  while (units > 0 && position < end) {
    const length = load<u8>(position) < 0x80 ? 1 : sequenceLength(position, end, kind);
    position += max<usize>(length, 1);
    units -= length === 4 ? 2 : 1;
  }
  return position;
}

/** Writes the text as UTF-16 from the arena's top on, without taking that room, and gives its end. */
export function toUtf16(position: usize, end: usize, kind: i32): usize {
  let target = reserveArena(2 * (end - position));
  while (position < end) {
    if (load<u8>(position) < 0x80) {
      const lane = laneAt(position, end);
      v128.store(target, i16x8.extend_low_i8x16_u(lane));
      v128.store(target, i16x8.extend_high_i8x16_u(lane), LANE);
      const ascii = min<usize>(ctz(i8x16.bitmask(lane) | (1 << 16)), end - position);
      position += ascii;
      target += 2 * ascii;
      continue;
    }
    const length = sequenceLength(position, end, kind);
    let unit = codePointAt(position, length);
    if (length === 4) {
      store<u16>(target, 0xd7c0 + (unit >> 10));
      target += 2;
      unit = 0xdc00 | (unit & 0x3ff);
    }
    store<u16>(target, unit);
    target += 2;
    position += max<usize>(length, 1);
  }
  return target;
}

/** Appends UTF-16 to the arena, which has room for three bytes a unit, as text. Sets `Register.Kind`. */
export function fromUtf16(position: usize, end: usize, target: usize): void {
  let kind: i32 = Kind.Text;
  while (position < end) {
    let unit: u32 = load<u16>(position);
    if (unit < 0x80) {
      const lane = narrowed(position);
      v128.store(target, lane);
      const ascii = min<usize>(ctz(i8x16.bitmask(lane) | (1 << 16)), (end - position) >> 1);
      if (bytesToEscape(lane) & ((1 << u32(ascii)) - 1)) kind |= Kind.Unescaped;
      position += 2 * ascii;
      target += ascii;
      continue;
    }
    kind |= Kind.Wide;
    position += 2;
    if (unit >> 10 === 0x36 && position < end && load<u16>(position) >> 10 === 0x37) {
      unit = joinSurrogates(unit, load<u16>(position));
      position += 2;
    } else if (unit >> 11 === 0x1b) {
      kind |= Kind.Surrogates;
    }
    target = putCodePoint(target, unit);
  }
  set(Register.ArenaTop, target);
  set(Register.Kind, kind);
}

/** Turns UTF-16 into a byte for each unit, in place. What is not ASCII becomes 0x80, so that positions stay. */
export function narrow(start: usize, end: usize): void {
  for (let position = start; position < end; position += 2 * LANE) {
    v128.store(start + ((position - start) >> 1), narrowed(position));
  }
}

// @inline
export function joinSurrogates(high: u32, low: u32): u32 {
  return 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
}

// @inline
function narrowed(position: usize): v128 {
  const ceiling = i16x8.splat(0x80);
  return i8x16.narrow_i16x8_u(
    i16x8.min_u(v128.load(position), ceiling),
    i16x8.min_u(v128.load(position, LANE), ceiling),
  );
}
