import { isAscii } from "../code-points.js";
import { lazy } from "../../runtime/lazy.js";

/** Python's case mappings that JavaScript lacks. Its `toLowerCase` and `toUpperCase` are Python's already. */

const CASED = /\p{Cased}/u;
const UPPERCASE = /\p{Uppercase}/u;
const LOWERCASE = /\p{Lowercase}/u;
const CHANGES_IN_TITLE = /\p{Changes_When_Titlecased}/u;
const IOTA_SUBSCRIPT = "\u0345";

/** The digraphs and Greek letters that have a title form of their own, by their lower case. */
const titleLetters = lazy(() => {
  const candidates = String.fromCharCode(...Array.from({ length: 0x2000 }, (_, code) => code));
  return new Map(candidates.match(/\p{Lt}/gu)!.map((letter) => [letter.toLowerCase(), letter]));
});

export function titleCase(text: string): string {
  if (isAscii(text)) return text.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  let isInWord = false;
  return mapCharacters(text, (character, lower) => {
    const mapped = isInWord ? lower : titleOf(character);
    isInWord = CASED.test(character);
    return mapped;
  });
}

export function capitalize(text: string): string {
  const [first = ""] = text;
  return titleOf(first) + text.toLowerCase().slice(first.toLowerCase().length);
}

export function swapCase(text: string): string {
  return mapCharacters(text, (character, lower) => {
    if (UPPERCASE.test(character)) return lower;
    return LOWERCASE.test(character) ? character.toUpperCase() : character;
  });
}

/** The lower case of a character is taken from that of the whole text, since a sigma's depends on its neighbours. */
function mapCharacters(text: string, map: (character: string, lower: string) => string): string {
  const lowered = text.toLowerCase();
  let result = "";
  let offset = 0;
  for (const character of text) {
    const end = offset + character.toLowerCase().length;
    result += map(character, lowered.slice(offset, end));
    offset = end;
  }
  return result;
}

function titleOf(character: string): string {
  if (!CHANGES_IN_TITLE.test(character)) return character;
  const upper = character.toUpperCase();
  if (isAscii(character)) return upper;
  const own = titleLetters().get(character.toLowerCase());
  if (own !== undefined) return own;
  if ([...upper].length === 1) return upper;
  // One letter became several, as the ligature "ﬁ" does: only the first stays a capital.
  if (character.normalize("NFD").endsWith(IOTA_SUBSCRIPT)) return upper.slice(0, -1) + IOTA_SUBSCRIPT;
  const afterCapital = upper.search(UPPERCASE) + 1;
  return upper.slice(0, afterCapital) + upper.slice(afterCapital).toLowerCase();
}
