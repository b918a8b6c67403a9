import { TAKEN } from "../../transport/delivery/verdicts.js";
import { GrpcClient } from "../../transport/grpc/client.js";
import { GrpcListener } from "../../transport/grpc/server.js";
import { Status } from "../../transport/grpc/status.js";
import type { Stage } from "../../transport/stage.js";
import type { Client, Listener, NextHopOptions } from "../../transport/transport.js";

const PUSH_EVENTS = "/vector.Vector/PushEvents";
const HEALTH_CHECK = "/vector.Vector/HealthCheck";
const EMPTY = Buffer.alloc(0);
/** `HealthCheckResponse`: SERVING is 0, and so is left out. */
const [SERVING, NOT_SERVING] = [EMPTY, Buffer.of(0x08, 0x01)];

/** What Vector's own sink gives up on, but for a failed authentication. */
const PERMANENT_CODES = [
  Status.INVALID_ARGUMENT,
  Status.NOT_FOUND,
  Status.ALREADY_EXISTS,
  Status.OUT_OF_RANGE,
  Status.UNIMPLEMENTED,
  Status.DATA_LOSS,
];

/** A client of Vector's `vector` source. */
export function connect(options: NextHopOptions): Client {
  const client = new GrpcClient(options, PERMANENT_CODES);
  return {
    send: (message, call) => client.send(PUSH_EVENTS, message, () => TAKEN, call),
    close: () => client.close(),
  };
}

/** A server to Vector's `vector` sink. */
export function listen(stage: Stage): Promise<Listener> {
  return new GrpcListener(stage, {
    protoFiles: ["vector.proto"],
    methods: new Map([[PUSH_EVENTS, { codec: "vector", signal: "logs", reply: () => EMPTY }]]),
    healthCheck: { path: HEALTH_CHECK, reply: (isServing) => (isServing ? SERVING : NOT_SERVING) },
  }).open();
}
