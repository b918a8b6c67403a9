/** Code points, both ends included. */
export type Range = readonly [first: number, last: number];

export interface Members {
  readonly ranges: readonly Range[];
  /** As V8 spells them: `\p{Nd}`. */
  readonly properties: readonly string[];
}

/** What one character may be. */
export interface CharacterSet extends Members {
  readonly isNegated: boolean;
}

export const ANY_CHARACTER: CharacterSet = { ranges: [], properties: [], isNegated: true };

const LAST_CODE_POINT = 0x10ffff;

/** `"a-z_"` as ranges. */
export function spelled(members: string): Range[] {
  return [...members.matchAll(/(.)(?:-(.))?/gs)].map(([, first, last = first]) => {
    return [first!.charCodeAt(0), last!.charCodeAt(0)];
  });
}

/** `ranges` are in ascending order. */
function complement(ranges: readonly Range[]): Range[] {
  const firsts = [0, ...ranges.map(([, last]) => last + 1)];
  return firsts.map((first, index) => [first, (ranges[index]?.[0] ?? LAST_CODE_POINT + 1) - 1]);
}

function withProperties(names: string, ranges: readonly Range[] = []): Members {
  return { ranges, properties: names.split(" ").map((name) => `\\p{${name}}`) };
}

const ASCII_CLASSES = { d: "0-9", s: "\t-\r ", w: "0-9A-Z_a-z" };
const UNICODE_SPACE = "\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028-\u2029\u202f\u205f\u3000";
const CONNECTORS_BUT_UNDERSCORE = "\u203f-\u2040\u2054\ufe33-\ufe34\ufe4d-\ufe4f\uff3f";

/** `\d`, `\s`, `\w` and their capitals, as Python defines them. */
export function classEscape(letter: string, isAscii: boolean): Members {
  if (!isAscii) {
    if (letter === "d") return withProperties("Nd");
    if (letter === "D") return { ranges: [], properties: ["\\P{Nd}"] };
    if (letter === "w") return withProperties("L N", spelled("_"));
    // Every other category, so that it can stand in a class beside other members.
    if (letter === "W") return withProperties("C M S Z Pd Pe Pf Pi Po Ps", spelled(CONNECTORS_BUT_UNDERSCORE));
  }
  const name = letter.toLowerCase() as keyof typeof ASCII_CLASSES;
  const ranges = spelled(isAscii ? ASCII_CLASSES[name] : UNICODE_SPACE);
  return { ranges: letter === name ? ranges : complement(ranges), properties: [] };
}

/** V8's spelling of a Unicode category, script or binary property; undefined where there is none. */
export function propertyNamed(name: string): string | undefined {
  if (!/^[\w =-]+$/.test(name)) return undefined;
  const exact = name.trim().replace(/[ -]/g, "_");
  const bare = exact.replace(/^Is(?=[A-Z])/, "");
  const titled = bare.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  return [exact, bare, titled].flatMap((spelling) => [spelling, `Script=${spelling}`]).find(isProperty);
}

function isProperty(spelling: string): boolean {
  try {
    return new RegExp(`\\p{${spelling}}`, "u").unicode;
  } catch {
    return false;
  }
}
