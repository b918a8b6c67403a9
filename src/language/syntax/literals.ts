import { RuleError } from "../../runtime/errors.js";
import { intFromBigInt, parseNumber } from "../../values/numbers.js";
import type { Float, Int } from "../../values/value.js";

const RADIX_INTEGER = /^0(?:x(?:_?[\da-f])+|o(?:_?[0-7])+|b(?:_?[01])+)$/i;
const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|([^]))/g;
const SIMPLE_ESCAPES = new Map(
  Object.entries({
    "\n": "",
    "\\": "\\",
    "'": "'",
    '"': '"',
    a: "\x07",
    b: "\b",
    f: "\f",
    n: "\n",
    r: "\r",
    t: "\t",
    v: "\v",
  }),
);

export function readNumber(token: string): Int | Float {
  if (RADIX_INTEGER.test(token)) return intFromBigInt(BigInt(token.replaceAll("_", "")));
  if (/^0[\d_]*$/.test(token) && /[1-9]/.test(token)) {
    throw new RuleError("an integer cannot start with 0", "leave the zero out, or write 0o for octal");
  }
  const number = parseNumber(token);
  if (number === undefined)
    throw new RuleError(`${token} is not a number`, "a number has no unit, and text needs quotes");
  return number;
}

export interface StringLiteral {
  /** In a bytes literal, one character for each byte. */
  readonly content: string;
  readonly isBytes: boolean;
}

export function readString(token: string): StringLiteral {
  const [opening, prefix = "", quote = ""] = /^(\w*)("""|'''|"|')/.exec(token)!;
  if (/f/i.test(prefix))
    throw new RuleError("f-strings are not part of the language", 'use str_format("{}", v("name"))');
  const isBytes = /b/i.test(prefix);
  const body = token.slice(opening.length, -quote.length).replaceAll("\r\n", "\n");
  if (isBytes && /\P{ASCII}/u.test(body)) throw new RuleError("a bytes literal can hold only ASCII", "use str_encode");
  return { content: /r/i.test(prefix) ? body : unescape(body, isBytes), isBytes };
}

/** An unknown escape keeps its backslash, so that `"\d+"` is `r"\d+"`. */
function unescape(body: string, isBytes: boolean): string {
  return body.replace(ESCAPE, (escape: string, octal?: string, hex?: string, other?: string) => {
    if (isBytes && /^\\[uUN]/.test(escape)) return escape;
    if (other === "N")
      throw new RuleError("\\N{…} escapes are not supported", "write the character itself, or \\uXXXX");
    if (other && "xuU".includes(other)) {
      throw new RuleError(
        `\\${other} lacks its hexadecimal digits`,
        'for a plain backslash write \\\\, or a raw string: r"…"',
      );
    }
    if (other) return SIMPLE_ESCAPES.get(other) ?? escape;
    const codePoint = octal ? parseInt(octal, 8) : parseInt(hex!.slice(1), 16);
    if (codePoint > 0x10ffff) throw new RuleError(`${escape} is beyond the last Unicode character`);
    return String.fromCodePoint(codePoint);
  });
}
