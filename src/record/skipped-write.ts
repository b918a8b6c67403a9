import type { Key } from "./key.js";
import type { Mode } from "./mode.js";

/** A write that did not take place. */
export type SkippedWrite =
  | {
      readonly key: Key;
      /** Null for `None`. */
      readonly text: string | null;
      readonly mode: Mode;
    }
  /** A store had nothing under these values of a key. */
  | { readonly notFound: readonly string[] };
