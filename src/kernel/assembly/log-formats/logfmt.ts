// The usual pairs of logfmt. `Logfmt` in functions/log-formats has the whole format, and reads any other pair.
import { Ascii } from "../../ascii";
import { Kind } from "../../layout";
import { byteAt, findByte } from "../bytes";
import { intern } from "../names";
import { pushRow } from "../rows";

/** Adds pairs to the tape for as long as they need no trimming and have no escapes. Gives where the last one ends. */
export function cutPlainPairs(position: usize, end: usize, kind: i32, pairSeparator: u32, keySeparator: u32): usize {
  let key = position;
  while (key < end) {
    let keyEnd = key;
    while (keyEnd < end && isInKey(load<u8>(keyEnd), pairSeparator, keySeparator)) keyEnd++;
    if (keyEnd === key || keyEnd === end || load<u8>(keyEnd) !== keySeparator) break;
    const value = keyEnd + 1;
    const quotes = usize(byteAt(value, end) === Ascii.Quote);
    const after = quotes ? skipQuoted(value, end, pairSeparator) : skipBare(value, end, pairSeparator);
    if (after === 0) break;
    pushRow(intern(key, keyEnd, Kind.Text), kind, value + quotes, after - quotes, key, after);
    position = after;
    key = after + 1;
  }
  return position;
}

/** Blanks and both quotes are among the bytes up to the apostrophe. */
// @inline
function isInKey(byte: u32, pairSeparator: u32, keySeparator: u32): bool {
  return byte > u32(Ascii.Apostrophe) && byte !== keySeparator && byte !== pairSeparator;
}

/** This and the next give 0 for a value that is not plain. */
// @inline
function skipQuoted(start: usize, end: usize, pairSeparator: u32): usize {
  const closing = findByte(start + 1, end, Ascii.Quote);
  if (closing === end || findByte(start + 1, closing, Ascii.Backslash) < closing) return 0;
  return closing + 1 === end || load<u8>(closing + 1) === pairSeparator ? closing + 1 : 0;
}

// @inline
function skipBare(start: usize, end: usize, pairSeparator: u32): usize {
  if (start === end || load<u8>(start) === pairSeparator) return start;
  if (u32(load<u8>(start)) <= u32(Ascii.Apostrophe)) return 0;
  const after = findByte(start, end, pairSeparator);
  return u32(load<u8>(after - 1)) > u32(Ascii.Space) ? after : 0;
}
