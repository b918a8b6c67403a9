import { createSocket, type Socket as UdpSocket } from "node:dgram";
import net, { type Socket } from "node:net";
import { withScratch } from "../../kernel/lease.js";
import { InFlight } from "../../transport/delivery/in-flight.js";
import { parseAddress } from "../../transport/net/address.js";
import { Port } from "../../transport/net/port.js";
import type { Stage } from "../../transport/stage.js";
import type { Client, Listener, NextHopOptions } from "../../transport/transport.js";
import { ForwardClient } from "./client.js";
import { Connection } from "./connection.js";
import { Session } from "./session.js";

/** The messages that are still arriving have one limit for all Forward listeners of the process. */
const allArriving: InFlight[] = [];

export function connect(options: NextHopOptions): Client {
  return new ForwardClient(options);
}

export async function listen(stage: Stage): Promise<Listener> {
  // The kernel finds where messages end. Where it cannot start, no sender must be let in.
  withScratch(() => undefined);
  const arriving = new InFlight(allArriving);
  const sessions = new Set<Session>();
  let isDraining = false;
  const onConnection = (socket: Socket) => {
    const session = new Session(new Connection(socket), stage, arriving);
    sessions.add(session);
    void session.ended.then(() => sessions.delete(session));
    // Its TLS handshake began before the drain did.
    if (isDraining) port.track(session.drain());
  };
  // A sender that has finished still waits for its acknowledgements.
  const port: Port = new Port(stage, { onConnection, allowHalfOpen: true });
  await port.open();
  const heartbeats = answerHeartbeats(port.address);

  const endConnections = () => {
    for (const session of sessions) void session.end();
  };
  const drain = () => {
    isDraining = true;
    heartbeats?.close();
    for (const session of sessions) port.track(session.drain());
    return port.close();
  };
  return { address: port.address, setServing: () => undefined, endConnections, drain };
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
