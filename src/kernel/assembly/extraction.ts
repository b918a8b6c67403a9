// The usual part of an extraction, for many fields at once. What is not usual is left to `LogRecord`.
import { Ascii } from "../ascii";
import { Id, Kind, Name, NameTrait, Register, Row } from "../layout";
import { get, set } from "./blocks";
import { unescape } from "./json-strings";
import { nameOf } from "./names";
import { copyRows, ROW_BYTES } from "./rows";
import { setWord, wordOf } from "./words";

/**
 * Appends rows to the indexed list that lies from `first` to `top`, while each is text that is not empty under a usual
 * name that the list lacks, which every mode writes. Gives the first row that it left.
 */
export function appendNewRows(row: usize, end: usize, first: usize, top: usize, limit: usize): usize {
  for (; row < end && top < limit; row += ROW_BYTES, top += ROW_BYTES) {
    const id = wordOf(row, Row.Name);
    const name = nameOf(i32(id));
    if ((wordOf(name, Name.Traits) & NameTrait.Unusual) | (wordOf(row, Row.Kind) & Kind.Form)) break;
    if (wordOf(row, Row.Start) === wordOf(row, Row.End)) break;
    const known = first + wordOf(name, Name.Position) * ROW_BYTES;
    if (known < top) if (wordOf(known, Row.Name) === id) break;
    v128.store(top, v128.load(row));
    v128.store(top, i32x4.splat(0), 16);
    setWord(name, Name.Position, (top - first) / ROW_BYTES);
  }
  return row;
}

/**
 * Copies the leaves of the JSON object on the tape to the arena, and gives the first. `Register.Length` has their
 * number. Gives 0 where the object has a list in it, or any name twice.
 */
export function gatherLeaves(scalarsAreText: bool): usize {
  const root = get(Register.TapeStart);
  const end = get(Register.TapeTop);
  if (wordOf(root, Row.Kind) !== Kind.Json || load<u8>(wordOf(root, Row.Start)) !== Ascii.OpenBrace) return 0;
  const first = copyRows(root, 0, (end - root) / ROW_BYTES);
  let leaf = first;
  for (let row = root + ROW_BYTES; row < end; row += ROW_BYTES) {
    const id = i32(wordOf(row, Row.Name));
    if (id === Id.Unread) return 0;
    const earlier = root + wordOf(nameOf(id), Name.OtherPosition) * ROW_BYTES;
    if (earlier < row) if (i32(wordOf(earlier, Row.Name)) === id) return 0;
    setWord(nameOf(id), Name.OtherPosition, (row - root) / ROW_BYTES);

    const kind = i32(wordOf(row, Row.Kind));
    if (kind === Kind.Json) {
      const mark = load<u8>(wordOf(row, Row.Start));
      if (mark === Ascii.OpenBracket) return 0;
      if (mark === Ascii.OpenBrace || mark === Ascii.LowerN) continue;
    }
    v128.store(leaf, v128.load(row));
    if (kind & Kind.Verbatim && scalarsAreText) setWord(leaf, Row.Kind, Kind.Text);
    if ((kind & Kind.Form) === Kind.Escaped) if (!undoEscapes(leaf)) return 0;
    leaf += ROW_BYTES;
  }
  set(Register.Length, (leaf - first) / ROW_BYTES);
  return first;
}

function undoEscapes(row: usize): bool {
  const start = unescape(wordOf(row, Row.Start), wordOf(row, Row.End), i32(wordOf(row, Row.Kind)));
  setWord(row, Row.Kind, get(Register.Kind));
  setWord(row, Row.Start, start);
  setWord(row, Row.End, get(Register.ArenaTop));
  return start !== 0;
}
