import { isDeepStrictEqual } from "node:util";
import { sizeOf } from "../pieces.js";
import { Delivery, type Destination } from "./delivery.js";
import type { InFlightShare } from "./in-flight.js";
import { ABANDONED, later } from "./verdicts.js";

const OVERTAKING = later("busy", "an earlier request on this connection has to be sent again first");

/** One request's place in the order of its connection. */
export interface Place {
  readonly delivery: Delivery;
  /** Resolves when the requests before this one have gone to the rules. Undefined where they have already. */
  readonly turnToStart: Promise<void> | undefined;
  /** Call when the request has gone to the rules, or never will. */
  readonly passTurn: () => void;
}

/**
 * Keeps one connection's requests in order. They go to the rules in the order of their arrival and leave in it, but
 * none waits for the answer to the one before.
 */
export class SendQueue {
  /** In order, the requests that have no verdict yet. */
  private readonly open = new Set<Delivery>();
  /** Those of them that have yet to leave, wholly or in part. */
  private readonly leaving = new Set<Delivery>();
  private readonly refused = new WeakSet<Delivery>();
  private lastTurn: Promise<void> | undefined;
  private unanswered = 0;
  private isWriting = false;
  private isSending = false;

  enter(destination: Destination, share: InFlightShare): Place {
    const delivery = new Delivery(destination, share, this.onChange);
    this.open.add(delivery);
    this.leaving.add(delivery);
    void delivery.verdict.then(() => this.open.delete(delivery));

    const turnToStart = this.lastTurn;
    let resolve!: () => void;
    const turn = (this.lastTurn = new Promise<void>((settle) => (resolve = settle)));
    const pass = () => {
      if (this.lastTurn === turn) this.lastTurn = undefined;
      resolve();
    };
    share.isNextToStart = !turnToStart;
    void turnToStart?.then(() => (share.isNextToStart = true));
    return { delivery, turnToStart, passTurn: () => (share.isNextToStart ? pass() : void turnToStart!.then(pass)) };
  }

  private readonly onChange = (delivery: Delivery): void => {
    if (delivery.isClosed && !this.refused.has(delivery)) this.refuseBehind(delivery);
    this.sendWhatMay();
  };

  /**
   * The requests behind one that has to be sent again would overtake it, unless they have left already. Those with other
   * headers are another tenant's, which must not suffer for this one's quota.
   */
  private refuseBehind(first: Delivery): void {
    const open = [...this.open];
    const behind = open
      .slice(open.indexOf(first) + 1)
      .filter(
        ({ hasLeft, destination }) => !hasLeft && isDeepStrictEqual(destination.headers, first.destination.headers),
      );
    for (const delivery of [first, ...behind]) {
      this.refused.add(delivery);
      this.leaving.delete(delivery);
    }
    for (const delivery of behind) delivery.note(OVERTAKING);
  }

  private sendWhatMay(): void {
    if (this.isSending) return;
    this.isSending = true;
    for (const delivery of this.leaving) {
      while (this.maySend(delivery)) this.sendNext(delivery);
      if (!delivery.hasLeft) break;
      this.leaving.delete(delivery);
    }
    this.isSending = false;
  }

  private maySend({ unsent, unanswered, destination, startedAt }: Delivery): boolean {
    if (unsent.length === 0 || this.isWriting || this.unanswered >= destination.concurrency) return false;
    // A shipper that sends one request at a time counts on the order, which a refused message among taken ones would break.
    return unanswered === 0 || this.open.size > 1 || performance.now() - startedAt >= destination.inTurnMilliseconds;
  }

  private sendNext(delivery: Delivery): void {
    if (delivery.destination.isAbandoned()) return delivery.note(ABANDONED);
    const message = delivery.unsent.shift()!;
    const bytes = sizeOf(message);
    let isWritten = false;
    const finishWriting = () => {
      if (!isWritten) this.isWriting = false;
      isWritten = true;
    };
    const onWritten = () => {
      finishWriting();
      this.sendWhatMay();
    };
    this.isWriting = true;
    this.unanswered++;
    delivery.unanswered++;
    void delivery.destination.send(message, onWritten).then((answer) => {
      this.unanswered--;
      finishWriting();
      delivery.noteAnswer(bytes, answer);
    });
  }
}
