import type { Key } from "./key.js";
import type { Mode } from "./mode.js";

/** A write that did not take place. */
export interface SkippedWrite {
  readonly key: Key;
  /** Null for `None`. */
  readonly text: string | null;
  readonly mode: Mode;
}
