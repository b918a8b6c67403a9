import { randomUUID } from "node:crypto";
import net from "node:net";
import tls from "node:tls";
import { messageOf } from "../../runtime/errors.js";
import { toTextOrNull } from "../../values/text.js";
import { isDict, type Value } from "../../values/value.js";
import { later, TAKEN } from "../../transport/delivery/verdicts.js";
import { parseAddress } from "../../transport/net/address.js";
import { clientTls } from "../../transport/net/security.js";
import type { NextHop, NextHopOptions, Verdict } from "../../transport/transport.js";
import { Connection } from "./connection.js";
import { prove } from "./handshake.js";
import { withOptions } from "./options.js";

const MOST_IDLE_CONNECTIONS = 16;

/** The next hop over Forward. It has no way to refuse for good: all but an acknowledgement means "later". */
export class ForwardNextHop implements NextHop {
  /** Each with the read of its next answer under way, which is how its closing is noticed. */
  private readonly idle = new Map<Connection, Promise<Value>>();

  constructor(private readonly options: NextHopOptions) {}

  async send(message: Buffer): Promise<Verdict> {
    const { compression, timeoutMilliseconds, token } = this.options;
    const chunk = randomUUID();
    // A copy of the message, which is let go of once it is written.
    const unsent = [await withOptions(message, { chunk, compression })];
    const [connection, reading] = this.idle.entries().next().value ?? [this.dial()];
    this.idle.delete(connection);
    try {
      const answer = await connection.within(timeoutMilliseconds, async () => {
        if (!reading && token !== undefined) await prove(connection, token);
        connection.socket.write(unsent.pop()!);
        return reading ?? connection.receive();
      });
      if (Array.isArray(answer) && answer[0] === "HELO") throw new Error("it asks for a shared key");
      if (!isDict(answer) || toTextOrNull(answer.get("ack") ?? null) !== chunk)
        throw new Error("its answer is not the acknowledgement");
      this.keep(connection);
      return TAKEN;
    } catch (error) {
      connection.socket.destroy();
      return later("next_hop", `the next hop did not acknowledge: ${messageOf(error)}`);
    }
  }

  close(): void {
    for (const { socket } of this.idle.keys()) socket.destroy();
  }

  private dial(): Connection {
    const where = parseAddress(this.options.address);
    const socket = this.options.tls
      ? tls.connect({ ...where, ...clientTls(this.options.tls, where) })
      : net.connect(where);
    return new Connection(socket.setNoDelay());
  }

  private keep(connection: Connection): void {
    if (this.idle.size >= MOST_IDLE_CONNECTIONS) return void connection.socket.destroy();
    const reading = connection.receive();
    const discardIfIdle = () =>
      this.idle.get(connection) === reading && this.idle.delete(connection) && connection.socket.destroy();
    void reading.then(discardIfIdle, discardIfIdle);
    this.idle.set(connection, reading);
  }
}
