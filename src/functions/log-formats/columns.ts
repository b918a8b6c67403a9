// Formats that are columns with a space between them, and `-` for one that is absent.
import { Ascii } from "../../kernel/ascii.js";
import { type Key, keyOf } from "../../record/key.js";
import { byteSet, type Cursor, DIGITS, NOT_FOUND } from "./cursor.js";
import type { Escapes } from "./escapes.js";
import type { Format } from "./format.js";
import type { Line } from "./line.js";

export type Column = Required<Pick<Format, "names" | "read">>;

const DECIMAL = byteSet(/[\d.]/);

/** The line may end before any of the `optional` columns, and may have more after them, which are passed over. */
export function columns(required: readonly Column[], optional: readonly Column[] = []): Column {
  const all = [...required, ...optional];
  return {
    names: all.flatMap(({ names }) => names),
    read(line) {
      for (let index = 0; index < all.length; index++) {
        if (line.isAtEnd) return index >= required.length;
        if (!all[index]!.read(line) || !(line.skipSpaces() || line.isAtEnd)) return false;
      }
      return true;
    },
  };
}

export function column(name: string, read: (line: Line, key: Key) => boolean): Column {
  const key = keyOf(name);
  return { names: [key], read: (line) => read(line, key) };
}

export function word(name: string): Column {
  return column(name, (line, key) => line.takeWord(key));
}

export function shaped(name: string, skip: (line: Cursor) => boolean): Column {
  return column(name, (line, key) => line.take(key, skip));
}

export function number(name: string): Column {
  return shaped(name, skipNumber);
}

/** One of `words`, of which none may start with an earlier one. */
export function choice(name: string, ...words: string[]): Column {
  return shaped(name, (line) => words.some((text) => line.skipText(text)));
}

/** A number, which may be negative or have a fraction, or `-`. */
function skipNumber(line: Cursor): boolean {
  const hasDash = line.skip(Ascii.Minus);
  return DIGITS[line.byteAt(line.position)] === 1 ? line.skipAll(DECIMAL) : hasDash;
}

export function takeQuoted(line: Line, key: Key, escapes?: Escapes): boolean {
  const start = line.position + 1;
  return skipQuoted(line, escapes) && line.addUnlessDash(key, start, line.position - 1, escapes);
}

/** Not every producer escapes quotes, so only one that ends a word closes the column. */
export function skipQuoted(line: Cursor, escapes?: Escapes): boolean {
  const closing = line.isAt(Ascii.Quote) ? findClosingQuote(line, escapes !== undefined) : NOT_FOUND;
  if (closing !== NOT_FOUND) line.position = closing + 1;
  return closing !== NOT_FOUND;
}

function findClosingQuote(line: Cursor, hasEscapes: boolean): number {
  let quote = line.position;
  do quote = hasEscapes ? line.findUnescaped(Ascii.Quote, quote + 1) : line.find(Ascii.Quote, quote + 1);
  while (quote < line.end && !line.isBreakAt(quote + 1));
  return quote < line.end ? quote : NOT_FOUND;
}
