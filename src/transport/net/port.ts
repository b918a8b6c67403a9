import { once } from "node:events";
import { lstat, unlink } from "node:fs/promises";
import { connect, type Server, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { TLSSocket } from "node:tls";
import { messageOf } from "../../runtime/errors.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { later } from "../delivery/verdicts.js";
import type { Stage } from "../transport.js";
import { formatAddress, parseAddress } from "./address.js";

/** How long the last answers get to leave before their connections are cut. */
const LINGER_MILLISECONDS = 1000;
/** Finds the connections of shippers that vanished, which would otherwise count against the limit for ever. */
const KEEP_ALIVE_MILLISECONDS = 60_000;

/** A bound server, with its connections and the requests on them that are not answered yet. */
export class Port {
  private readonly sockets = new Set<Socket>();
  private readonly unanswered = new Set<Promise<unknown>>();

  private constructor(private readonly server: Server) {}

  static async bind(server: Server, address: string, stage: Pick<Stage, "report">): Promise<Port> {
    const port = new Port(server);
    server.maxConnections = currentLimits().connections;
    server.on("drop", () => stage.report(later("busy", limitError("connections", "this connection").message), 0));
    server.on("connection", (socket: Socket) => {
      port.sockets.add(socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MILLISECONDS));
      socket.on("close", () => port.sockets.delete(socket));
    });
    server.on("tlsClientError", ({ code }: NodeJS.ErrnoException, socket: TLSSocket) => {
      // A connection that only closes is a probe of the port.
      const fault = socket.authorizationError ?? (code === "ECONNRESET" ? undefined : code);
      if (fault) stage.report(later("unauthenticated", `the TLS handshake failed: ${String(fault)}`), 0);
      socket.destroy();
    });
    const where = parseAddress(address);
    if ("path" in where) await removeIfStale(where.path);
    await once(server.listen(where), "listening").catch((error: unknown) => {
      throw new Error(`cannot listen on ${address}: ${messageOf(error)}`, { cause: error });
    });
    server.on("error", (error) => stage.report(later("busy", `cannot accept a connection: ${error.message}`), 0));
    return port;
  }

  get address(): string {
    const bound = this.server.address()!;
    return formatAddress(typeof bound === "string" ? { path: bound } : { host: bound.address, port: bound.port });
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
}

/** A process that was killed leaves its socket file behind. */
async function removeIfStale(path: string): Promise<void> {
  if (!(await lstat(path).catch(() => undefined))?.isSocket()) return;
  const probe = connect(path);
  const refusal = await once(probe, "connect").then(
    () => undefined,
    (error: NodeJS.ErrnoException) => error.code,
  );
  probe.destroy();
  if (refusal === "ECONNREFUSED") await unlink(path);
}
