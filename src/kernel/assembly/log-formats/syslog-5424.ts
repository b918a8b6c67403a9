// The header of RFC 5424, with its structured data. A function that starts with `take` skips, and adds the parts.
import { Ascii } from "../../ascii";
import { Register, SyslogPart } from "../../layout";
import { reserveArena, set } from "../blocks";
import { byteAt, copy, findByte } from "../bytes";
import { pushRow } from "../rows";
import { pushUnlessDash, rewindTape, tapeMark } from "./parts";
import { endOfSpaces, endOfWord, isBreakAt, skipByte, skipShape } from "./skips";
import { skipIsoTime } from "./times";

/** The RFC allows 32 bytes. Each parameter's name repeats the id, so without a bound the names could grow quadratically. */
const LONGEST_ID: usize = 128;
/** As little-endian UTF-8. */
const BYTE_ORDER_MARK: u32 = 0xbfbbef;

export function takeHeader5424(start: usize, end: usize, kind: i32): usize {
  const time = skipShape(start, end, "0 ") || skipShape(start, end, "00 ");
  if (time === 0) return 0;
  pushRow(SyslogPart.Version, kind, start, time - 1, start, time - 1);
  let position = takeTime(endOfSpaces(time, end), end, kind);
  for (let part = SyslogPart.Hostname; position && part <= SyslogPart.Msgid; part++) {
    position = takeWord(part, position, end, kind);
  }
  if (position === 0) return 0;
  const message = endOfSpaces(takeStructuredData(endOfSpaces(position, end), end, kind), end);
  const isMarked = message + 3 <= end && (load<u32>(message) & 0xffffff) === BYTE_ORDER_MARK;
  return isMarked ? message + 3 : message;
}

// @inline
function takeTime(start: usize, end: usize, kind: i32): usize {
  const after = skipByte(start, end, Ascii.Minus) || skipIsoTime(start, end);
  if (after) pushUnlessDash(SyslogPart.Timestamp, kind, start, after);
  return after;
}

/** With the spaces before it. */
// @inline
function takeWord(part: i32, space: usize, end: usize, kind: i32): usize {
  const start = endOfSpaces(space, end);
  if (start === space || start === end) return 0;
  const after = findByte(start, end, Ascii.Space);
  pushUnlessDash(part, kind, start, after);
  return after;
}

/** Some senders leave it out altogether, so this never fails. What is no element stays in the message. */
function takeStructuredData(position: usize, end: usize, kind: i32): usize {
  if (byteAt(position, end) === Ascii.Minus && isBreakAt(position + 1, end)) return position + 1;
  while (byteAt(position, end) === Ascii.OpenBracket) {
    const mark = tapeMark();
    const after = takeElement(position + 1, end, kind) || rewindTape(mark);
    if (after === 0) break;
    position = after;
  }
  return position;
}

/** `ID NAME="VALUE" …]` */
function takeElement(id: usize, end: usize, kind: i32): usize {
  const idEnd = endOfName(id, end);
  if (idEnd === id || idEnd > id + LONGEST_ID) return 0;
  for (let position = idEnd; position;) {
    const start = endOfSpaces(position, end);
    if (byteAt(start, end) === Ascii.CloseBracket) return start + 1;
    position = start > position ? takeParameter(id, idEnd, start, end, kind) : 0;
  }
  return 0;
}

function takeParameter(id: usize, idEnd: usize, start: usize, end: usize, kind: i32): usize {
  const nameEnd = endOfName(start, end);
  const value = nameEnd > start ? skipShape(nameEnd, end, '="') : 0;
  const closing = value ? findClosingQuote(value, end) : end;
  if (closing === end) return 0;
  const name = reserveArena(idEnd - id + 1 + nameEnd - start);
  const dot = copy(name, id, idEnd);
  store<u8>(dot, Ascii.Dot);
  const top = copy(dot + 1, start, nameEnd);
  set(Register.ArenaTop, top);
  pushRow(SyslogPart.Parameter, kind, value, closing, name, top);
  return closing + 1;
}

// @inline
function endOfName(start: usize, end: usize): usize {
  return endOfWord(start, end, Ascii.Equals, Ascii.Quote, Ascii.CloseBracket);
}

/** The first quote that no backslash escapes, or `end`. */
function findClosingQuote(position: usize, end: usize): usize {
  while (position < end && load<u8>(position) !== Ascii.Quote)
    position += load<u8>(position) === Ascii.Backslash ? 2 : 1;
  return min(position, end);
}
