import type { Socket } from "node:net";
import { type handleClientStreamingCall, Server, ServerCredentials } from "@grpc/grpc-js";
import { loadDefinitions, methodOf } from "../../transport/grpc/definitions.js";
import { STREAM_WINDOW_BYTES } from "../../transport/grpc/server.js";
import { StandardServices } from "../../transport/grpc/standard-services.js";
import { statusOf } from "../../transport/grpc/status.js";
import { Port } from "../../transport/net/port.js";
import type { Stage } from "../../transport/stage.js";
import type { Listener } from "../../transport/transport.js";
import { type Answer, type Call, type Configure, Processor } from "./processor.js";
import { SERVICE } from "./tags.js";

const PROTO_FILE = "redpanda_processor.proto";
/** The host calls once for each of its pipeline threads. A call that waits holds a window of bytes that nothing counts. */
const STREAMS_PER_CONNECTION = 64;
/** grpc-js refuses a message over its own limit before any handler hears of it, and so with no word of the cure. */
const GRPC_LIMIT_FACTOR = 2;

/** Serves Redpanda Connect's `BatchProcessorService`, on grpc-js. */
export async function listen(stage: Stage, configure?: Configure): Promise<Listener> {
  const definitions = loadDefinitions(PROTO_FILE);
  const processor = new Processor(stage, definitions, configure);
  const methods = Object.entries({
    Init: (call: Call) => processor.init(call),
    ProcessBatch: (call: Call) => processor.processBatch(call),
    Close: () => Promise.resolve(Buffer.alloc(0)),
  }).map(([name, answer]) => ({ path: methodOf(definitions, SERVICE, name).path, answer }));
  const standardServices = new StandardServices([PROTO_FILE], [methods[0]!.path]);

  const handlerOf =
    (answer: (call: Call) => Promise<Answer>): handleClientStreamingCall<Buffer, Buffer> =>
    (call, respond) =>
      port.track(
        answer(call).then((reply) => (Buffer.isBuffer(reply) ? respond(null, reply) : respond(statusOf(reply)))),
      );

  const startServer = (requestBytes: number, maxAge: number | undefined) => {
    const server = new Server({
      "grpc.max_concurrent_streams": STREAMS_PER_CONNECTION,
      "grpc.max_receive_message_length": requestBytes * GRPC_LIMIT_FACTOR,
      "grpc.max_connection_age_ms": maxAge,
      "grpc.enable_channelz": 0,
      "grpc-node.flow_control_window": STREAM_WINDOW_BYTES,
    });
    // On the wire a unary call is a stream of one. Registered so, the handler runs before the message is read.
    for (const { path, answer } of methods)
      server.register(path, handlerOf(answer), unchanged, unchanged, "clientStream");
    standardServices.addTo(server);
    return { requestBytes, maxAge, injector: server.createConnectionInjector(ServerCredentials.createInsecure()) };
  };

  let current: ReturnType<typeof startServer> | undefined;
  const endConnections = () => {
    current?.injector.destroy();
    current = undefined;
  };
  const onConnection = (socket: Socket) => {
    const requestBytes = stage.pipeline.limits.request_bytes;
    const maxAge = stage.pipeline.endpoint.maxAgeMilliseconds;
    // A server's options are fixed, so another limit takes another server.
    if (current?.requestBytes !== requestBytes || current.maxAge !== maxAge) endConnections();
    (current ??= startServer(requestBytes, maxAge)).injector.injectConnection(socket);
  };
  const port: Port = new Port(stage, { onConnection, ALPNProtocols: ["h2"] });
  await port.open();

  const setServing = (isServing: boolean) => standardServices.setServing(isServing);
  const drain = () => {
    setServing(false);
    endConnections();
    return port.close();
  };
  return { address: port.address, setServing, endConnections, drain };
}

function unchanged(bytes: Buffer): Buffer {
  return bytes;
}
