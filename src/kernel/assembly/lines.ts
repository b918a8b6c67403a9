import { Ascii } from "../ascii";
import { Register } from "../layout";
import { set } from "./blocks";
import { findByte } from "./bytes";

/**
 * Gives the end of the whole lines that the range starts with, and their number in `Register.Length`.
 * Gives 0 where one is longer than `longest` or, if `areObjects`, is not in braces.
 */
export function skipLines(start: usize, end: usize, longest: usize, areObjects: bool): usize {
  let count: usize = 0;
  for (let next = findByte(start, end, Ascii.Newline); next < end; next = findByte(start, end, Ascii.Newline)) {
    if (next - start > longest || (areObjects && !isInBraces(start, next))) return 0;
    start = next + 1;
    count++;
  }
  set(Register.Length, count);
  return start;
}

// @inline
function isInBraces(start: usize, end: usize): bool {
  if (load<u8>(start) !== Ascii.OpenBrace) return false;
  return load<u8>(end - (load<u8>(end - 1) === Ascii.Return ? 2 : 1)) === Ascii.CloseBrace;
}
