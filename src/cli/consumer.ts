import type { RecordedBatch } from "../recordings/format.js";

/** What is done with the batches. */
export interface Consumer {
  /** Resolves once all that comes of the batch has left this process. */
  take(batch: RecordedBatch): Promise<void>;
  finish(): Promise<void> | void;
  close(): Promise<unknown> | void;
}
