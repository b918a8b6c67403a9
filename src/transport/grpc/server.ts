import net, { type Socket } from "node:net";
import tls from "node:tls";
import { type sendUnaryData, Server, ServerCredentials, type ServerReadableStream, status } from "@grpc/grpc-js";
import type { PackageDefinition } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation, protoPath as HEALTH_PROTO } from "grpc-health-check";
import { Lane } from "../delivery/lane.js";
import type { Incoming } from "../delivery/relay.js";
import { Port } from "../net/port.js";
import { hasToken, serverTls } from "../net/security.js";
import type { Endpoint, Listener, Refusal, Stage } from "../transport.js";
import { loadDefinitions } from "./definitions.js";
import { takeOver } from "./internals.js";
import { readMessage } from "./message.js";

/** Each open stream may hold a window's worth of bytes that no limit has counted yet. */
const STREAMS_PER_CONNECTION = 8;

export interface Call extends Pick<Incoming, "isAuthorized" | "read" | "isAbandoned"> {
  readonly lane: Lane;
}

/** A reply, or the verdict that refuses the call. */
export type Answer = Buffer | Refusal;

export interface Service {
  readonly definitions: PackageDefinition;
  /** Unary methods on raw bytes, by path. None may reject. */
  readonly methods: Readonly<Record<string, (call: Call) => Promise<Answer>>>;
}

/** Serves `service`, with gRPC's health and reflection services beside it. */
export async function serveGrpc(endpoint: Endpoint, stage: Stage, service: Service): Promise<Listener> {
  const server = new Server({
    "grpc.max_concurrent_streams": STREAMS_PER_CONNECTION,
    "grpc.enable_channelz": 0,
  });
  const lanes = new WeakMap<object, Lane>();
  for (const [path, method] of Object.entries(service.methods)) {
    const handle = (call: ServerReadableStream<Buffer, Buffer>, respond: sendUnaryData<Buffer>) => {
      const { stream, encoding } = takeOver(call);
      const connection = stream.session ?? stream;
      if (!lanes.has(connection)) lanes.set(connection, new Lane());
      const answered = method({
        lane: lanes.get(connection)!,
        isAuthorized: hasToken(call.metadata.get("authorization")[0], endpoint.token),
        read: (hold) => readMessage(stream, encoding, hold),
        isAbandoned: () => call.cancelled,
      });
      port.track(
        answered.then((answer) => (Buffer.isBuffer(answer) ? respond(null, answer) : respond(refusal(answer)))),
      );
    };
    // On the wire a unary call is a stream of one. Registered so, the handler runs before the message is read.
    server.register(path, handle, unchanged, unchanged, "clientStream");
  }

  const health = new HealthImplementation();
  const serviceNames = ["", ...Object.keys(service.methods).map((path) => path.split("/")[1]!)];
  const setServing = (isServing: boolean) => {
    for (const name of serviceNames) health.setStatus(name, isServing ? "SERVING" : "NOT_SERVING");
  };
  setServing(false);
  health.addToServer(server);
  new ReflectionService({ ...service.definitions, ...loadDefinitions(HEALTH_PROTO) }).addToServer(server);

  // The connections are accepted here, so that they are limited, secured and reported as for the other protocols.
  const injector = server.createConnectionInjector(ServerCredentials.createInsecure());
  const inject = (socket: Socket) => injector.injectConnection(socket);
  const acceptor = endpoint.tls
    ? tls.createServer({ ...serverTls(endpoint.tls), ALPNProtocols: ["h2"] }, inject)
    : net.createServer(inject);
  const port = await Port.bind(acceptor, endpoint.address, stage);
  const drain = async () => {
    setServing(false);
    injector.destroy();
    await port.close();
    server.forceShutdown();
  };
  return { address: port.address, setServing, drain };
}

/** Every shipper retries UNAVAILABLE, and none retries INVALID_ARGUMENT. They disagree on nearly all other codes. */
function refusal({ kind, reason }: Refusal) {
  return {
    code: kind === "later" ? status.UNAVAILABLE : status.INVALID_ARGUMENT,
    details: reason.slice(0, 1000).toWellFormed(),
  };
}

export function unchanged(bytes: Buffer): Buffer {
  return bytes;
}
