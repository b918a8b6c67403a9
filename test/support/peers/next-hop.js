import { EventEmitter, once } from "node:events";
import { whereIs } from "./sockets.js";

/** What the next hops of all protocols share. It emits `request` when one arrives, and `taken` when it keeps one. */
export class NextHop extends EventEmitter {
  /** The requests that it took, as `{ payload, signal, encoding, headers }`. The payload is inflated. */
  taken = [];
  /** Decides on a request, perhaps later: `take`, `partial`, `busy`, `refuse`, `too large`, or `{ status, headers, body }`. */
  answer = () => "take";
  connections = 0;
  #server;
  #sockets = new Set();

  constructor(server, address = "127.0.0.1:0") {
    super();
    this.address = address;
    this.#server = server.on("connection", (socket) => {
      this.connections++;
      this.#sockets.add(socket.on("close", () => this.#sockets.delete(socket)));
    });
  }

  /** After `stop`, on the same address. */
  async start() {
    await once(this.#server.listen(whereIs(this.address)), "listening");
    this.address = this.address.replace(/:0$/, `:${this.#server.address().port}`);
    return this;
  }

  async stop() {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    for (const socket of this.#sockets) socket.destroy();
    await closed;
  }

  /** Holds back all answers until the returned function is called. */
  stall() {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    this.answer = () => released;
    return () => release((this.answer = () => "take")());
  }

  async decide(request) {
    const deciding = this.answer(request);
    this.emit("request", request);
    const decision = await deciding;
    if (decision === "take" || decision === "partial") {
      this.taken.push(request);
      this.emit("taken", request);
    }
    return decision;
  }
}
