import type { RecordError } from "../record/record.js";

export interface Counts {
  in: number;
  out: number;
  /** Records that the rules dropped. */
  dropped: number;
  /** Records that became more than one. */
  split: number;
  failed: number;
}

/** What became of a batch. */
export interface Summary {
  readonly counts: Counts;
  readonly errors: readonly RecordError[];
}

export function noCounts(): Counts {
  return { in: 0, out: 0, dropped: 0, split: 0, failed: 0 };
}

export function addCounts(total: Counts, more: Counts): void {
  total.in += more.in;
  total.out += more.out;
  total.dropped += more.dropped;
  total.split += more.split;
  total.failed += more.failed;
}
