import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { messageOf } from "../../runtime/errors.js";
import { later, TAKEN } from "../../transport/delivery/verdicts.js";
import { dial } from "../../transport/net/dial.js";
import { sizeOf, writePieces } from "../../transport/pieces.js";
import type { NextHopOptions, Refusal, Verdict } from "../../transport/transport.js";
import { toTextOrNull } from "../../values/text.js";
import { isDict } from "../../values/value.js";
import { Connection } from "./connection.js";
import { prove } from "./handshake.js";
import { encodeMessage, type Message } from "./stream/message.js";
import { text } from "./stream/tokens.js";

/** No receiver's limit is lower, so it hangs up on a smaller message for another reason. */
const LEAST_TOO_LARGE_BYTES = 4096;

interface Unacknowledged {
  readonly bytes: number;
  readonly resolve: (verdict: Verdict) => void;
}

/** One connection to a Forward receiver. Messages do not wait for the acknowledgements of earlier ones. */
export class Link {
  /** Why it is of no more use. */
  failure: Refusal | undefined;
  private readonly connection: Connection;
  private readonly opened: Promise<void>;
  /** By chunk id, in the order in which they were written. */
  private readonly unacknowledged = new Map<string, Unacknowledged>();
  /** A receiver works through its connection in order, so each message's time runs from the acknowledgement before it. */
  private readonly deadline: NodeJS.Timeout;

  constructor(options: NextHopOptions) {
    const { timeoutMilliseconds, token } = options;
    const connection = (this.connection = new Connection(dial(options)));
    this.deadline = setTimeout(
      () => this.isIdle || this.fail(`nothing within ${timeoutMilliseconds} ms`),
      timeoutMilliseconds,
    );
    const connected = once(connection.socket, options.tls ? "secureConnect" : "connect");
    this.opened = connected.then(() => (token === undefined ? undefined : prove(connection, token)));
    this.opened.then(
      () => this.readAcknowledgements().catch((error: unknown) => this.noteHangUp(messageOf(error))),
      (error: unknown) => this.fail(messageOf(error)),
    );
  }

  get isIdle(): boolean {
    return this.unacknowledged.size === 0;
  }

  send(message: Message): Promise<Verdict> {
    const chunk = randomUUID();
    const pieces = encodeMessage({ ...message, options: new Map(message.options).set("chunk", text(chunk)) });
    if (this.isIdle) this.deadline.refresh();
    this.opened.then(() => writePieces(this.connection.socket, pieces)).catch(() => undefined);
    return new Promise((resolve) => this.unacknowledged.set(chunk, { bytes: sizeOf(pieces), resolve }));
  }

  close(verdict: Refusal): void {
    this.failure ??= verdict;
    clearTimeout(this.deadline);
    this.connection.socket.destroy();
    for (const { resolve } of this.unacknowledged.values()) resolve(this.failure);
    this.unacknowledged.clear();
  }

  private async readAcknowledgements(): Promise<void> {
    for (;;) {
      const answer = await this.connection.receive();
      if (Array.isArray(answer) && answer[0] === "HELO") return this.fail("it asks for a shared key");
      const chunk = (isDict(answer) && toTextOrNull(answer.get("ack") ?? null)) || "";
      const message = this.unacknowledged.get(chunk);
      if (!message) return this.fail("its answer is not the acknowledgement");
      this.unacknowledged.delete(chunk);
      this.deadline.refresh();
      message.resolve(TAKEN);
    }
  }

  /** A receiver has no other way to say that the first message in line is too large for it. */
  private noteHangUp(reason: string): void {
    const [first] = this.unacknowledged.values();
    if (this.failure || !first || first.bytes < LEAST_TOO_LARGE_BYTES) return this.fail(reason);
    first.resolve({ ...notAcknowledged(reason), mayBeTooLarge: true });
    this.close({ ...notAcknowledged(reason), wasBehindAnother: true });
  }

  private fail(reason: string): void {
    this.close(notAcknowledged(reason));
  }
}

function notAcknowledged(reason: string): Refusal {
  return later("next_hop", `the next hop did not acknowledge: ${reason}`);
}
