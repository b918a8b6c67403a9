import { cached } from "../../runtime/cache.js";
import { lazy } from "../../runtime/lazy.js";
import { type Range, spelled } from "./sets.js";
import { childrenOf, type Node } from "./tree.js";

/**
 * V8 is slow at a class of many ranges, such as Python's `\w`, so a pattern is translated for the text at hand.
 * - `unicode` is right for any text.
 * - `common` lists a property's members among `COMMON_CHARACTERS` alone, which takes a few ranges.
 * - `plain` does the same and has V8's own `\b`, for text that is ASCII wherever the pattern could tell.
 */
export type Variant = "plain" | "common" | "unicode";

/** Latin, Cyrillic, punctuation, arrows and dingbats, kana, Han, Hangul, and full-width punctuation. */
const COMMON_CHARACTERS =
  "\0-\x7f\xc0-\u024f\u0400-\u0481\u2010-\u2027\u2190-\u21ff\u2500-\u2775\u3000-\u3003\u3008-\u3011" +
  "\u3041-\u3096\u30a1-\u30fa\u30fc\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff0f\uff1a-\uff20";
const UNCOMMON = new RegExp(`[^${COMMON_CHARACTERS}]`);

const END_OF_ASCII = 0x80;
const FIRST_OTHER_DIGIT = 0x660;
const FIRST_SURROGATE = 0xd800;

/** Gives the fastest variant of the pattern that is right for a text. */
export function variantChooser(root: Node): (text: string) => Variant {
  const isPlain = staysBelow(plainLimit(root));
  return (text) => {
    if (isPlain(text)) return "plain";
    return UNCOMMON.test(text) ? "unicode" : "common";
  };
}

/** A property's members. A range may span characters that the variant never meets. */
export function membersOf(property: string, variant: "plain" | "common"): readonly Range[] {
  return variant === "plain" ? plainMembers(property) : commonMembers(property);
}

/** The first code point that the plain variant may get wrong. */
function plainLimit(node: Node): number {
  if (node.kind === "boundary" && !node.isAscii) return END_OF_ASCII;
  const limits = node.kind === "set" ? node.set.properties.map(propertyLimit) : childrenOf(node).map(plainLimit);
  return limits.reduce((lowest, limit) => Math.min(lowest, limit), FIRST_SURROGATE);
}

function propertyLimit(property: string): number {
  return property.endsWith("{Nd}") ? FIRST_OTHER_DIGIT : END_OF_ASCII;
}

function staysBelow(limit: number): (text: string) => boolean {
  // Counting bytes is several times faster than a search.
  if (limit === END_OF_ASCII) return (text) => Buffer.byteLength(text) === text.length;
  // The other limits lie past Latin-1, so V8 answers for a one-byte string without reading it.
  const beyond = new RegExp(`[${String.fromCharCode(limit)}-\\uffff]`);
  return (text) => !beyond.test(text);
}

const commonAlphabet = lazy(() => spelled(COMMON_CHARACTERS).map(charactersOf).join(""));
const commonMembers = cached((property) => runsIn(commonAlphabet(), property));
const plainMembers = cached((property) => runsIn(charactersOf([0, propertyLimit(property) - 1]), property));

function charactersOf([first, last]: Range): string {
  let characters = "";
  for (let unit = first; unit <= last; unit++) characters += String.fromCharCode(unit);
  return characters;
}

function runsIn(alphabet: string, property: string): Range[] {
  const runs = alphabet.matchAll(new RegExp(`${property}+`, "gu"));
  return Array.from(runs, ([run]) => [run.charCodeAt(0), run.charCodeAt(run.length - 1)]);
}
