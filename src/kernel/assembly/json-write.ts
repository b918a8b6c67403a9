import { Ascii } from "../ascii";
import { Id, Kind, Name, NameTrait, Register, Row } from "../layout";
import { get, LANE, reserveOutput } from "./blocks";
import { copy, endOutputAt, laneAt } from "./bytes";
import { bytesToEscape } from "./json-escapes";
import { writeEscaped } from "./json-strings";
import { nameOf } from "./names";
import { ROW_BYTES } from "./rows";
import { wordOf } from "./words";

/** Two quotes each around a name and a value, a colon and a comma. */
const PUNCTUATION: usize = 6;
const NAME_NEEDS_CARE = NameTrait.NeedsEscapes | NameTrait.NotUtf8;
/** What `writePlainMembers` may write past a member. */
const OVERRUN: usize = 2 * LANE;

/**
 * Appends rows to the output as the members of a JSON object, each with a comma after it.
 * Gives the first row that JavaScript must write, or `end`.
 */
export function writeJsonMembers(row: usize, end: usize): usize {
  for (; (row = writePlainMembers(row, end)) < end; row += ROW_BYTES) {
    const kind = i32(wordOf(row, Row.Kind));
    if (kind & Kind.JsonMember) copyMember(wordOf(row, Row.MemberStart), wordOf(row, Row.MemberEnd));
    else if (!writeMember(row, kind)) return row;
  }
  return end;
}

/** Stops at a row that needs escapes or more room. It calls nothing, so its variables stay in registers. */
function writePlainMembers(row: usize, end: usize): usize {
  let target = get(Register.OutputTop);
  const limit = get(Register.OutputLimit);
  for (; row < end; row += ROW_BYTES) {
    const id = i32(wordOf(row, Row.Name));
    if (id === Id.None) continue;
    const kind = i32(wordOf(row, Row.Kind));
    if (kind & Kind.JsonMember) {
      const start = wordOf(row, Row.MemberStart);
      const size = wordOf(row, Row.MemberEnd) - start;
      if (target + size + OVERRUN > limit) break;
      target = copyShort(target, start, size);
      store<u8>(target++, Ascii.Comma);
      continue;
    }
    const name = nameOf(id);
    const start = wordOf(row, Row.Start);
    const size = wordOf(row, Row.End) - start;
    const nameLength = wordOf(name, Name.Length);
    if ((kind & (Kind.Form | Kind.Surrogates)) > Kind.Escaped || wordOf(name, Name.Traits) & NAME_NEEDS_CARE) break;
    if (target + nameLength + size + PUNCTUATION + OVERRUN > limit) break;
    store<u8>(target, Ascii.Quote);
    const value = copyShort(target + 1, wordOf(name, Name.Spelling), nameLength) + 3;
    store<u32>(value - 3, Ascii.Quote | (Ascii.Colon << 8) | (Ascii.Quote << 16));
    if (!(kind & Kind.Unescaped)) copyShort(value, start, size);
    else if (!copyIfPlain(value, start, start + size)) break;
    store<u16>(value + size, Ascii.Quote | (Ascii.Comma << 8));
    target = value + size + 2;
  }
  endOutputAt(target);
  return row;
}

/** Two lanes at a time, so that for most names and values the loop's end is easy to predict. */
// @inline
function copyShort(target: usize, start: usize, size: usize): usize {
  let offset: usize = 0;
  do {
    v128.store(target + offset, v128.load(start + offset));
    v128.store(target + offset, v128.load(start + offset, 16), 16);
  } while ((offset += 2 * LANE) < size);
  return target + size;
}

/** The same inside braces. Gives 0 where it has written them all and closed the object. */
export function beginJsonObject(row: usize, end: usize): usize {
  const opening = reserveOutput(2);
  store<u8>(opening, Ascii.OpenBrace);
  endOutputAt(opening + 1);
  const left = writeJsonMembers(row, end);
  if (left < end) return left;
  const top = get(Register.OutputTop);
  const closing = load<u8>(top - 1) === Ascii.Comma ? top - 1 : top;
  store<u8>(closing, Ascii.CloseBrace);
  endOutputAt(closing + 1);
  return 0;
}

// @inline
function copyMember(start: usize, end: usize): void {
  const target = copy(reserveOutput(end - start + 1), start, end);
  store<u8>(target, Ascii.Comma);
  endOutputAt(target + 1);
}

// @inline
function writeMember(row: usize, kind: i32): bool {
  const name = nameOf(i32(wordOf(row, Row.Name)));
  const form = kind & Kind.Form;
  if (form > Kind.Json || kind & Kind.Surrogates) return false;
  if (wordOf(name, Name.Traits) & NAME_NEEDS_CARE) return false;
  const start = wordOf(row, Row.Start);
  const end = wordOf(row, Row.End);
  const spelling = wordOf(name, Name.Spelling);
  const nameLength = wordOf(name, Name.Length);

  let target = reserveOutput(nameLength + end - start + PUNCTUATION);
  store<u8>(target, Ascii.Quote);
  target = copy(target + 1, spelling, spelling + nameLength);
  store<u32>(target, Ascii.Quote | (Ascii.Colon << 8) | (Ascii.Quote << 16));
  if (form === Kind.Json) {
    target = copy(target + 2, start, end);
    store<u8>(target, Ascii.Comma);
    endOutputAt(target + 1);
    return true;
  }
  if (!(kind & Kind.Unescaped)) {
    target = copy(target + 3, start, end);
  } else {
    endOutputAt(target + 3);
    writeEscaped(start, end);
    target = get(Register.OutputTop);
  }
  store<u16>(target, Ascii.Quote | (Ascii.Comma << 8));
  endOutputAt(target + 2);
  return true;
}

/** Most text that may need escapes needs none. */
// @inline
function copyIfPlain(target: usize, position: usize, end: usize): bool {
  for (; position < end; position += LANE, target += LANE) {
    const lane = laneAt(position, end);
    v128.store(target, lane);
    const escaped = bytesToEscape(lane);
    if (escaped) return position + ctz(escaped) >= end;
  }
  return true;
}
