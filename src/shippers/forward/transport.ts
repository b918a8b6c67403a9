import { createSocket, type Socket as UdpSocket } from "node:dgram";
import net, { type Socket } from "node:net";
import tls from "node:tls";
import { parseAddress } from "../../transport/net/address.js";
import { Port } from "../../transport/net/port.js";
import { serverTls } from "../../transport/net/security.js";
import type { Endpoint, Listener, NextHop, NextHopOptions, Stage } from "../../transport/transport.js";
import { ForwardNextHop } from "./client.js";
import { Connection } from "./connection.js";
import { Intake } from "./intake.js";
import { Session } from "./session.js";

export function connect(options: NextHopOptions): NextHop {
  return new ForwardNextHop(options);
}

export async function listen(endpoint: Endpoint, stage: Stage, nextHop: NextHop, maxBytes: number): Promise<Listener> {
  const route = { stage, nextHop, maxBytes, intake: new Intake(), sharedKey: endpoint.token };
  const sessions = new Set<Session>();
  let isDraining = false;
  const accept = (socket: Socket) => {
    const session = new Session(new Connection(socket), route);
    sessions.add(session);
    void session.ended.then(() => sessions.delete(session));
    // Its TLS handshake began before the drain did.
    if (isDraining) port.track(session.drain());
  };
  const options = { allowHalfOpen: true };
  const server = endpoint.tls
    ? tls.createServer({ ...options, ...serverTls(endpoint.tls) }, accept)
    : net.createServer(options, accept);
  const port = await Port.bind(server, endpoint.address, stage);
  const heartbeats = answerHeartbeats(port.address);

  const drain = () => {
    isDraining = true;
    heartbeats?.close();
    for (const session of sessions) port.track(session.drain());
    return port.close();
  };
  return { address: port.address, setServing: () => undefined, drain };
}

/** Fluentd can be set to probe a server with a zero byte over UDP, and takes one that stays silent for dead. */
function answerHeartbeats(address: string): UdpSocket | undefined {
  const where = parseAddress(address);
  if ("path" in where) return undefined;
  const socket = createSocket(net.isIPv6(where.host) ? "udp6" : "udp4");
  socket.on("message", (probe, sender) => {
    if (probe.length === 1 && probe[0] === 0 && sender.port > 0) socket.send(probe, sender.port, sender.address);
  });
  // The records travel over TCP, which must not suffer for a UDP port that is taken.
  socket.on("error", () => undefined);
  return socket.bind(where.port, where.host);
}
