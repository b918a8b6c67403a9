import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { InFlightShare } from "../../transport/delivery/in-flight.js";
import { deliver, REQUEST_OVERHEAD_BYTES } from "../../transport/delivery/relay.js";
import { SendQueue } from "../../transport/delivery/send-queue.js";
import { isRefusal, never, verdictOnError } from "../../transport/delivery/verdicts.js";
import { free } from "../../transport/freeing.js";
import { sizeOf, writePieces } from "../../transport/pieces.js";
import type { Stage } from "../../transport/stage.js";
import type { Verdict } from "../../transport/transport.js";
import { merge } from "./stream/merger.js";
import { acknowledgementOf, encodeMessage, type Message, NO_OPTIONS, type Options, without } from "./stream/message.js";

/** Nothing else bounds what a sender without acknowledgements has out. Its further messages wait in the socket. */
const MOST_UNACKNOWLEDGED = 128;
/** Of acknowledgements, which a sender may ask for and never read. */
const MOST_UNREAD_BYTES = 4 * 1024 * 1024;
const FIRST_RETRY_MILLISECONDS = 50;
const LAST_RETRY_MILLISECONDS = 2000;

const GIVEN_UP = never("next_hop", "the listener closed on records whose sender asked for no acknowledgement");

/** What goes to the rules in one request. */
interface Batch {
  /** Undefined once nothing could need them again. */
  messages: readonly Message[] | undefined;
  readonly failure: string | undefined;
  readonly acknowledgements: readonly Buffer[];
  /** Whether its sender tries again when the connection closes. A library that sends single records may not. */
  readonly isSentAgain: boolean;
  /** The acknowledgement comes after the chunk's last part, if its sender turns out to want one. */
  readonly isPart: boolean;
}

/**
 * One connection's batches on their way, and their acknowledgements in order. Forward has no negative answer: closing the
 * connection makes a sender try again. For one that would not, the trying is done here.
 */
export class Outbox {
  /** From now on nothing is taken that its sender would send again. */
  isEnding = false;
  giveUpAt = Infinity;
  /** From a chunk's first part to its end. */
  isWithinChunk = false;
  /** Resolves when all that has been added is dealt with. */
  done = Promise.resolve();
  private readonly queue = new SendQueue();
  private readonly underWay: Promise<void>[] = [];
  private retrying = 0;
  private hasPartFailed = false;

  constructor(
    private readonly socket: Socket,
    private readonly stage: Stage,
  ) {}

  /** Takes neighbours that are to be merged. Resolves when they are under way. `failure` is why a lone record is to fail. */
  add(messages: readonly Message[], failure?: string): Promise<void> {
    const acknowledgements = messages.flatMap(({ options }) => acknowledgementOf(options) ?? []);
    const isSentAgain = acknowledgements.length > 0 && messages[0]!.mode !== "message";
    return this.start({ messages, failure, acknowledgements, isSentAgain, isPart: false });
  }

  addPart(part: Message, failure?: string): Promise<void> {
    this.isWithinChunk = true;
    return this.start({ messages: [part], failure, acknowledgements: [], isSentAgain: false, isPart: true });
  }

  /** Follows the last part of a chunk. */
  endChunk(options: Options): void {
    const acknowledgement = acknowledgementOf(options);
    this.isWithinChunk = false;
    this.done = this.done.then(() => {
      if (acknowledgement) this.answer(!this.hasPartFailed, [acknowledgement]);
      this.hasPartFailed = false;
    });
  }

  /** For a message that was read to its end, but is of no use. */
  refuse(error: unknown, options: Options): void {
    this.stage.report(verdictOnError(error), 0);
    this.endChunk(NO_OPTIONS);
    if (acknowledgementOf(options)) this.hangUp();
  }

  private hangUp(): void {
    this.isEnding = true;
    this.done = this.done.then(() => this.socket.destroySoon());
  }

  private async start(batch: Batch): Promise<void> {
    const { pipeline, inFlight } = this.stage;
    const { isSentAgain, acknowledgements } = batch;
    const { concurrency = Infinity } = pipeline.nextHop!.options;
    // As many again may be with the rules. Messages that have to wait are merged the better for it.
    const mostUnderWay = Math.min(concurrency * 2, isSentAgain ? Infinity : MOST_UNACKNOWLEDGED);
    while (this.underWay.length >= mostUnderWay) await this.underWay[0];
    const share = new InFlightShare(inFlight, pipeline.limits);
    try {
      do {
        if (this.retrying > 0) await this.done;
        await share.waitFor(() => share.mayStart(), isSentAgain);
      } while (this.retrying > 0);
    } catch (error) {
      this.stage.report(verdictOnError(error), 0);
      return this.hangUp();
    }
    if (acknowledgements.length > 0 && this.isEnding) return;
    share.add(batch.messages!.reduce((size, { entries }) => size + sizeOf(entries), REQUEST_OVERHEAD_BYTES));
    share.start();
    this.done = this.see(batch, share, this.done).then(() => {
      share.release();
      void this.underWay.shift();
    });
    this.underWay.push(this.done);
  }

  /** Sees a batch through, and answers it after those before it. */
  private async see(batch: Batch, share: InFlightShare, earlier: Promise<void>): Promise<void> {
    const { isSentAgain, acknowledgements } = batch;
    const isOnlyTry = isSentAgain && batch.messages!.length === 1;
    const firstTry = this.send(batch, batch.messages!, share, isOnlyTry);
    if (isOnlyTry) batch.messages = undefined;
    let verdict = await firstTry;
    // One malformed message must not take down those that were merged with it.
    const isSplit = verdict.kind === "never" && verdict.cause === "malformed" && (batch.messages?.length ?? 0) > 1;
    const isRetried = isSplit || (verdict.kind === "later" && !isSentAgain);
    // At once, so that no batch which comes meanwhile overtakes this one.
    if (isRetried) this.retrying++;
    else this.isEnding ||= acknowledgements.length > 0 && isRefusal(verdict);
    await earlier;
    if (isSplit) await this.sendEach(batch, share);
    else if (isRetried) verdict = await this.retry(batch, batch.messages!, share);
    if (isRetried) this.retrying--;
    if (!isRefusal(verdict)) for (const { entries } of batch.messages ?? []) free(entries);
    this.hasPartFailed ||= batch.isPart && isRefusal(verdict);
    if (acknowledgements.length > 0 && !isSplit) this.answer(!isRefusal(verdict), acknowledgements);
  }

  private async sendEach(batch: Batch, share: InFlightShare): Promise<void> {
    for (const message of batch.messages!) {
      const acknowledgement = acknowledgementOf(message.options);
      if (acknowledgement && !this.socket.writable) continue;
      const verdict = await (batch.isSentAgain
        ? this.send(batch, [message], share)
        : this.retry(batch, [message], share));
      if (acknowledgement) this.answer(!isRefusal(verdict), [acknowledgement]);
    }
  }

  private async retry(batch: Batch, messages: readonly Message[], share: InFlightShare): Promise<Verdict> {
    for (
      let wait = FIRST_RETRY_MILLISECONDS;
      performance.now() < this.giveUpAt;
      wait = Math.min(wait * 2, LAST_RETRY_MILLISECONDS)
    ) {
      const verdict = await this.send(batch, messages, share);
      if (verdict.kind !== "later" || this.abandonment(batch.acknowledgements)()) return verdict;
      await sleep(wait);
    }
    // A sender that gets no acknowledgement knows of it.
    if (batch.acknowledgements.length === 0) this.stage.report(GIVEN_UP, 0);
    return GIVEN_UP;
  }

  /** Each try takes the pipeline that is in force by then. */
  private send(
    { failure, acknowledgements }: Batch,
    messages: readonly Message[],
    share: InFlightShare,
    isOnlyTry = false,
  ): Promise<Verdict> {
    const incoming = { codec: "forward", signal: "logs", isAbandoned: this.abandonment(acknowledgements) } as const;
    return deliver(this.stage, this.queue, share, incoming, () => {
      const merged = merge(messages);
      const request = encodeMessage({ ...merged, options: without(merged.options, "chunk") });
      const failing = failure === undefined ? undefined : new Map([[0, failure]]);
      return { request, failing, onTransformed: isOnlyTry ? () => free(request) : undefined };
    });
  }

  /** A sender that waits for acknowledgements sends again what its closed connection has left without one. */
  private abandonment(acknowledgements: readonly Buffer[]): () => boolean {
    return () => acknowledgements.length > 0 && !this.socket.writable;
  }

  private answer(isTaken: boolean, acknowledgements: readonly Buffer[]): void {
    if (!isTaken || this.socket.writableLength > MOST_UNREAD_BYTES) {
      this.isEnding = true;
      this.socket.destroySoon();
    } else if (this.socket.writable) {
      writePieces(this.socket, [Buffer.concat(acknowledgements)]);
    }
  }
}
