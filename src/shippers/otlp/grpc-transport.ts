import { status } from "@grpc/grpc-js";
import { relay } from "../../transport/delivery/relay.js";
import { isRefusal } from "../../transport/delivery/verdicts.js";
import { GrpcNextHop } from "../../transport/grpc/client.js";
import { loadDefinitions } from "../../transport/grpc/definitions.js";
import { type Call, serveGrpc } from "../../transport/grpc/server.js";
import type { Endpoint, Listener, NextHop, NextHopOptions, Stage } from "../../transport/transport.js";
import { protobufReplies } from "./replies.js";
import { type Signal, SIGNALS } from "./signals.js";

/** What OTLP says not to retry, but for a failed authentication and RESOURCE_EXHAUSTED, which an operator can mend. */
const PERMANENT_CODES = [
  status.UNKNOWN,
  status.INVALID_ARGUMENT,
  status.NOT_FOUND,
  status.ALREADY_EXISTS,
  status.FAILED_PRECONDITION,
  status.UNIMPLEMENTED,
  status.INTERNAL,
];

export interface OtlpGrpcNextHop extends NextHop {
  send(message: Buffer, signal?: Signal): ReturnType<NextHop["send"]>;
}

export function connect(options: NextHopOptions): OtlpGrpcNextHop {
  const client = new GrpcNextHop(options, PERMANENT_CODES);
  return {
    send: (message, signal = SIGNALS.logs) =>
      client.send(signal.grpcPath, message, (reply) => protobufReplies.read(reply, signal)),
    close: () => client.close(),
  };
}

export function listen(
  endpoint: Endpoint,
  stage: Stage,
  nextHop: OtlpGrpcNextHop,
  maxBytes: number,
): Promise<Listener> {
  const exportOf = (signal: Signal) => async (call: Call) => {
    const codec = signal === SIGNALS.logs ? "otlp" : undefined;
    const verdict = await relay(stage, call.lane, {
      ...call,
      codec,
      maxBytes,
      deliver: (message) => nextHop.send(message, signal),
    });
    return isRefusal(verdict) ? verdict : protobufReplies.write(verdict, signal);
  };
  return serveGrpc(endpoint, stage, {
    definitions: loadDefinitions("otlp_logs.proto", "otlp_metrics.proto", "otlp_traces.proto"),
    methods: Object.fromEntries(Object.values(SIGNALS).map((signal) => [signal.grpcPath, exportOf(signal)])),
  });
}
