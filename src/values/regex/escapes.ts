import { excerpt } from "../../runtime/errors.js";
import type { Scanner } from "./scanner.js";
import { classEscape, type Members, propertyNamed, type Range } from "./sets.js";

// Each reader is called just after the backslash or bracket, which stands at `start`.

export const CONTROL_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const HEX_LENGTHS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };
const HINTS: Readonly<Record<string, string>> = {
  z: "the end of the text is \\Z",
  h: "a hexadecimal digit is [0-9a-fA-F], and a blank is [ \\t]",
  k: "a named back-reference is (?P=name)",
  Q: "str_regex_escape makes text literal",
  N: "characters have no names here: write \\uXXXX, or the character itself",
};
const OCTAL = /[0-7]/;

/** `\1` to `\99`; undefined, with nothing read, for any other escape. Three octal digits are a character. */
export function readGroupNumber(scanner: Scanner): number | undefined {
  const isOctal = [0, 1, 2].every((ahead) => OCTAL.test(scanner.peek(ahead)));
  return isOctal || !/[1-9]/.test(scanner.peek()) ? undefined : Number(scanner.takeWhile(/\d/, 2));
}

export function readOctal(scanner: Scanner, start: number): number | undefined {
  const digits = scanner.takeWhile(OCTAL, 3);
  if (digits === "") return undefined;
  const value = parseInt(digits, 8);
  return value <= 0o377 ? value : scanner.fail(`octal escape value \\${digits} outside of range 0-0o377`, start);
}

/** An escape that stands for one code point, or for a class of them. */
export function readEscape(scanner: Scanner, start: number, isAscii: boolean): number | Members {
  const octal = readOctal(scanner, start);
  if (octal !== undefined) return octal;
  const letter = scanner.next();
  if (letter === "") scanner.fail("bad escape (end of pattern)", start);
  if (!/[a-zA-Z\d]/.test(letter)) return letter.codePointAt(0)!;
  if ("dDsSwW".includes(letter)) return classEscape(letter, isAscii);
  if (letter === "p" || letter === "P") return readProperty(scanner, start, letter === "P");
  if (letter in HEX_LENGTHS) return readHex(scanner, start, HEX_LENGTHS[letter]!);
  return CONTROL_ESCAPES[letter] ?? scanner.fail(`bad escape \\${letter}`, start, HINTS[letter]);
}

/** The members of `[…]`, up to and with its `]`. `escapes` stay apart, since ignoring case does not widen them. */
export function readClass(scanner: Scanner, start: number, isAscii: boolean): { ranges: Range[]; escapes: Members[] } {
  const ranges: Range[] = [];
  const escapes: Members[] = [];
  const readMember = () => {
    if (scanner.isAtEnd) scanner.fail("unterminated character set", start);
    const character = scanner.next();
    return character === "\\" ? readEscape(scanner, scanner.position - 1, isAscii) : character.codePointAt(0)!;
  };
  do {
    const memberStart = scanner.position;
    const first = readMember();
    if (scanner.peek(1) !== "]" && scanner.accept("-")) {
      const last = readMember();
      if (typeof first === "number" && typeof last === "number" && first <= last) ranges.push([first, last]);
      else scanner.fail(`bad character range ${scanner.since(memberStart)}`, memberStart, "a plain hyphen is \\-");
    } else if (typeof first === "number") {
      ranges.push([first, first]);
    } else {
      escapes.push(first);
    }
  } while (!scanner.accept("]"));
  return { ranges, escapes };
}

function readHex(scanner: Scanner, start: number, length: number): number {
  const digits = scanner.takeWhile(/[\da-fA-F]/, length);
  if (digits.length < length) scanner.fail(`incomplete escape ${scanner.since(start)}`, start);
  const value = parseInt(digits, 16);
  return value <= 0x10ffff ? value : scanner.fail(`bad escape ${scanner.since(start)}`, start);
}

function readProperty(scanner: Scanner, start: number, isNegated: boolean): Members {
  const name = scanner.accept("{") ? scanner.takeName("}", "property name") : scanner.next();
  const hasCaret = name.startsWith("^");
  const property = propertyNamed(hasCaret ? name.slice(1) : name);
  if (property === undefined) scanner.fail(`unknown Unicode property ${excerpt(name)}`, start);
  return { ranges: [], properties: [`\\${isNegated === hasCaret ? "p" : "P"}{${property}}`] };
}
