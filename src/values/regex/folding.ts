import { lazy } from "../../runtime/lazy.js";
import type { Range } from "./sets.js";
import type { Folding } from "./tree.js";

// Node 20 cannot ignore case in part of a pattern, and Python pairs some letters otherwise than V8 does,
// so every set is given the other cases of its members.

/** Code points that match one another. */
type Family = readonly number[];

const LAST_CASED = 0x1e943;
/** Dotted and dotless I, the Kelvin sign and the long S. */
const BEYOND_ASCII: Readonly<Record<string, Family>> = { I: [0x130, 0x131], K: [0x212a], S: [0x17f] };

const asciiFamilies = lazy(() => Array.from({ length: 26 }, (_, letter): Family => [0x41 + letter, 0x61 + letter]));

const latinFamilies = lazy(() => {
  return asciiFamilies().map((family) => [...family, ...(BEYOND_ASCII[String.fromCharCode(family[0]!)] ?? [])]);
});

const allFamilies = lazy(() => {
  const families = new Map<string, number[]>();
  const isCased = /\p{Changes_When_Casemapped}/u;
  for (let codePoint = 0; codePoint <= LAST_CASED; codePoint++) {
    if (!isCased.test(String.fromCodePoint(codePoint))) continue;
    const capital = String.fromCodePoint(lowerCase(codePoint, "unicode")).toUpperCase();
    families.set(capital, [...(families.get(capital) ?? []), codePoint]);
  }
  return [...families.values()];
});

export function withOtherCases(ranges: readonly Range[], folding: Folding): readonly Range[] {
  if (folding === "none") return ranges;
  const isInside = (codePoint: number) => ranges.some(([first, last]) => first <= codePoint && codePoint <= last);
  const touched = familiesFor(ranges, folding).filter((family) => family.some(isInside));
  const others = touched.flat().filter((codePoint) => !isInside(codePoint));
  return [...ranges, ...others.map((codePoint): Range => [codePoint, codePoint])];
}

export function lowerCase(codePoint: number, folding: Folding): number {
  if (folding === "none" || (folding === "ascii" && codePoint > 0x7f)) return codePoint;
  return String.fromCodePoint(codePoint).toLowerCase().codePointAt(0)!;
}

/** The whole table takes milliseconds to build, and most patterns need only its first rows. */
function familiesFor(ranges: readonly Range[], folding: Folding): readonly Family[] {
  if (folding === "ascii") return asciiFamilies();
  return ranges.every(([, last]) => last <= 0x7f) ? latinFamilies() : allFamilies();
}
