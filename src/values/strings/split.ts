import { checkMemory } from "../../runtime/memory.js";
import { lastOffsetOf, offsetOf } from "../code-points.js";
import { ITEM_BYTES } from "../footprint.js";
import { type Tuple, tuple } from "../value.js";
import { isSpaceCode } from "./classes.js";

// eslint-disable-next-line no-control-regex
const LINE_BREAK = /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/g;

/** Python's `str.split` at a separator that is not empty. A negative `mostCuts` is no limit. */
export function split(text: string, separator: string, mostCuts = -1): string[] {
  const pieces: string[] = [];
  let start = 0;
  while (pieces.length !== mostCuts) {
    const end = offsetOf(text, separator, start);
    if (end === -1) break;
    checkMemory(pieces.push(text.slice(start, end)) * ITEM_BYTES);
    start = end + separator.length;
  }
  pieces.push(text.slice(start));
  return pieces;
}

/** Python's `str.split` without a separator. */
export function splitAtSpace(text: string, mostCuts = -1): string[] {
  const words: string[] = [];
  for (let start = 0; start < text.length; start++) {
    if (isSpaceCode(text.charCodeAt(start))) continue;
    let end = words.length === mostCuts ? text.length : start + 1;
    while (end < text.length && !isSpaceCode(text.charCodeAt(end))) end++;
    checkMemory(words.push(text.slice(start, end)) * ITEM_BYTES);
    start = end;
  }
  return words;
}

export function splitLines(text: string, keepsEnds = false): string[] {
  const lines: string[] = [];
  let start = 0;
  for (const { index, 0: lineBreak } of text.matchAll(LINE_BREAK)) {
    lines.push(text.slice(start, keepsEnds ? index + lineBreak.length : index));
    checkMemory(lines.length * ITEM_BYTES);
    start = index + lineBreak.length;
  }
  if (start < text.length) lines.push(text.slice(start));
  return lines;
}

export function partition(text: string, separator: string): Tuple {
  return around(text, separator, offsetOf(text, separator)) ?? tuple([text, "", ""]);
}

export function partitionLast(text: string, separator: string): Tuple {
  return around(text, separator, lastOffsetOf(text, separator)) ?? tuple(["", "", text]);
}

function around(text: string, separator: string, offset: number): Tuple | undefined {
  return offset === -1 ? undefined : tuple([text.slice(0, offset), separator, text.slice(offset + separator.length)]);
}
