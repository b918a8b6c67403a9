import { excerpt, RuleError } from "../runtime/errors.js";

/** Any other token is the code of a character. Those below `End` can also match nothing. */
export const enum Token {
  End = -2,
  /** Any run of characters in one key. */
  WithinKey = -3,
  AcrossKeys = -4,
  /** The two tokens after it may be left out. */
  OptionalPair = -5,
}

const DOT = ".".charCodeAt(0);
const LEVELS = "**";

/** The tokens of a path pattern, the last of which is `End`. */
export function parsePathPattern(pattern: string): number[] {
  const parts = pattern.split(".").filter((part, index, all) => part !== LEVELS || all[index - 1] !== LEVELS);
  if (parts.length === 1 && parts[0] === LEVELS) return [Token.AcrossKeys, Token.End];
  // Where `**` stands for no level, one of the dots beside it must go too.
  const tokens = parts.flatMap((part, index) => {
    const isLast = index === parts.length - 1;
    if (part === LEVELS && isLast) return [Token.OptionalPair, DOT, Token.AcrossKeys];
    const dot = index > 0 && parts[index - 1] !== LEVELS ? [DOT] : [];
    return [...dot, ...(part === LEVELS ? [Token.OptionalPair, Token.AcrossKeys, DOT] : parseKey(part, pattern))];
  });
  return [...tokens, Token.End];
}

/** The one path that the pattern spells; undefined where it has a wildcard. */
export function literalPath(pattern: string): string | undefined {
  return /(?<!\\)\*/.test(pattern) ? undefined : pattern.replaceAll("\\*", "*");
}

function parseKey(part: string, pattern: string): number[] {
  if (/(?<!\\)\*\*/.test(part)) {
    const hint = 'write "**.name" for that name at any depth, and "**.*name" for any name that ends so';
    throw new RuleError(`in the path pattern ${excerpt(pattern)}, ** must stand alone between dots`, hint);
  }
  return Array.from(part.matchAll(/\\\*|./gs), ([piece]) =>
    piece === "*" ? Token.WithinKey : piece.charCodeAt(piece.length - 1),
  );
}
