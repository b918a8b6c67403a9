/** The text of each group, from the whole match at 0; undefined for a group that took no part. */
export interface Match extends ReadonlyArray<string | undefined> {
  readonly 0: string;
  /** Where the match starts, in UTF-16 units. */
  readonly index: number;
}

/** Where a match must lie: anywhere from a position on, starting at it, or from it to the end of the text. */
export type Placement = "anywhere" | "start" | "whole";

/** `nonEmpty` is `start`, without an empty match. V8 cannot be asked for it. */
export type Ending = Placement | "nonEmpty";

export interface Matcher {
  find(text: string, from: number, placement: Placement): Match | null;
  test(text: string, placement: Placement): boolean;
}

/** The position after the code point at `position`. */
export function advance(text: string, position: number): number {
  return position + ((text.codePointAt(position) ?? 0) > 0xffff ? 2 : 1);
}

/** The position `distance` code points back; negative before the start. */
export function retreat(text: string, from: number, distance: number): number {
  let position = from;
  for (let left = distance; left > 0 && position >= 0; left--) {
    const followsPair = advance(text, position - 2) === position;
    position -= followsPair ? 2 : 1;
  }
  return position;
}
