import { type Key, keyOf } from "../../record/key.js";
import type { Line } from "./line.js";

export interface Format {
  /** All that it can write. Left out where the line has names of its own. */
  readonly names?: readonly Key[];
  /** Whether blanks at the end of the line belong to its last part. */
  readonly keepsBlanks?: boolean;
  /** Adds the parts of the line, and says whether it fits. It takes linear time, whatever the line holds. */
  readonly read: (line: Line) => boolean;
}

/** The keys of a format's parts, by their names. */
export function keysOf<const Name extends string>(...names: Name[]): Readonly<Record<Name, Key>> {
  return Object.fromEntries(names.map((name) => [name, keyOf(name)])) as Record<Name, Key>;
}
