// Cuts delimited text as Python's `csv` does, which refuses nothing: a quote inside a cell is text, and so is what
// follows a closing one. Unlike there, a line break does not end the row, since all that follows it would be lost.
import { Ascii } from "../ascii";
import { Id, Register } from "../layout";
import { reserveArena, set } from "./blocks";
import { byteAt, copy, findByte } from "./bytes";
import { clearTape, pushRow } from "./rows";

/**
 * Fills the tape with the cells of the text, and says whether the last one lacks its closing quote.
 * `separator` and `quote` are one character each, as little-endian UTF-8.
 */
export function cutCells(position: usize, end: usize, kind: i32, separator: u32, quote: u32, skipsSpaces: bool): bool {
  clearTape();
  const rowEnd = withoutLineEnd(position, end);
  if (position === rowEnd) return false;
  while (true) {
    if (skipsSpaces) while (byteAt(position, rowEnd) === Ascii.Space) position++;
    const start = position;
    const closing = isAt(start, rowEnd, quote) ? findClosingQuote(start + sizeOf(quote), end, quote) : 0;
    const rest = closing ? min(closing + sizeOf(quote), end) : start;
    position = find(rest, max(rest, rowEnd), separator);
    const endsInReturn = separator === Ascii.Newline && position > rest && load<u8>(position - 1) === Ascii.Return;
    const cellEnd = position - usize(endsInReturn);
    if (closing) pushQuoted(start + sizeOf(quote), closing, rest, cellEnd, kind, quote);
    else pushRow(Id.None, kind, start, cellEnd, start, cellEnd);
    if (position >= rowEnd) return closing === end;
    position += sizeOf(separator);
  }
}

function withoutLineEnd(start: usize, end: usize): usize {
  while (end > start && (load<u8>(end - 1) === Ascii.Newline || load<u8>(end - 1) === Ascii.Return)) end--;
  return end;
}

/** The first quote that is not doubled, or `end`. */
function findClosingQuote(position: usize, end: usize, quote: u32): usize {
  position = find(position, end, quote);
  while (isAt(position + sizeOf(quote), end, quote)) position = find(position + 2 * sizeOf(quote), end, quote);
  return position;
}

/** The cell stays a range, unless it has doubled quotes or text after its closing one. */
function pushQuoted(start: usize, closing: usize, rest: usize, end: usize, kind: i32, quote: u32): void {
  if (rest === end && find(start, closing, quote) === closing) {
    pushRow(Id.None, kind, start, closing, start, end);
    return;
  }
  const cell = reserveArena(end - start);
  let target = cell;
  for (let position = start; position < closing;) {
    const kept = min(find(position, closing, quote) + sizeOf(quote), closing);
    target = copy(target, position, kept);
    position = kept + sizeOf(quote);
  }
  target = copy(target, rest, end);
  set(Register.ArenaTop, target);
  pushRow(Id.None, kind, cell, target, start, end);
}

// @inline
function find(position: usize, end: usize, character: u32): usize {
  position = findByte(position, end, character & 0xff);
  while (position < end && !isAt(position, end, character)) position = findByte(position + 1, end, character & 0xff);
  return position;
}

// @inline
function isAt(position: usize, end: usize, character: u32): bool {
  const size = sizeOf(character);
  return position + size <= end && (load<u32>(position) ^ character) << (32 - 8 * u32(size)) === 0;
}

// @inline
function sizeOf(character: u32): usize {
  return 4 - (clz(character | 1) >> 3);
}
