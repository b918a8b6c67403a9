import { lazy } from "../../runtime/lazy.js";

/** Python's `str.is…` tests. */

/** Digits that are not decimal ones, such as ² and ①. JavaScript has no property for them. */
const OTHER_DIGITS =
  String.raw`\xb2\xb3\xb9\u1369-\u1371\u19da\u2070\u2074-\u2079\u2080-\u2089\u2460-\u2468\u2474-\u247c\u2488-\u2490` +
  String.raw`\u24ea\u24f5-\u24fd\u24ff\u2776-\u277e\u2780-\u2788\u278a-\u2792` +
  String.raw`\u{10a40}-\u{10a43}\u{10e60}-\u{10e68}\u{11052}-\u{1105a}\u{1f100}-\u{1f10a}`;

/** Ideographs that are letters by category, but have a numeric value. */
const HAN_NUMERALS =
  "㐅㒃㠪㭍一七万三九二五亖亿什仟仨伍佰億兆兩八六十千卄卅卌叁参參叄四壱壹幺廾廿弌弍弎弐拾捌柒漆玖百肆萬貮貳贰阡陆陌陸零" +
  String.raw`\uf96b\uf973\uf978\uf9b2\uf9d1\uf9d3\uf9fd\u{20001}\u{20064}\u{200e2}\u{20121}\u{2092a}\u{20983}` +
  String.raw`\u{2098c}\u{2099c}\u{20aea}\u{20afd}\u{20b19}\u{22390}\u{22998}\u{23b1b}\u{2626d}\u{2f890}`;

export const isAlphanumeric = consistsOf(String.raw`\p{L}\p{N}`);
export const isAlphabetic = consistsOf(String.raw`\p{L}`);
export const isDecimal = consistsOf(String.raw`\p{Nd}`);
export const isDigit = consistsOf(String.raw`\p{Nd}${OTHER_DIGITS}`);
export const isNumeric = consistsOf(String.raw`\p{N}${HAN_NUMERALS}`);
export const isSpace = consistsOf(String.raw`\p{White_Space}\x1c-\x1f`);

const hasUnprintable = finds(String.raw`(?! )[\p{C}\p{Z}]`);
const hasLower = finds(String.raw`\p{Lowercase}`);
const hasUpper = finds(String.raw`\p{Uppercase}`);
const hasLowerOrTitle = finds(String.raw`[\p{Lowercase}\p{Lt}]`);
const hasUpperOrTitle = finds(String.raw`[\p{Uppercase}\p{Lt}]`);
const breaksTitle = finds(String.raw`\p{Cased}[\p{Uppercase}\p{Lt}]|(?<!\p{Cased})\p{Lowercase}`);
const breaksIdentifier = finds(String.raw`^[^_\p{XID_Start}]|\P{XID_Continue}`);

export function isPrintable(text: string): boolean {
  return !hasUnprintable(text);
}

export function isLower(text: string): boolean {
  return hasLower(text) && !hasUpperOrTitle(text);
}

export function isUpper(text: string): boolean {
  return hasUpper(text) && !hasLowerOrTitle(text);
}

export function isTitle(text: string): boolean {
  return hasUpperOrTitle(text) && !breaksTitle(text);
}

export function isIdentifier(text: string): boolean {
  return text !== "" && !breaksIdentifier(text);
}

/** `isSpace` for one code point. */
export function isSpaceCode(code: number): boolean {
  if (code < 0x80) return (code >= 0x09 && code <= 0x0d) || (code >= 0x1c && code <= 0x20);
  return isSpace(String.fromCodePoint(code));
}

function consistsOf(characters: string): (text: string) => boolean {
  const hasOther = finds(`[^${characters}]`);
  return (text) => text !== "" && !hasOther(text);
}

/** V8 expands a Unicode property as soon as it reads the pattern, so that waits for the first use. */
function finds(source: string): (text: string) => boolean {
  const pattern = lazy(() => new RegExp(source, "u"));
  return (text) => pattern().test(text);
}
