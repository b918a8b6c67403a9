// Rows on the tape, and their way into a record.
import { Id, Name, Register, Row } from "../layout";
import { get, reserve, reserveArena, set } from "./blocks";
import { NAME_BYTES } from "./names";
import { setWord, wordOf } from "./words";

export const ROW_BYTES: usize = Row.Size * 4;

// @inline
export function clearTape(): void {
  set(Register.TapeTop, get(Register.TapeStart));
}

// @inline
export function pushRow(name: i32, kind: i32, start: usize, end: usize, memberStart: usize, memberEnd: usize): usize {
  assert(start <= end && memberStart <= memberEnd);
  const row = reserve(Register.TapeStart, ROW_BYTES);
  setWord(row, Row.Name, name);
  setWord(row, Row.Kind, kind);
  setWord(row, Row.Start, start);
  setWord(row, Row.End, end);
  setWord(row, Row.MemberStart, memberStart);
  setWord(row, Row.MemberEnd, memberEnd);
  store<u64>(row, 0, Row.Link * 4);
  set(Register.TapeTop, row + ROW_BYTES);
  return row;
}

/** Copies rows into the arena, with room for `capacity` of them, and gives the first. */
export function copyRows(row: usize, count: usize, capacity: usize): usize {
  assert(count <= capacity);
  const copied = (reserveArena(capacity * ROW_BYTES + ROW_BYTES) + ROW_BYTES - 1) & ~(ROW_BYTES - 1);
  for (let offset: usize = 0; offset < count * ROW_BYTES; offset += ROW_BYTES) {
    v128.store(copied + offset, v128.load(row + offset));
    v128.store(copied + offset, v128.load(row + offset, 16), 16);
  }
  set(Register.ArenaTop, copied + capacity * ROW_BYTES);
  return copied;
}

/**
 * Links each row to the previous one of its name, notes the last in the name's `slot`, and adds `kind` to all.
 * A slot is never cleared: it counts only while the row that it points to has that name. Sets `Register.Traits`.
 */
export function linkRows(first: usize, count: usize, slot: i32, kind: i32): void {
  const names = get(Register.NamesStart);
  let traits: usize = 0;
  for (let position: usize = 0, row = first; position < count; position++, row += ROW_BYTES) {
    const id = wordOf(row, Row.Name);
    if (id === Id.None) continue;
    const name = names + id * NAME_BYTES;
    const earlier = wordOf(name, slot);
    setWord(row, Row.Link, 0);
    if (earlier < position) {
      if (wordOf(first + earlier * ROW_BYTES, Row.Name) === id) setWord(row, Row.Link, (position - earlier) * Row.Size);
    }
    setWord(row, Row.Kind, wordOf(row, Row.Kind) | kind);
    setWord(name, slot, position);
    traits |= wordOf(name, Name.Traits);
  }
  set(Register.Traits, traits);
}

/** Both at once. */
export function adoptRows(row: usize, count: usize, capacity: usize, slot: i32, kind: i32): usize {
  const first = copyRows(row, count, capacity);
  linkRows(first, count, slot, kind);
  return first;
}
