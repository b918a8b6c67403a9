import { setTimeout as sleep } from "node:timers/promises";
import { Lane } from "../../transport/delivery/lane.js";
import { relay } from "../../transport/delivery/relay.js";
import { isRefusal, never, Refused, UNAUTHENTICATED, verdictOnError } from "../../transport/delivery/verdicts.js";
import type { NextHop, Stage, Verdict } from "../../transport/transport.js";
import type { Connection } from "./connection.js";
import { challenge } from "./handshake.js";
import type { Intake } from "./intake.js";
import { decompress, isHeartbeat, readOptions } from "./options.js";
import { hasCode } from "../../runtime/errors.js";

const HANDSHAKE_MILLISECONDS = 10_000;
/** Requests of one connection that are under way together. */
const PIPELINE_DEPTH = 4;
const FIRST_RETRY_MILLISECONDS = 50;
const LAST_RETRY_MILLISECONDS = 2000;
/** While draining, a sender that has been silent for this long has nothing more on its way. */
const QUIET_MILLISECONDS = 500;
/** A listener that is being renewed must open again, even if a sender never stops or the old next hop never returns. */
const DRAIN_MILLISECONDS = 20_000;

const GIVEN_UP = never("next_hop", "the listener closed on records whose sender asked for no acknowledgement");

export interface Route {
  readonly stage: Stage;
  readonly nextHop: NextHop;
  readonly intake: Intake;
  readonly maxBytes: number;
  readonly sharedKey: string | undefined;
}

/** One sender's connection. Forward has no negative answer: closing the connection makes the sender try again. */
export class Session {
  /** Resolves when all that was read is dealt with, and the connection has ended. */
  readonly ended: Promise<void>;
  private readonly lane = new Lane();
  /** Resolve in order, each when its request has been answered. */
  private answers: Promise<void>[] = [];
  private isEnding = false;
  /** Since when it has had nothing to do but wait for the sender. */
  private idleSince: number | undefined = performance.now();
  private giveUpAt = Infinity;

  constructor(
    private readonly connection: Connection,
    private readonly route: Route,
  ) {
    this.ended = this.serve();
  }

  /** Answers what is under way, and takes no more that the sender would send again. All else it reads to the end. */
  async drain(): Promise<void> {
    this.isEnding = true;
    this.giveUpAt = performance.now() + DRAIN_MILLISECONDS;
    await this.answers.at(-1);
    const { socket } = this.connection;
    socket.end();
    const hasEnded = this.ended.then(() => true);
    do {
      if (await Promise.race([hasEnded, sleep(QUIET_MILLISECONDS, false)])) return;
    } while (!this.isQuiet() && performance.now() < this.giveUpAt);
    socket.destroy();
    await hasEnded;
  }

  private isQuiet(): boolean {
    return this.idleSince !== undefined && performance.now() - this.idleSince >= QUIET_MILLISECONDS;
  }

  private async serve(): Promise<void> {
    const { intake, stage } = this.route;
    try {
      await this.authenticate();
      while (await this.takeNext()) intake.release(this);
    } catch (error) {
      // Any other error is the connection's end, which the sender knows of.
      if (error instanceof Refused || hasCode(error, "malformed", "limit")) {
        stage.report(verdictOnError(error), 0);
      }
    }
    intake.release(this);
    await this.answers.at(-1);
    this.connection.socket.destroySoon();
  }

  private async authenticate(): Promise<void> {
    const { connection, route } = this;
    const { sharedKey } = route;
    if (sharedKey === undefined) return;
    const hasKey = await connection
      .within(HANDSHAKE_MILLISECONDS, () => challenge(connection, sharedKey))
      .catch((error: unknown) => {
        // One that sent nothing was a probe of the port.
        if (connection.socket.bytesRead === 0) throw error;
      });
    if (!hasKey) throw new Refused(UNAUTHENTICATED);
  }

  /** False at the end. Apart from `serve`, so that nothing holds a request while the next is waited for. */
  private async takeNext(): Promise<boolean> {
    const value = await this.connection.read(async (bytes) => {
      this.idleSince = undefined;
      await this.route.intake.hold(this, bytes);
      this.idleSince = performance.now();
    });
    this.idleSince = undefined;
    if (value && !isHeartbeat(value)) await this.take(value);
    return value !== undefined;
  }

  private async take(value: Buffer): Promise<void> {
    const { chunk, compressed } = readOptions(value);
    const isCompressed = compressed !== undefined;
    const earlier = this.answers.at(-1);
    if (chunk === undefined) {
      this.answers = [this.insist(value, isCompressed, earlier)];
      await this.answers[0];
    } else if (!this.isEnding) {
      const verdict = this.carry(value, isCompressed, () => !this.connection.socket.writable);
      this.answers.push(this.answer(chunk, verdict, earlier));
      if (this.answers.length >= PIPELINE_DEPTH) await this.answers.shift();
    }
  }

  private async answer(chunk: string, verdict: Promise<Verdict>, earlier: Promise<void> | undefined): Promise<void> {
    const isRefused = isRefusal(await verdict);
    // At once, so that no request which comes meanwhile overtakes this one.
    this.isEnding ||= isRefused;
    await earlier;
    const { socket } = this.connection;
    if (isRefused) socket.destroySoon();
    else if (socket.writable) this.connection.send(new Map([["ack", chunk]]));
  }

  /** A sender that asks for no acknowledgement will not send again, so the retrying is done here, while it is held up. */
  private async insist(value: Buffer, isCompressed: boolean, earlier: Promise<void> | undefined): Promise<void> {
    await earlier;
    let wait = FIRST_RETRY_MILLISECONDS;
    for (; performance.now() < this.giveUpAt; wait = Math.min(wait * 2, LAST_RETRY_MILLISECONDS)) {
      if ((await this.carry(value, isCompressed, () => false)).kind !== "later") return;
      await sleep(wait);
    }
    this.route.stage.report(GIVEN_UP, 0);
  }

  private carry(value: Buffer, isCompressed: boolean, isAbandoned: () => boolean): Promise<Verdict> {
    const { stage, nextHop, maxBytes } = this.route;
    // `read` lets go of it, so that it does not stay in memory beside its results.
    const unread = [value];
    return relay(stage, this.lane, {
      codec: "forward",
      isAuthorized: true,
      maxBytes,
      read: () => {
        const bytes = unread.pop()!;
        return Promise.resolve(isCompressed ? { bytes, inflate: () => decompress(bytes) } : { bytes });
      },
      isAbandoned,
      deliver: (message) => nextHop.send(message),
    });
  }
}
