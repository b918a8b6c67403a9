import type {
  Endpoint,
  Listener,
  ListenerOptions,
  NextHop,
  NextHopOptions,
  Protocol,
  Stage,
} from "../transport/transport.js";

export type RelayProtocol = Exclude<Protocol, "processor">;

/** A protocol whose batches go on to a next hop. */
interface Transport {
  connect(options: NextHopOptions): NextHop;
  listen(endpoint: Endpoint, stage: Stage, nextHop: NextHop, maxBytes: number): Promise<Listener>;
}

/** Each is loaded when it is first used, so a sidecar for Forward never loads gRPC. */
const TRANSPORTS: Record<RelayProtocol, () => Promise<Transport>> = {
  vector: () => import("./vector/transport.js"),
  "otlp-grpc": () => import("./otlp/grpc-transport.js"),
  "otlp-http": () => import("./otlp/http-transport.js"),
  forward: () => import("./forward/transport.js"),
};

/** Takes a shipper's requests, has `stage` transform them, and answers once the next hop has. */
export async function listen(options: ListenerOptions, stage: Stage): Promise<Listener> {
  if (options.protocol === "processor") return (await import("./redpanda/transport.js")).listen(options, stage);
  if (!options.nextHop) throw new TypeError(`a ${options.protocol} listener needs a next hop`);
  const transport = await TRANSPORTS[options.protocol]();
  const nextHop = transport.connect(options.nextHop);
  try {
    const listener = await transport.listen(options, stage, nextHop, options.nextHop.maxMessageBytes);
    return { ...listener, drain: () => listener.drain().finally(() => nextHop.close()) };
  } catch (error) {
    nextHop.close();
    throw error;
  }
}

/** A client of anything that takes the protocol, another sidecar included. */
export async function connect(protocol: RelayProtocol, options: NextHopOptions): Promise<NextHop> {
  return (await TRANSPORTS[protocol]()).connect(options);
}
