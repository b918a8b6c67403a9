// Text that rules make, put together in the arena without a string.
import { Ascii } from "../ascii";
import { Kind, Register, Row } from "../layout";
import { get, reserveArena, set } from "./blocks";
import { copy } from "./bytes";
import { ROW_BYTES } from "./rows";
import { wordOf } from "./words";

const LONGEST_INTEGER: usize = 20;

/** Appends a whole number in digits, and gives their start. Sets `Register.Kind`. */
export function writeInteger(value: f64): usize {
  const end = reserveArena(LONGEST_INTEGER) + LONGEST_INTEGER;
  let start = end;
  let rest = u64(abs(value));
  do store<u8>(--start, Ascii.Zero + u32(rest % 10));
  while ((rest /= 10));
  if (value < 0) store<u8>(--start, Ascii.Minus);
  set(Register.ArenaTop, end);
  set(Register.Kind, Kind.Text);
  return start;
}

/** Appends the texts of the tape's rows, one after another, and gives their start. Sets `Register.Kind`. */
export function joinTape(): usize {
  let size: usize = 0;
  let kind: usize = Kind.Text;
  for (let row = get(Register.TapeStart); row < get(Register.TapeTop); row += ROW_BYTES) {
    size += wordOf(row, Row.End) - wordOf(row, Row.Start);
    kind |= wordOf(row, Row.Kind);
  }
  const start = reserveArena(size);
  let target = start;
  for (let row = get(Register.TapeStart); row < get(Register.TapeTop); row += ROW_BYTES) {
    target = copy(target, wordOf(row, Row.Start), wordOf(row, Row.End));
  }
  set(Register.ArenaTop, target);
  set(Register.Kind, kind);
  return start;
}
