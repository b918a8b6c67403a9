import { Id, Kind, Name, NameTrait, Register, Row } from "../layout";
import { get, reserveOutput } from "./blocks";
import { copy, endOutputAt, writeBytes } from "./bytes";
import { nameOf } from "./names";
import { ENTRY_KEY, ENTRY_VALUE } from "./protobuf-read";
import { ROW_BYTES } from "./rows";
import { isUtf8 } from "./utf8";
import { wordOf } from "./words";

/**
 * Appends to the output, as entries of a map under `tag`, the rows whose kind has `wanted` under `mask`.
 * Gives the first row that JavaScript must write, or `end`.
 */
export function writeEntries(row: usize, end: usize, tag: u32, mask: i32, wanted: i32, needsUtf8: bool): usize {
  for (; row < end; row += ROW_BYTES) {
    const kind = i32(wordOf(row, Row.Kind));
    if (wordOf(row, Row.Name) === Id.None || (kind & mask) !== wanted) continue;
    if (kind & Kind.EncodedMember) writeBytes(wordOf(row, Row.MemberStart), wordOf(row, Row.MemberEnd));
    else if (!writeText(row, kind, tag, needsUtf8)) return row;
  }
  return end;
}

// @inline
function writeText(row: usize, kind: i32, tag: u32, needsUtf8: bool): bool {
  const name = nameOf(i32(wordOf(row, Row.Name)));
  const start = wordOf(row, Row.Start);
  const end = wordOf(row, Row.End);
  if (kind & (Kind.Form | Kind.Surrogates | Kind.Received) || wordOf(name, Name.Traits) & NameTrait.NotUtf8)
    return false;
  if (needsUtf8 && kind & Kind.Wide && !isUtf8(start, end)) return false;

  const spelling = wordOf(name, Name.Spelling);
  const nameLength = wordOf(name, Name.Length);
  const valueSize = fieldSize(end - start);
  const entrySize = fieldSize(nameLength) + fieldSize(valueSize);
  let target = putHead(reserveOutput(fieldSize(entrySize)), tag, entrySize);
  target = copy(putHead(target, ENTRY_KEY, nameLength), spelling, spelling + nameLength);
  target = putHead(putHead(target, ENTRY_VALUE, valueSize), get(Register.TextTag), end - start);
  endOutputAt(copy(target, start, end));
  return true;
}

/** With its tag and its length. */
// @inline
function fieldSize(size: usize): usize {
  return size < 0x80 ? size + 2 : size + 2 + (31 - clz(size)) / 7;
}

// @inline
function putHead(target: usize, tag: usize, size: usize): usize {
  store<u8>(target++, tag);
  for (; size >= 0x80; size >>= 7) store<u8>(target++, size | 0x80);
  store<u8>(target, size);
  return target + 1;
}
