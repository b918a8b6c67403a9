import { cached } from "../../../runtime/cache.js";
import type { CharacterSet } from "../sets.js";

const PAGE_BITS = 8;
const PAGE_SIZE = 1 << PAGE_BITS;
const UNKNOWN = 0;

/** The class that stands for the end of the text. No set holds it. */
export const NO_CHARACTER = 0;

/** Sorts characters into numbered classes, of which each of some sets holds either all members or none. */
export class Alphabet {
  private readonly sets: CharacterSet[] = [];
  private readonly setNumbers = new Map<string, number>();
  /** For each class, a "1" or a "0" for each set. */
  private readonly memberships = [""];
  private readonly classes = new Map<string, number>();
  private readonly firstPage = new Int32Array(PAGE_SIZE);
  private readonly pages = new Map([[0, this.firstPage]]);

  /** Gives the set's number. Add all sets before asking for a class. */
  add(set: CharacterSet): number {
    const key = `${set.isNegated} ${set.ranges.join()} ${set.properties.join()}`;
    if (!this.setNumbers.has(key)) this.setNumbers.set(key, this.sets.push(set) - 1);
    return this.setNumbers.get(key)!;
  }

  classOf(codePoint: number): number {
    const page = codePoint < PAGE_SIZE ? this.firstPage : this.pageOf(codePoint);
    const known = page[codePoint & (PAGE_SIZE - 1)]!;
    return known !== UNKNOWN ? known : (page[codePoint & (PAGE_SIZE - 1)] = this.classify(codePoint));
  }

  isInSet(characterClass: number, set: number): boolean {
    return this.memberships[characterClass]![set] === "1";
  }

  private pageOf(codePoint: number) {
    let page = this.pages.get(codePoint >> PAGE_BITS);
    if (!page) this.pages.set(codePoint >> PAGE_BITS, (page = new Int32Array(PAGE_SIZE)));
    return page;
  }

  private classify(codePoint: number): number {
    const membership = this.sets.map((set) => (holds(set, codePoint) ? "1" : "0")).join("");
    if (!this.classes.has(membership)) this.classes.set(membership, this.memberships.push(membership) - 1);
    return this.classes.get(membership)!;
  }
}

const propertyTest = cached((property) => new RegExp(property, "u"));

export function holds({ ranges, properties, isNegated }: CharacterSet, codePoint: number): boolean {
  const isListed =
    ranges.some(([first, last]) => first <= codePoint && codePoint <= last) ||
    properties.some((property) => propertyTest(property).test(String.fromCodePoint(codePoint)));
  return isListed !== isNegated;
}
