import { GrpcClient } from "../../transport/grpc/client.js";
import { GrpcListener, type RelayedMethod } from "../../transport/grpc/server.js";
import { Status } from "../../transport/grpc/status.js";
import type { Stage } from "../../transport/stage.js";
import type { Client, Listener, NextHopOptions } from "../../transport/transport.js";
import { protobufReplies } from "./replies.js";
import { type Signal, SIGNALS } from "./signals.js";

/** What OTLP says not to retry, but for a failed authentication and RESOURCE_EXHAUSTED, which can pass. */
const PERMANENT_CODES = [
  Status.UNKNOWN,
  Status.INVALID_ARGUMENT,
  Status.NOT_FOUND,
  Status.ALREADY_EXISTS,
  Status.FAILED_PRECONDITION,
  Status.UNIMPLEMENTED,
  Status.INTERNAL,
];

export function connect(options: NextHopOptions): Client {
  const client = new GrpcClient(options, PERMANENT_CODES);
  return {
    send(message, { signal: name = "logs", ...call }) {
      const signal = SIGNALS[name];
      return client.send(signal.grpcPath, message, (reply) => protobufReplies.read(reply, signal), call);
    },
    close: () => client.close(),
  };
}

export function listen(stage: Stage): Promise<Listener> {
  const exportOf = (signal: Signal): RelayedMethod => ({
    codec: "otlp",
    signal: signal.name,
    reply: (verdict) => protobufReplies.write(verdict, signal),
  });
  return new GrpcListener(stage, {
    protoFiles: ["otlp_logs.proto", "otlp_metrics.proto", "otlp_traces.proto"],
    methods: new Map(Object.values(SIGNALS).map((signal) => [signal.grpcPath, exportOf(signal)])),
  }).open();
}
