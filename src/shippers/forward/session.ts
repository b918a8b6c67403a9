import { setTimeout as sleep } from "node:timers/promises";
import { hasCode, LoglatheError } from "../../runtime/errors.js";
import type { InFlight } from "../../transport/delivery/in-flight.js";
import { UNAUTHENTICATED, verdictOnError } from "../../transport/delivery/verdicts.js";
import type { Stage } from "../../transport/stage.js";
import type { Connection } from "./connection.js";
import { challenge } from "./handshake.js";
import { Intake } from "./intake.js";
import { Outbox } from "./outbox.js";

const HANDSHAKE_MILLISECONDS = 10_000;
/** While draining, a sender that has been silent for this long has nothing more on its way. */
const QUIET_MILLISECONDS = 500;
const LOOK_MILLISECONDS = 20;
/** A drain must end, even if a sender never stops or the next hop never returns. */
const DRAIN_MILLISECONDS = 20_000;

/** One sender's connection. */
export class Session {
  /** Resolves when all that was read is dealt with, and the connection has ended. */
  readonly ended: Promise<void>;
  private readonly outbox: Outbox;
  private readonly intake: Intake;

  constructor(
    private readonly connection: Connection,
    private readonly stage: Stage,
    arriving: InFlight,
  ) {
    this.outbox = new Outbox(connection.socket, stage);
    this.intake = new Intake(connection, this.outbox, stage, arriving);
    this.ended = this.serve();
  }

  /** Ends the session, and gives up what cannot be delivered in time. */
  drain(): Promise<void> {
    this.outbox.giveUpAt = performance.now() + DRAIN_MILLISECONDS;
    return this.end();
  }

  /** Answers what is under way, and takes no more that the sender would send again. All else it reads to the end. */
  async end(): Promise<void> {
    const stopReadingAt = performance.now() + DRAIN_MILLISECONDS;
    const { socket } = this.connection;
    this.outbox.isEnding = true;
    // Some parts of a large chunk have left, and would arrive twice if it were not acknowledged.
    while (this.outbox.isWithinChunk && socket.writable && performance.now() < stopReadingAt)
      await sleep(LOOK_MILLISECONDS);
    await this.outbox.done;
    socket.end();
    const hasEnded = this.ended.then(() => true);
    do {
      if (await Promise.race([hasEnded, sleep(QUIET_MILLISECONDS, false)])) return;
    } while (!this.isQuiet() && performance.now() < stopReadingAt);
    socket.destroy();
    await hasEnded;
  }

  private isQuiet(): boolean {
    const { idleSince } = this.intake;
    return idleSince !== undefined && performance.now() - idleSince >= QUIET_MILLISECONDS;
  }

  private async serve(): Promise<void> {
    try {
      await this.authenticate();
      await this.intake.run();
    } catch (error) {
      // Any other error is the connection's end, which the sender knows of.
      if (hasCode(error, "malformed", "limit", "abandoned", "unauthenticated"))
        this.stage.report(verdictOnError(error), 0);
    }
    await this.outbox.done;
    this.connection.socket.destroySoon();
  }

  private async authenticate(): Promise<void> {
    const { connection } = this;
    const sharedKey = this.stage.pipeline.endpoint.token;
    if (sharedKey === undefined) return;
    const hasKey = await connection
      .within(HANDSHAKE_MILLISECONDS, () => challenge(connection, sharedKey))
      .catch((error: unknown) => {
        // One that sent nothing was a probe of the port.
        if (connection.socket.bytesRead === 0) throw error;
      });
    if (!hasKey) throw new LoglatheError("unauthenticated", UNAUTHENTICATED.reason);
  }
}
