// JSON's numbers and words, and the three that Python adds.
import { Ascii } from "../ascii";
import { Fault, Kind, Register } from "../layout";
import { LANE, set } from "./blocks";
import { byteAt, fail, isDigit, laneAt } from "./bytes";
import { filledWith } from "./lanes";

// Little-endian.
const TRUE: u32 = 0x65757274;
const NULL: u32 = 0x6c6c756e;
const ALSE: u32 = 0x65736c61;
const NAN: u32 = 0x4e614e;
const INFINITY: u64 = 0x7974696e69666e49;

/** A double holds so many digits exactly, and so is printed with the same. */
const EXACT_DIGITS: usize = 15;

/** Of the value that `skipScalar` passed last. */
export let scalarKind: i32 = Kind.Json;

export function skipScalar(start: usize, end: usize): usize {
  const first = byteAt(start, end);
  const unsigned = start + usize(first === Ascii.Minus);
  if (isDigit(byteAt(unsigned, end))) return skipNumber(start, unsigned, end);
  const left = end - start;
  const word = load<u32>(start);
  scalarKind = Kind.Json | Kind.Verbatim;
  if (left >= 4 && word === TRUE) return start + 4;
  if (left >= 5 && first === Ascii.LowerF && load<u32>(start, 1) === ALSE) return start + 5;
  scalarKind = Kind.Json;
  if (left >= 4 && word === NULL) return start + 4;
  if (left >= 3 && (word & 0xffffff) === NAN) return start + 3;
  if (end - unsigned >= 8 && load<u64>(unsigned) === INFINITY) return unsigned + 8;
  return failFrom(start, start);
}

// @inline
function skipNumber(start: usize, firstDigit: usize, end: usize): usize {
  const startsWithZero = load<u8>(firstDigit) === Ascii.Zero;
  let position = startsWithZero ? firstDigit + 1 : skipDigits(firstDigit, end);
  let isVerbatim = !startsWithZero || firstDigit === start;
  if (byteAt(position, end) === Ascii.Dot) {
    const fraction = position + 1;
    position = skipDigits(fraction, end);
    if (position === fraction) return failFrom(fraction - 1, fraction);
    // Python drops trailing zeros, and writes a small number with an exponent.
    const isShortest = position === fraction + 1 || load<u8>(position - 1) !== Ascii.Zero;
    isVerbatim = isShortest && !(startsWithZero && load<u8>(fraction) === Ascii.Zero);
  }
  scalarKind = isVerbatim && position - firstDigit <= EXACT_DIGITS ? Kind.Json | Kind.Verbatim : Kind.Json;
  if ((byteAt(position, end) | 0x20) !== Ascii.LowerE) return position;
  scalarKind = Kind.Json;
  const sign = byteAt(position + 1, end);
  const exponent = position + (sign === Ascii.Plus || sign === Ascii.Minus ? 2 : 1);
  const after = skipDigits(exponent, end);
  return after === exponent ? failFrom(position, exponent) : after;
}

/** Adding 0x50 makes the ten digits the lowest of all signed bytes. */
// @inline
function skipDigits(position: usize, end: usize): usize {
  for (; position < end; position += LANE) {
    const others = i8x16.bitmask(i8x16.gt_s(i8x16.add(laneAt(position, end), filledWith(0x50)), filledWith(0x89)));
    if (others) return min(position + ctz(others), end);
  }
  return min(position, end);
}

function failFrom(soundUpTo: usize, position: usize): usize {
  set(Register.SoundUpTo, soundUpTo);
  return fail(Fault.Syntax, position);
}
