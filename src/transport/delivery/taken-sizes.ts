const LARGEST_KEPT_MILLISECONDS = 60_000;
const LIMIT_KEPT_MILLISECONDS = 300_000;
/** A next hop that is only busy can look like one with a tiny limit, and messages that small would cost too much. */
const LEAST_LIMIT_BYTES = 32 * 1024;

/** What a next hop's answers have shown of the sizes that it takes. It can be reconfigured, so all of this ages. */
export class TakenSizes {
  private largestBytes = 0;
  private largestAt = 0;
  private limitBytes = Infinity;
  private limitAt = 0;

  /** Of the latest messages that it took. It outlasts a short outage, but a limit that was lowered must not stall a sender. */
  get largest(): number {
    return performance.now() - this.largestAt < LIMIT_KEPT_MILLISECONDS ? this.largestBytes : 0;
  }

  /** The size to which messages are cut before they are sent. */
  get limit(): number {
    return this.limitBytes < Infinity && performance.now() - this.limitAt < LIMIT_KEPT_MILLISECONDS
      ? this.limitBytes
      : Infinity;
  }

  noteTaken(bytes: number): void {
    const now = performance.now();
    if (bytes < this.largestBytes && now - this.largestAt < LARGEST_KEPT_MILLISECONDS) return;
    this.largestBytes = bytes;
    this.largestAt = now;
  }

  /** A message of `bytes` was refused, and then taken in parts. */
  noteTakenInParts(bytes: number): void {
    if (bytes <= this.largest) return;
    this.limitBytes = Math.max(this.largest, LEAST_LIMIT_BYTES);
    this.limitAt = performance.now();
  }
}
