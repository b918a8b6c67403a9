// V8 builds a constant lane with three instructions, and does so anew in each turn of a loop. To load one takes one.
const FILLED = memory.data(256 * 16, 16);

export function openLanes(): void {
  for (let byte = 0; byte < 256; byte++) v128.store(FILLED + 16 * byte, i8x16.splat(i8(byte)));
}

/** A lane that has the byte in each place. */
// @inline
export function filledWith(byte: u32): v128 {
  return v128.load(FILLED + 16 * u32(u8(byte)));
}
