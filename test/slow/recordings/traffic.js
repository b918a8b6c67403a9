import { Sender } from "#dist/recordings/sender.js";
import { DEFAULT_LIMITS } from "#dist/runtime/limits.js";
import { listen } from "#dist/shippers/listen.js";
import { InFlight } from "#dist/transport/delivery/in-flight.js";
import { PROTOCOLS } from "#dist/transport/transport.js";
import { WIRES } from "../../support/codecs.js";
import { startSidecar } from "../../support/sidecar.js";

export const KINDS = [
  ["processor", "redpanda"],
  ["vector", "vector"],
  ["otlp-grpc", "otlp"],
  ["otlp-http", "otlp"],
  ["otlp-http", "otlp-json"],
  ["forward", "forward"],
];

/** A sidecar with a listener of every protocol. `delivered` gathers the records that reach their next hops. */
export async function startEveryProtocol(t, config, options) {
  const delivered = [];
  const pipeline = {
    endpoint: { address: "127.0.0.1:0" },
    limits: DEFAULT_LIMITS,
    nextHop: { options: {} },
    retain: () => () => undefined,
    transform: async ({ codec, request }) => void delivered.push(...WIRES[codec].readRequest(Buffer.concat(request))),
  };
  const stage = { pipeline, inFlight: new InFlight(), report: () => undefined };
  const listeners = [{ protocol: "processor", listen: 0 }];
  for (const protocol of PROTOCOLS.slice(1)) {
    const hop = await listen(protocol, stage);
    t.teardown(() => hop.drain());
    listeners.push({ protocol, listen: 0, forward_to: hop.address });
  }
  const sidecar = await startSidecar(t, { ...config, listeners }, options);
  const addressOf = (protocol) => sidecar.addresses[PROTOCOLS.indexOf(protocol)];
  const sender = new Sender((protocol) => ({ address: addressOf(protocol) }));
  t.teardown(() => sender.close());
  return { sidecar, delivered, addressOf, sender };
}
