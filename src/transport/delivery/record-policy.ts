import type { Limits } from "../../runtime/limits.js";

/** What the way out needs to know of a pipeline, for a record that the next hop cannot take. */
export interface RecordPolicy {
  readonly limits: Limits;
  /** Whether `on_error` is `drop`. */
  readonly dropsFailed: boolean;
  /** Counts records that were handled by `on_error` on their way out. */
  countFailed(records: number): void;
}
