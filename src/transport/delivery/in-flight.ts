import { LoglatheError } from "../../runtime/errors.js";
import { limitError, type Limits } from "../../runtime/limits.js";

/** Results get more room than requests, since the rules add to records. */
export const RESULTS_FACTOR = 2;
/** With no request moving on for this long, waiting for room is of no use, and the shipper is told to try later. */
export const STALL_MILLISECONDS = 1500;
/** Each request that waits holds up to a flow-control window of bytes that nothing has counted. */
const MOST_WAITING = 64;
/** How long one slow sender may have the right to read past the limit to itself. */
const FINISH_MILLISECONDS = 1000;
const RECHECK_MILLISECONDS = 250;

/** The bytes of the unanswered requests of one listener, and of what the rules have made of them. */
export class InFlight {
  requestBytes = 0;
  /** The part of `requestBytes` whose requests have not reached the rules yet. */
  arrivingBytes = 0;
  resultBytes = 0;
  /** The one request that may read past the limit, since requests that have all half arrived would wait for ever. */
  finishing: { readonly share: InFlightShare; readonly since: number } | undefined;
  /** The end of the line of compressed requests, which are inflated one at a time. */
  lastInflation: Promise<unknown> = Promise.resolve();
  private progressAt = 0;
  private waiting: (() => void)[] = [];
  private recheck: NodeJS.Timeout | undefined;

  /** `all` are those that share one limit. This one joins them. */
  constructor(private readonly all: InFlight[] = []) {
    all.push(this);
  }

  get bytes(): number {
    return Math.max(this.requestBytes, this.resultBytes);
  }

  get isStalled(): boolean {
    const mostWaiting = this.partOf(MOST_WAITING, ({ waiting }) => waiting.length);
    return this.waiting.length >= mostWaiting || performance.now() - this.progressAt > STALL_MILLISECONDS;
  }

  /** How much of the process's `in_flight_bytes` this listener may fill now. */
  limitWithin({ in_flight_bytes }: Limits): number {
    return this.partOf(in_flight_bytes, usedBytes);
  }

  /** Resolves when there may be more room than now. */
  nextChange(): Promise<void> {
    this.recheck ??= setTimeout(() => this.wake(), RECHECK_MILLISECONDS);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  noteProgress(): void {
    this.progressAt = performance.now();
    this.wake();
  }

  wake(): void {
    if (this.waiting.length === 0) return;
    clearTimeout(this.recheck);
    this.recheck = undefined;
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** Half of `whole` is reserved in equal parts, so that no listener can starve another. The rest goes to who comes first. */
  private partOf(whole: number, usedBy: (other: InFlight) => number): number {
    if (this.all.length === 1) return whole;
    const reserved = whole / 2 / this.all.length;
    let common = whole / 2;
    for (const other of this.all) if (other !== this) common -= Math.max(0, usedBy(other) - reserved);
    return reserved + Math.max(0, common);
  }
}

function usedBytes({ requestBytes, resultBytes }: InFlight): number {
  return Math.max(requestBytes, resultBytes / RESULTS_FACTOR);
}

/** One request's part of the bytes in flight. */
export class InFlightShare {
  /** False while an earlier request of the same connection is still arriving, so that finishing this one frees nothing. */
  isNextToStart = true;
  private requestBytes = 0;
  private resultBytes = 0;
  private state: "arriving" | "started" | "released" = "arriving";

  constructor(
    private readonly total: InFlight,
    private readonly limits: Limits,
  ) {}

  /** Counts bytes of the request, or with a negative number stops counting them. */
  add(bytes: number): void {
    if (this.state === "released") return;
    // The time for which a listener was idle is no stall.
    if (this.total.bytes === 0) this.total.noteProgress();
    this.requestBytes += bytes;
    this.total.requestBytes += bytes;
    if (this.state === "arriving") this.total.arrivingBytes += bytes;
    if (bytes >= 0) return;
    if (this.total.finishing?.share === this) this.total.finishing = undefined;
    this.total.wake();
  }

  set(bytes: number): void {
    this.add(bytes - this.requestBytes);
  }

  get isEmpty(): boolean {
    return this.requestBytes === 0;
  }

  /** Whether the requests that have arrived whole leave room for another. */
  mayStart(): boolean {
    const { requestBytes, arrivingBytes, resultBytes } = this.total;
    const limit = this.total.limitWithin(this.limits);
    return requestBytes - arrivingBytes < limit && resultBytes < limit * RESULTS_FACTOR;
  }

  /** What the others hold decides, so that small requests cannot keep a large one out for ever. */
  mayRead(): boolean {
    if (!this.mayStart()) return false;
    const { total } = this;
    const othersBytes = total.requestBytes - this.requestBytes;
    const limit = total.limitWithin(this.limits);
    if (othersBytes < limit || total.finishing?.share === this) return true;
    const now = performance.now();
    const mayTakeOver = (since: number) => now - since > FINISH_MILLISECONDS && othersBytes < limit * 2;
    if (!this.isNextToStart || (total.finishing && !mayTakeOver(total.finishing.since))) return false;
    total.finishing = { share: this, since: now };
    return true;
  }

  /** Waits for `hasRoom`. In a stall it rejects with the code `busy`, unless the sender would not send again. */
  async waitFor(hasRoom: () => boolean, mayRefuse = true): Promise<void> {
    while (this.state !== "released" && !hasRoom()) {
      if (mayRefuse && this.total.isStalled) {
        throw new LoglatheError("busy", limitError("in_flight_bytes", "the data in flight", this.limits).message);
      }
      await this.total.nextChange();
    }
  }

  /** The request has arrived whole, and goes to the rules. */
  start(): void {
    if (this.state !== "arriving") return;
    this.stopArriving();
    this.state = "started";
    this.total.noteProgress();
  }

  /** Counts bytes of results, or with a negative number stops counting them. */
  addResults(bytes: number): void {
    this.resultBytes += bytes;
    this.total.resultBytes += bytes;
    if (bytes < 0) this.total.noteProgress();
  }

  /** One request may fill only part of the room for results, so that it does not hold up the others. */
  mayAddResults(): boolean {
    const limit = this.total.limitWithin(this.limits);
    return this.resultBytes === 0 || (this.resultBytes < limit && this.total.resultBytes < limit * RESULTS_FACTOR);
  }

  release(): void {
    if (this.state === "arriving") this.stopArriving();
    this.total.requestBytes -= this.requestBytes;
    this.requestBytes = 0;
    this.state = "released";
    this.total.wake();
  }

  private stopArriving(): void {
    this.total.arrivingBytes -= this.requestBytes;
    if (this.total.finishing?.share === this) this.total.finishing = undefined;
  }
}
