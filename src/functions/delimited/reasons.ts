// Why text gives no key=value pair, or fewer than it seems to have.
import {
  type Explain,
  explainEach,
  explainField,
  miss,
  noMatch,
  type Reason,
  skippedKey,
} from "../../language/reasons.js";
import { type Key, keyOf } from "../../record/key.js";
import { excerpt } from "../../runtime/errors.js";
import type { Match, Pattern } from "../../values/regex/pattern.js";

const BARE_VALUES = "a value without quotes ends at any of / : @ +, which e_parse with logfmt takes";

/** The first group of `pairs` is the key. */
export function explainPairs(keys: readonly Key[], pairs: Pattern): Explain {
  return explainFound(keys, (text) => {
    const matches = pairs.matches(text);
    const isCut = ({ index, 0: pair }: Match) => /^[/:@+]/.test(text.charAt(index + pair.length));
    const isInside = (at: number) => matches.some(({ index, 0: pair }) => index <= at && at < index + pair.length);
    const passedOver = [...text.matchAll(/(?<!\S)(\w+)=([/:@+'])/g)].filter(({ index }) => !isInside(index));
    return [
      ...matches.map((match) =>
        isCut(match) ? [miss(`cut the value of ${excerpt(match[1]!)} short: ${BARE_VALUES}`)] : aboutName(match[1]!),
      ),
      ...passedOver.map(([, name, mark]) => [
        skippedKey(name!, mark === "'" ? "single quotes need the argument quote" : BARE_VALUES),
      ]),
    ];
  });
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
