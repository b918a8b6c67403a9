import net, { type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import tls, { type TLSSocket } from "node:tls";
import { limitError } from "../../runtime/limits.js";
import { later } from "../delivery/verdicts.js";
import type { Stage } from "../stage.js";
import type { Tls } from "../transport.js";
import { bind } from "./bind.js";
import { serverTls } from "./security.js";

/** How long the last answers get to leave before their connections are cut. */
const LINGER_MILLISECONDS = 1000;
/** Finds the connections of shippers that vanished, which would otherwise count against the limit for ever. */
const KEEP_ALIVE_MILLISECONDS = 60_000;

export interface PortOptions {
  /** Takes each connection, after its TLS handshake where there is one. */
  readonly onConnection: (socket: Socket) => void;
  readonly allowHalfOpen?: boolean;
  readonly ALPNProtocols?: string[];
}

/**
 * A listener's address, with its connections and the requests on them that are not answered yet. Each connection is
 * limited and secured as the stage's pipeline says at that moment, so a reload never has to close the port.
 */
export class Port {
  address = "";
  private readonly server: net.Server;
  private readonly sockets = new Set<Socket>();
  private readonly unanswered = new Set<Promise<unknown>>();
  /** These do not listen. Each shakes hands with the connections that it is given. */
  private readonly tlsServers = new WeakMap<Tls, tls.Server>();

  constructor(
    private readonly stage: Stage,
    private readonly options: PortOptions,
  ) {
    this.server = net.createServer({ allowHalfOpen: options.allowHalfOpen }, (socket) => this.accept(socket));
  }

  /** Rejects with the code `listen`. */
  async open(): Promise<void> {
    this.address = await bind(this.server, this.stage.pipeline.endpoint.address);
    this.server.on("error", ({ message }) =>
      this.stage.report(later("busy", `cannot accept a connection: ${message}`), 0),
    );
  }

  /** `close` waits for `answered`, which must not reject. */
  track(answered: Promise<unknown>): void {
    this.unanswered.add(answered);
    void answered.then(() => this.unanswered.delete(answered));
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    while (this.unanswered.size > 0) await Promise.all(this.unanswered);
    await Promise.race([closed, sleep(LINGER_MILLISECONDS, undefined, { ref: false })]);
    for (const socket of this.sockets) socket.destroy();
  }

  private accept(socket: Socket): void {
    const { endpoint, limits } = this.stage.pipeline;
    if (this.sockets.size >= limits.connections) {
      socket.destroy();
      return this.stage.report(later("busy", limitError("connections", "this connection", limits).message), 0);
    }
    this.sockets.add(socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MILLISECONDS));
    socket.on("close", () => this.sockets.delete(socket));
    if (endpoint.tls) this.tlsServerFor(endpoint.tls).emit("connection", socket);
    else this.options.onConnection(socket);
  }

  private tlsServerFor(security: Tls): tls.Server {
    let server = this.tlsServers.get(security);
    if (server) return server;
    const { onConnection, ALPNProtocols } = this.options;
    server = tls.createServer({ ...serverTls(security), ALPNProtocols }, onConnection);
    server.on("tlsClientError", ({ code }: NodeJS.ErrnoException, socket: TLSSocket) => {
      // A connection that only closes is a probe of the port.
      const fault = socket.authorizationError ?? (code === "ECONNRESET" ? undefined : code);
      if (fault) this.stage.report(later("unauthenticated", `the TLS handshake failed: ${String(fault)}`), 0);
      socket.destroy();
    });
    this.tlsServers.set(security, server);
    return server;
  }
}
