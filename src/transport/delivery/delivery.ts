import { type Pieces, sizeOf } from "../pieces.js";
import type { ResultSink } from "../stage.js";
import type { Headers, Verdict } from "../transport.js";
import type { InFlightShare } from "./in-flight.js";
import { combine, later, TAKEN } from "./verdicts.js";

const POSTPONED = later("busy", "the results found no room in time, and other listeners need the workers");

/** Where one request's messages go. */
export interface Destination {
  /** Those that the request hands on, by which the next hop may tell one tenant from another. */
  readonly headers: Headers | undefined;
  /** Messages of one connection that may await their answers at once. */
  readonly concurrency: number;
  /** For how long the messages of a connection's only request go one after another. */
  readonly inTurnMilliseconds: number;
  /** The message, or smaller ones with its records. */
  fit(message: Pieces): Pieces[];
  /** Never rejects. `onWritten` says that no later message can overtake this one. */
  send(message: Pieces, onWritten: () => void): Promise<Verdict>;
  /** Whether the shipper has stopped waiting, and so will send the request again. */
  isAbandoned(): boolean;
}

/** The messages that one request becomes, from the worker that makes them until the next hop has answered them all. */
export class Delivery implements ResultSink {
  readonly verdict: Promise<Verdict>;
  readonly unsent: Pieces[] = [];
  unanswered = 0;
  readonly startedAt = performance.now();
  private verdictSoFar = TAKEN;
  private hasEnded = false;
  private settle!: (verdict: Verdict) => void;
  private readonly waitingForRoom: (() => void)[] = [];

  /** `onChange` is told of each new message, of the end, and of a verdict of `later`. */
  constructor(
    readonly destination: Destination,
    readonly share: InFlightShare,
    private readonly onChange: (delivery: Delivery) => void,
  ) {
    this.verdict = new Promise((resolve) => (this.settle = resolve));
  }

  /** The shipper has to send the request again, so nothing more of it leaves. */
  get isClosed(): boolean {
    return this.verdictSoFar.kind === "later";
  }

  get hasLeft(): boolean {
    return this.isClosed || (this.hasEnded && this.unsent.length === 0);
  }

  push(message: Pieces): Promise<void> | void {
    if (this.isClosed) return;
    for (const part of this.destination.fit(message)) {
      this.share.addResults(sizeOf(part));
      this.unsent.push(part);
    }
    this.onChange(this);
    if (!this.share.mayAddResults()) return new Promise((resolve) => this.waitingForRoom.push(resolve));
  }

  postpone(): void {
    this.note(POSTPONED);
  }

  /** No more messages will come. A `refusal` says why the request did not get through the rules. */
  end(refusal = TAKEN): void {
    this.hasEnded = true;
    this.note(refusal);
  }

  noteAnswer(messageBytes: number, answer: Verdict): void {
    this.unanswered--;
    this.share.addResults(-messageBytes);
    this.note(answer);
  }

  note(verdict: Verdict): void {
    this.verdictSoFar = combine(this.verdictSoFar, verdict);
    if (this.isClosed) for (const message of this.unsent.splice(0)) this.share.addResults(-sizeOf(message));
    if (this.isClosed || this.share.mayAddResults()) for (const resolve of this.waitingForRoom.splice(0)) resolve();
    // Even a refusal waits for the answers, or the request that the shipper sends again could overtake its own messages.
    if (this.hasEnded && this.hasLeft && this.unanswered === 0) this.settle(this.verdictSoFar);
    this.onChange(this);
  }
}
