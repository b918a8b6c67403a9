import { currentLimits } from "../../runtime/limits.js";

/** Of `in_flight_bytes`, and in addition to it. A buffer that grows leaves as much again behind as garbage. */
const SHARE = 1 / 2;

/**
 * Bounds the bytes of the requests that a listener's connections are still reading. Only a request's end tells whether
 * its sender would send it again, so none can be refused: a connection waits instead, and TCP holds its sender up.
 */
export class Intake {
  /** In the order in which the requests began. */
  private readonly held = new Map<object, number>();
  private bytes = 0;
  private waiting: (() => void)[] = [];

  /** Resolves when `reader`, which has `bytes` of a request, may read on. The oldest always may, so that one ends. */
  async hold(reader: object, bytes: number): Promise<void> {
    if (bytes === 0) return;
    this.bytes += bytes - (this.held.get(reader) ?? 0);
    this.held.set(reader, bytes);
    while (this.bytes > currentLimits().in_flight_bytes * SHARE && this.held.keys().next().value !== reader) {
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
  }

  release(reader: object): void {
    this.bytes -= this.held.get(reader) ?? 0;
    if (this.held.delete(reader)) for (const wake of this.waiting.splice(0)) wake();
  }
}
