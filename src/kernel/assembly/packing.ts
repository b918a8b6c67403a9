// Closes the gaps in a lane from which some bytes are taken out.

/** For each set of bits, the places among eight that it leaves. */
const KEPT_PLACES = memory.data(256 * 8, 8);
const SECOND_HALF: u64 = 0x0808080808080808;

export function openPacking(): void {
  for (let bits = 0; bits < 256; bits++) {
    let target = KEPT_PLACES + bits * 8;
    for (let place = 0; place < 8; place++) if (!(bits & (1 << place))) store<u8>(target++, place);
  }
}

/** Writes the bytes of the lane that have no bit in `removed`, and gives their end. It may write a lane past that. */
// @inline
export function storeWithout(target: usize, lane: v128, removed: u32): usize {
  const first = removed & 0xff;
  const second = removed >> 8;
  const places = i64x2(load<u64>(KEPT_PLACES + first * 8), load<u64>(KEPT_PLACES + second * 8) + SECOND_HALF);
  const packed = i8x16.swizzle(lane, places);
  v128.store64_lane(target, packed, 0);
  target += 8 - popcnt(first);
  v128.store64_lane(target, packed, 1);
  return target + 8 - popcnt(second);
}
