const MiB = 1024 * 1024;

export const PLAYGROUND_LIMITS = {
  requestBytes: 2 * MiB,
  /** For compiling and running one draft. Constants are computed while compiling, where no other time-out holds. */
  runMilliseconds: 10_000,
  /** For a draft that the page has since replaced. Ending its thread at once would cost more than most runs do. */
  abandonedMilliseconds: 500,
  heapMegabytes: 512,
  shownRecords: 200,
  /** Of diffs and explanations together. */
  shownLines: 10_000,
  shownLineLength: 2000,
  shownOutputBytes: MiB,
};
