import { offsetOf, splitsPair } from "../code-points.js";
import { RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { isSpaceCode } from "./classes.js";

/** Tells whether a code point belongs to a set. */
export type CharacterSet = (code: number) => boolean;

/** The characters of the text, or for null white space. */
export function characterSet(characters: string | null): CharacterSet {
  if (characters === null) return isSpaceCode;
  const codes = new Set(Array.from(characters, (character) => character.codePointAt(0)));
  return (code) => codes.has(code);
}

export function stripStart(text: string, isStripped: CharacterSet): string {
  let start = 0;
  while (start < text.length && isStripped(text.codePointAt(start)!)) start += splitsPair(text, start + 1) ? 2 : 1;
  return text.slice(start);
}

export function stripEnd(text: string, isStripped: CharacterSet): string {
  let end = text.length;
  while (end > 0) {
    const last = end - (splitsPair(text, end - 1) ? 2 : 1);
    if (!isStripped(text.codePointAt(last)!)) break;
    end = last;
  }
  return text.slice(0, end);
}

export function strip(text: string, isStripped: CharacterSet): string {
  return stripEnd(stripStart(text, isStripped), isStripped);
}

/** Python's `str.replace`. A negative `most` is no limit; an empty `old` is found around every character. */
export function replace(text: string, old: string, replacement: string, most = -1): string {
  let result = "";
  let copied = 0;
  for (let done = 0, from = 0; done !== most && from <= text.length; done++) {
    const at = offsetOf(text, old, from);
    if (at === -1) break;
    result += text.slice(copied, at) + replacement;
    checkValueSize(result.length);
    copied = at + old.length;
    from = at + (old.length || 1);
  }
  checkValueSize(result.length + text.length - copied);
  return result + text.slice(copied);
}

/** Python's `str.translate` with the table of `str.maketrans(from, to)`. */
export function translator(from: string, to: string): (text: string) => string {
  const [sources, targets] = [[...from], [...to]];
  if (sources.length !== targets.length) {
    throw new RuleError(`${sources.length} characters cannot be mapped to ${targets.length}`);
  }
  const table = new Map(sources.map((source, position) => [source, targets[position]!]));
  return (text) => {
    let result = "";
    for (const character of text) result += table.get(character) ?? character;
    return result;
  };
}

export function join(connector: string, pieces: readonly string[]): string {
  checkValueSize(pieces.reduce((size, piece) => size + connector.length + piece.length, -connector.length));
  return pieces.join(connector);
}
