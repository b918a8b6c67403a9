import { Id, Kind, Name, Row } from "../layout";
import { reserveOutput } from "./blocks";
import { copy, endOutputAt, writeBytes } from "./bytes";
import { nameOf } from "./names";
import { ROW_BYTES } from "./rows";
import { wordOf } from "./words";

const LONGEST_HEAD: usize = 5;

/** Appends rows to the output as the entries of a map. Gives the first row that JavaScript must write, or `end`. */
export function writeMapEntries(row: usize, end: usize): usize {
  for (; row < end; row += ROW_BYTES) {
    const id = i32(wordOf(row, Row.Name));
    if (id === Id.None) continue;
    const kind = i32(wordOf(row, Row.Kind));
    if (kind & Kind.EncodedMember) {
      writeBytes(wordOf(row, Row.MemberStart), wordOf(row, Row.MemberEnd));
      continue;
    }
    const spelling = wordOf(nameOf(id), Name.Spelling);
    const nameLength = wordOf(nameOf(id), Name.Length);
    if (kind & (Kind.Form | Kind.Surrogates | Kind.Received) || i32(nameLength) < 0) return row;
    writeStr(spelling, spelling + nameLength);
    writeStr(wordOf(row, Row.Start), wordOf(row, Row.End));
  }
  return end;
}

/** Appends the range as a `str`, under its shortest head. */
// @inline
export function writeStr(start: usize, end: usize): void {
  const size = u32(end - start);
  const target = reserveOutput(LONGEST_HEAD + size);
  const width: u32 = size < 32 ? 0 : size < 0x100 ? 1 : size < 0x10000 ? 2 : 4;
  store<u8>(target, width === 0 ? 0xa0 + size : 0xd9 + (width >> 1));
  store<u32>(target, bswap(size << (32 - 8 * width)), 1);
  endOutputAt(copy(target + 1 + width, start, end));
}
