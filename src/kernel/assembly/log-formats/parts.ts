// The parts of a line, as rows on the tape.
import { Ascii } from "../../ascii";
import { Register } from "../../layout";
import { get, set } from "../blocks";
import { pushRow } from "../rows";

/** `-` means that a part is absent. */
// @inline
export function pushUnlessDash(part: i32, kind: i32, start: usize, end: usize): void {
  if (end !== start + 1 || load<u8>(start) !== Ascii.Minus) pushRow(part, kind, start, end, start, end);
}

/** For `rewindTape`. It is no address, because the tape can move. */
// @inline
export function tapeMark(): usize {
  return get(Register.TapeTop) - get(Register.TapeStart);
}

/** Takes back the parts that came after the mark. Gives the 0 by which a step says that it failed. */
// @inline
export function rewindTape(mark: usize): usize {
  set(Register.TapeTop, get(Register.TapeStart) + mark);
  return 0;
}
