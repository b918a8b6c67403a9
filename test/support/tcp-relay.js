import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Passes connections on to a port on loopback, and can lose them without a word, as a firewall or a NAT does. */
export async function startRelay(t, port) {
  const pairs = [];
  const silence = ([client, server]) => (client.unpipe().resume(), server.unpipe().resume());
  const relay = {
    /** So many of the next connections are accepted, and never answered. */
    toIgnore: 0,
    connections: 0,
    silenceOpenConnections: () => pairs.forEach(silence),
  };
  const listener = createServer((client) => {
    const server = connect(port, "127.0.0.1");
    relay.connections = pairs.push([client, server]);
    for (const socket of [client, server]) socket.on("error", () => (client.destroy(), server.destroy()));
    client.pipe(server).pipe(client);
    if (relay.toIgnore-- > 0) silence([client, server]);
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => (listener.close(), pairs.flat().forEach((socket) => socket.destroy())));
  return Object.assign(relay, { port: listener.address().port });
}
