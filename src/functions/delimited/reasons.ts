// Why text gives no key=value pair, or fewer than it seems to have.
import { type Explain, explainEach, explainField, noMatch, type Reason, skippedKey } from "../../language/reasons.js";
import { type Key, keyOf } from "../../record/key.js";
import type { Pattern } from "../../values/regex/pattern.js";

/** The first group of `pairs` is the key. */
export function explainPairs(keys: readonly Key[], pairs: Pattern): Explain {
  return explainFound(keys, (text) => pairs.matches(text).map((match) => aboutName(match[1]!)));
}

export function explainDelimitedPairs(keys: readonly Key[], pieces: Pattern, separator: Pattern): Explain {
  return explainFound(keys, (text) =>
    pieces.matches(text).flatMap(([piece]) => {
      const cut = separator.matches(piece).at(-1);
      if (!cut) return [];
      const name = piece.slice(0, cut.index);
      return [cut.index + cut[0].length === piece.length ? [skippedKey(name, "its value is empty")] : aboutName(name)];
    }),
  );
}

/** `aboutPairs` gives what there is to say of each pair. */
function explainFound(keys: readonly Key[], aboutPairs: (text: string) => Reason[][]): Explain {
  return explainEach(keys, (key) =>
    explainField(key, (text) => {
      const pairs = aboutPairs(text);
      return pairs.length === 0 ? [noMatch("there is no pair of a key and a value", key, text)] : pairs.flat();
    }),
  );
}

function aboutName(name: string): Reason[] {
  return keyOf(name).followsNameRule ? [] : [skippedKey(name)];
}
