import { isIP } from "node:net";
import { Balancer } from "../transport/delivery/balancer.js";
import { parseAddress } from "../transport/net/address.js";
import type { Stage } from "../transport/stage.js";
import type { Client, Listener, NextHopOptions, Protocol } from "../transport/transport.js";

export type RelayProtocol = Exclude<Protocol, "processor">;

/** A protocol whose batches go on to a next hop. */
interface Transport {
  connect(options: NextHopOptions): Client;
  listen(stage: Stage): Promise<Listener>;
}

/** Each is loaded when it is first used, so a sidecar for Forward never loads gRPC. */
const TRANSPORTS: Record<RelayProtocol, () => Promise<Transport>> = {
  vector: () => import("./vector/transport.js"),
  "otlp-grpc": () => import("./otlp/grpc-transport.js"),
  "otlp-http": () => import("./otlp/http-transport.js"),
  forward: () => import("./forward/transport.js"),
};

/** Takes a shipper's requests, each through the pipeline that `stage` has when it arrives. Rejects with the code `listen`. */
export async function listen(protocol: Protocol, stage: Stage): Promise<Listener> {
  const transport = protocol === "processor" ? await import("./redpanda/transport.js") : await TRANSPORTS[protocol]();
  return transport.listen(stage);
}

/** A client of anything that takes the protocol, another sidecar included. It connects when it first sends. */
export async function connect(protocol: RelayProtocol, options: NextHopOptions): Promise<Client> {
  const transport = await TRANSPORTS[protocol]();
  const where = parseAddress(options.address);
  if ("path" in where || isIP(where.host)) return transport.connect(options);
  return new Balancer(where.host, (route) => transport.connect({ ...options, route }), options.resolveMilliseconds);
}
