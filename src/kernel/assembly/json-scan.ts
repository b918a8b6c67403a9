// The one grammar of JSON: what Python's `json` accepts.
import { Ascii } from "../ascii";
import { Fault, Id, Kind, Register, Row } from "../layout";
import { get, LANE, reserve, set } from "./blocks";
import { byteAt, fail, laneAt } from "./bytes";
import { bytesThatAreNotPlain } from "./json-escapes";
import { scalarKind, skipScalar } from "./json-scalars";
import { skipPlainText, skipRestOfString, stringKind, unescape } from "./json-strings";
import { intern } from "./names";
import { clearTape, pushRow, ROW_BYTES } from "./rows";
import { setWord, wordOf } from "./words";

const QUOTE_AND_COLON = Ascii.Quote | (Ascii.Colon << 8);
const THREE_BYTES = 0xffffff;
const BEFORE_TEXT = QUOTE_AND_COLON | (Ascii.Quote << 16);
const BETWEEN_MEMBERS = Ascii.Quote | (Ascii.Comma << 8) | (Ascii.Quote << 16);

/** Of the scan that is under way. */
let deepest: i32 = 0;
let rowsLeft: usize = 0;
let interns = false;

/**
 * Checks the value at `position`, and gives the position after it. The tape gets a row for it and, in their order, for
 * all values up to `levels` inside it, `mostRows` at most. Without `internsNames`, a name is left at its `MemberStart`.
 * Depth takes no room on the stack, so none can overflow it.
 */
export function scanJson(start: usize, end: usize, levels: i32, most: i32, mostRows: usize, internsNames: bool): usize {
  reserve(Register.BracketsStart, min<usize>(most, end - start) + 1);
  clearTape();
  set(Register.Nesting, 0);
  deepest = most;
  rowsLeft = mostRows;
  interns = internsNames;
  return levels < 0 ? skipValue(start, end, 0) : scan(start, end, 0, levels, true);
}

function skipValue(start: usize, end: usize, depth: i32): usize {
  return scan(start, end, depth, -1, false);
}

/** It is compiled twice, so that what is only checked pays nothing for rows. */
// @inline
function scan(position: usize, end: usize, outerDepth: i32, levels: i32, isListed: bool): usize {
  let depth = outerDepth;
  let closing: u32 = 0;
  /** The row of the innermost open container, as an offset, since the tape can move. */
  let openRow: usize = 0;
  while (true) {
    let member = position;
    let name: i32 = Id.None;
    if (closing === Ascii.CloseBrace) {
      if (position >= end) return failAt(Fault.NoName, position);
      if (load<u8>(position) !== Ascii.Quote) return failAt(Fault.NoName, position);
      if (!isListed) member = skipPlainMembers(member, end);
      position = skipPlainText(member + 1, end);
      if (load<u16>(position) === QUOTE_AND_COLON && position + 1 < end) {
        if (isListed && interns) name = intern(member + 1, position, Kind.Text);
      } else {
        position = skipRestOfString(position, end);
        if (position === 0) return brokenFrom(member);
        if (isListed && interns) name = internString(member + 1, position - 1, stringKind);
        position = skipSpace(position, end) - 1;
        if (byteAt(position + 1, end) !== Ascii.Colon) return failAt(Fault.Syntax, position + 1);
      }
      position = skipSpace(position + 2, end);
    }

    const start = position;
    const first = byteAt(start, end);
    if (first === Ascii.Quote) {
      let kind: i32 = Kind.Text;
      position = skipPlainText(start + 1, end);
      if (load<u8>(position) === Ascii.Quote && position < end) {
        position++;
      } else {
        position = skipRestOfString(position, end);
        if (position === 0) return brokenFrom(start);
        kind = stringKind;
      }
      if (isListed) pushRow(name, kind, start + 1, position - 1, member, position);
    } else if ((first | 0x20) !== Ascii.OpenBrace) {
      position = skipScalar(start, end);
      if (position === 0) return 0;
      if (isListed) pushRow(name, scalarKind, start, position, member, position);
    } else if (isListed && depth === levels) {
      position = skipValue(start, end, depth);
      if (position === 0) return 0;
      pushRow(name, Kind.Json, start, position, member, position);
    } else {
      if (depth >= deepest) return failAt(Fault.TooDeep, start);
      if (isListed) {
        const row = pushRow(name, Kind.Json, start, start, member, start);
        setWord(row, Row.Link, openRow);
        openRow = row - get(Register.TapeStart);
        if (rowsLeft-- === 0) return failAt(Fault.TooMany, start);
      }
      store<u8>(get(Register.BracketsStart) + depth++, closing);
      set(Register.Nesting, max<usize>(get(Register.Nesting), depth));
      closing = first + 2;
      position = skipSpace(start + 1, end);
      if (byteAt(position, end) !== closing) continue;
      if (isListed) rowsLeft++;
    }

    if (isListed) if (rowsLeft-- === 0) return failAt(Fault.TooMany, start);
    while (true) {
      if (depth === outerDepth) return position;
      position = skipSpace(position, end);
      const mark = byteAt(position++, end);
      if (mark === Ascii.Comma) break;
      if (mark !== closing) return failAt(Fault.NoComma, position - 1);
      closing = load<u8>(get(Register.BracketsStart) + --depth);
      if (isListed) openRow = closeRow(get(Register.TapeStart) + openRow, position);
    }
    position = skipSpace(position, end);
  }
}

/** Most members are `"name":"text",` with no space and no escape. Gives the first that is not, or is the last. */
// @inline
function skipPlainMembers(member: usize, end: usize): usize {
  while (true) {
    const nameEnd = member + 1 + ctz(bytesThatAreNotPlain(laneAt(member + 1, end)) | (1 << LANE));
    if (nameEnd + 3 >= end) return member;
    if ((load<u32>(nameEnd) & THREE_BYTES) !== BEFORE_TEXT) return member;
    const quote = skipPlainText(nameEnd + 3, end);
    if (quote + 2 >= end) return member;
    if ((load<u32>(quote) & THREE_BYTES) !== BETWEEN_MEMBERS) return member;
    member = quote + 2;
  }
}

/** As `scanJson`, for a range that must be one value, white space aside. Whether it is. */
export function scanDocument(start: usize, end: usize, levels: i32, most: i32, rows: usize, internsNames: bool): bool {
  const after = scanJson(skipSpace(start, end), end, levels, most, rows, internsNames);
  if (after === 0) return false;
  const rest = skipSpace(after, end);
  if (rest < end) failAt(Fault.Syntax, rest);
  return rest === end;
}

/** Most JSON in logs has no space. */
// @inline
export function skipSpace(position: usize, end: usize): usize {
  return i32(load<u8>(position)) > Ascii.Space ? position : skipSomeSpace(position, end);
}

function skipSomeSpace(position: usize, end: usize): usize {
  while (isSpace(byteAt(position, end))) position++;
  return position;
}

/** The id of the name that a checked string's inside spells. */
export function internString(start: usize, end: usize, kind: i32): i32 {
  return (kind & Kind.Form) === Kind.Text ? intern(start, end, Kind.Text) : internEscaped(start, end);
}

function internEscaped(start: usize, end: usize): i32 {
  const text = unescape(start, end, Kind.Text);
  if (text === 0) return Id.Unread;
  const id = intern(text, get(Register.ArenaTop), Kind.Text);
  set(Register.ArenaTop, text);
  return id;
}

// @inline
function isSpace(byte: u32): bool {
  return byte === Ascii.Space || byte === Ascii.Newline || byte === Ascii.Return || byte === Ascii.Tab;
}

/** Gives the row that was open before this one. */
// @inline
function closeRow(row: usize, end: usize): usize {
  const outer = wordOf(row, Row.Link);
  setWord(row, Row.End, end);
  setWord(row, Row.MemberEnd, end);
  setWord(row, Row.Link, (get(Register.TapeTop) - row - ROW_BYTES) >> 2);
  return outer;
}

function failAt(fault: Fault, position: usize): usize {
  fail(fault, position);
  return brokenFrom(position);
}

function brokenFrom(position: usize): usize {
  set(Register.SoundUpTo, position);
  return 0;
}
