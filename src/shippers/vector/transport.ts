import { status } from "@grpc/grpc-js";
import { relay } from "../../transport/delivery/relay.js";
import { isRefusal, TAKEN } from "../../transport/delivery/verdicts.js";
import { GrpcNextHop } from "../../transport/grpc/client.js";
import { loadDefinitions } from "../../transport/grpc/definitions.js";
import { type Call, serveGrpc } from "../../transport/grpc/server.js";
import type { Endpoint, Listener, NextHop, NextHopOptions, Stage } from "../../transport/transport.js";

const PUSH_EVENTS = "/vector.Vector/PushEvents";
const HEALTH_CHECK = "/vector.Vector/HealthCheck";
const EMPTY = Buffer.alloc(0);
/** `HealthCheckResponse`: SERVING is 0, and so is left out. */
const [SERVING, NOT_SERVING] = [EMPTY, Buffer.of(0x08, 0x01)];

/** What Vector's own sink gives up on, but for a failed authentication. */
const PERMANENT_CODES = [
  status.INVALID_ARGUMENT,
  status.NOT_FOUND,
  status.ALREADY_EXISTS,
  status.OUT_OF_RANGE,
  status.UNIMPLEMENTED,
  status.DATA_LOSS,
];

/** A client of Vector's `vector` source. */
export function connect(options: NextHopOptions): NextHop {
  const client = new GrpcNextHop(options, PERMANENT_CODES);
  return { send: (message) => client.send(PUSH_EVENTS, message, () => TAKEN), close: () => client.close() };
}

/** A server to Vector's `vector` sink. */
export async function listen(endpoint: Endpoint, stage: Stage, nextHop: NextHop, maxBytes: number): Promise<Listener> {
  let health = NOT_SERVING;
  const pushEvents = async (call: Call) => {
    const verdict = await relay(stage, call.lane, {
      ...call,
      codec: "vector",
      maxBytes,
      deliver: (message) => nextHop.send(message),
    });
    return isRefusal(verdict) ? verdict : EMPTY;
  };
  const listener = await serveGrpc(endpoint, stage, {
    definitions: loadDefinitions("vector.proto"),
    methods: { [PUSH_EVENTS]: pushEvents, [HEALTH_CHECK]: () => Promise.resolve(health) },
  });
  return {
    ...listener,
    setServing(isServing) {
      health = isServing ? SERVING : NOT_SERVING;
      listener.setServing(isServing);
    },
  };
}
