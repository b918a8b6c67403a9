import type { Limits } from "../../runtime/limits.js";
import { sizeOf } from "../pieces.js";
import type { Batch, ResultSink } from "../stage.js";
import { type InFlight, RESULTS_FACTOR, STALL_MILLISECONDS } from "./in-flight.js";

/** How much of the largest growth so far still counts after each further request. */
const DECAY = 0.9;

export interface Terms {
  readonly limits: Limits;
  /** Within this time the next hop frees what it holds. Room that does not come by then is held by a later request. */
  readonly timeoutMilliseconds: number;
}

/**
 * Lets a listener's requests go to the rules, in order, when their results are likely to find room. Results that find
 * none make the workers pause, which must not happen to workers that other listeners need too. Where the guess
 * was wrong, the requests that hold the workers are postponed. One that started alone never is, so each gets through.
 */
export class Admission {
  /** Bytes of results for each byte of a request. Until that is known, one request runs at a time. */
  private growth: number | undefined;
  /** Of the requests that are running. */
  private runningBytes = 0;
  /** The running requests that did not start alone. */
  private readonly postponable = new Set<ResultSink>();
  private waiting = 0;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(private readonly inFlight: InFlight) {}

  /** While any wait, no request may go round it. */
  get hasWaiting(): boolean {
    return this.waiting > 0;
  }

  run<T>(batch: Batch, results: ResultSink, terms: Terms, transform: (results: ResultSink) => Promise<T>): Promise<T> {
    const bytes = sizeOf(batch.request) + 1;
    if (!this.hasWaiting && this.hasRoom(bytes, terms)) return this.measure(bytes, results, transform);
    this.waiting++;
    const turn = this.lastTurn.then(async () => {
      const deadline = performance.now() + terms.timeoutMilliseconds;
      while (!results.isClosed && !this.hasRoom(bytes, terms) && performance.now() < deadline)
        await this.inFlight.nextChange();
      this.waiting--;
      // In an object, so that the next turn does not wait for it.
      return { outcome: this.measure(bytes, results, transform) };
    });
    this.lastTurn = turn.then(() => undefined);
    return turn.then(({ outcome }) => outcome);
  }

  private hasRoom(bytes: number, { limits }: Terms): boolean {
    const room = this.inFlight.limitWithin(limits) * RESULTS_FACTOR - this.inFlight.resultBytes;
    return this.runningBytes === 0 ? room > 0 : (this.runningBytes + bytes) * (this.growth ?? Infinity) <= room;
  }

  private async measure<T>(
    bytes: number,
    results: ResultSink,
    transform: (results: ResultSink) => Promise<T>,
  ): Promise<T> {
    let resultBytes = 0;
    const isAlone = this.runningBytes === 0;
    const counted: ResultSink = {
      waitsAside: isAlone,
      get isClosed() {
        return results.isClosed;
      },
      push: (message) => {
        resultBytes += sizeOf(message);
        const room = results.push(message);
        return room && !isAlone ? this.roomOrPostponement(room) : room;
      },
    };
    this.runningBytes += bytes;
    if (!isAlone) this.postponable.add(results);
    try {
      const outcome = await transform(counted);
      this.growth = Math.max(1, resultBytes / bytes, (this.growth ?? 0) * DECAY);
      return outcome;
    } finally {
      this.runningBytes -= bytes;
      this.postponable.delete(results);
      this.inFlight.wake();
    }
  }

  /** A request that the rules have finished is not postponed, since it adds nothing more. It only lets its worker go. */
  private roomOrPostponement(room: Promise<void>): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.growth = undefined;
        for (const results of this.postponable) results.postpone?.();
        resolve();
      }, STALL_MILLISECONDS);
      void room.then(() => resolve(clearTimeout(timer)));
    });
  }
}
