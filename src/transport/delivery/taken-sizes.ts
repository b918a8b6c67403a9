const LARGEST_KEPT_MILLISECONDS = 60_000;
const LIMIT_KEPT_MILLISECONDS = 300_000;
/** A next hop that is only busy can look like one with a tiny limit, and messages that small would cost too much. */
const LEAST_LIMIT_BYTES = 32 * 1024;

/** What a next hop's answers have shown of the sizes that it takes. It can be reconfigured, so all of this ages. */
export class TakenSizes {
  /** Of the latest messages that it took. In an outage this does not age, since nothing is learned there. */
  largest = 0;
  private largestAt = 0;
  private limitBytes = Infinity;
  private limitAt = 0;

  /** The size to which messages are cut before they are sent. */
  get limit(): number {
    return this.limitBytes < Infinity && performance.now() - this.limitAt < LIMIT_KEPT_MILLISECONDS
      ? this.limitBytes
      : Infinity;
  }

  noteTaken(bytes: number): void {
    const now = performance.now();
    if (bytes < this.largest && now - this.largestAt < LARGEST_KEPT_MILLISECONDS) return;
    this.largest = bytes;
    this.largestAt = now;
  }

  /** A message of `bytes` was refused, and then taken in parts. */
  noteTakenInParts(bytes: number): void {
    if (bytes <= this.largest) return;
    this.limitBytes = Math.max(this.largest, LEAST_LIMIT_BYTES);
    this.limitAt = performance.now();
  }
}
