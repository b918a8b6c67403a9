import type { Span } from "../../language/diagnostics.js";

/** One line of what the rules did with a record. */
export interface Note {
  readonly kind:
    | "operation"
    | "true"
    | "false"
    | "removed"
    | "added"
    | "refused"
    | "unchanged"
    /** A value that a condition saw, or why an extraction found nothing. */
    | "reason"
    /** A split, a look-up, an emission, a drop. */
    | "event"
    | "part"
    | "error";
  /** With no control character in it. */
  readonly text: string;
  /** How many operations and conditions it stands inside. */
  readonly depth: number;
  /** For an operation or a condition, where it is written. */
  readonly place?: { readonly line: number; readonly span: Span };
}
