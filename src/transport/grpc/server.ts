import { createServer, type Http2Session, type IncomingHttpHeaders, type ServerHttp2Stream } from "node:http2";
import { lazy } from "../../runtime/lazy.js";
import { type Incoming, relay } from "../delivery/relay.js";
import { SendQueue } from "../delivery/send-queue.js";
import { isRefusal } from "../delivery/verdicts.js";
import { lifetimeOf } from "../net/lifetime.js";
import { Port } from "../net/port.js";
import type { Stage } from "../stage.js";
import type { Listener, Verdict } from "../transport.js";
import { readMessage } from "./message.js";
import { Response } from "./response.js";
import { ServiceHost } from "./service-host.js";
import type { StandardServices } from "./standard-services.js";
import { Status, statusOf } from "./status.js";

/** A stream that waits for room holds this much that no limit has counted. HTTP/2's own 64 KiB slows a sender. */
export const STREAM_WINDOW_BYTES = 256 * 1024;
const CONNECTION_WINDOW_BYTES = 8 * 1024 * 1024;
/** More than any shipper has out. The bytes in flight are the limit that counts, here and for Node's own memory. */
const STREAMS_PER_CONNECTION = 1024;
const SESSION_MEGABYTES = 1 << 20;

/** A unary method whose requests are relayed. `reply` is its answer to one that is taken. */
export interface RelayedMethod extends Pick<Incoming, "codec" | "signal"> {
  reply(verdict: Verdict): Buffer;
}

export interface Service {
  /** In proto/, for reflection. */
  readonly protoFiles: readonly string[];
  readonly methods: ReadonlyMap<string, RelayedMethod>;
  /** A health check of the protocol's own, whose request is not read. */
  readonly healthCheck?: { readonly path: string; reply(isServing: boolean): Buffer };
}

/**
 * Serves `service` on Node's HTTP/2, with gRPC's health and reflection services beside it. grpc-js tells no connection
 * from another, buffers and inflates before a handler can refuse, and answers zstd and oversized messages with codes
 * that make shippers drop them or retry for ever.
 */
export class GrpcListener implements Listener {
  private readonly port: Port;
  private readonly queues = new Map<Http2Session, SendQueue>();
  private isServing = false;
  private standardServices: StandardServices | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly service: Service,
  ) {
    const settings = {
      maxConcurrentStreams: STREAMS_PER_CONNECTION,
      initialWindowSize: STREAM_WINDOW_BYTES,
      maxFrameSize: STREAM_WINDOW_BYTES,
    };
    const server = createServer({ settings, maxSessionMemory: SESSION_MEGABYTES });
    server.on("session", (session) => {
      const queue = new SendQueue();
      this.queues.set(session, queue);
      const lifetime = lifetimeOf(stage.pipeline.endpoint);
      // GOAWAY: the calls under way finish, and the client takes further ones to a new connection.
      const aging = lifetime === undefined ? undefined : setTimeout(() => session.close(), lifetime);
      session.on("close", () => {
        clearTimeout(aging);
        this.queues.delete(session);
      });
      session.on("stream", (stream, headers) => this.serve(stream.on("error", ignore), headers, queue));
      session.setLocalWindowSize(CONNECTION_WINDOW_BYTES);
    });
    this.port = new Port(stage, { onConnection: (socket) => server.emit("connection", socket), ALPNProtocols: ["h2"] });
  }

  get address(): string {
    return this.port.address;
  }

  async open(): Promise<this> {
    await this.port.open();
    return this;
  }

  setServing(isServing: boolean): void {
    this.isServing = isServing;
    this.standardServices?.setServing(isServing);
  }

  endConnections(): void {
    for (const session of this.queues.keys()) session.close();
  }

  drain(): Promise<void> {
    this.setServing(false);
    this.endConnections();
    return this.port.close();
  }

  private serve(stream: ServerHttp2Stream, headers: IncomingHttpHeaders, queue: SendQueue): void {
    if (!headers["content-type"]?.startsWith("application/grpc")) {
      if (!stream.closed) stream.respond({ ":status": 415 }, { endStream: true });
      return;
    }
    const path = headers[":path"] ?? "";
    const encoding = String(headers["grpc-encoding"] ?? "identity");
    const response = new Response(stream);
    const { methods, healthCheck } = this.service;
    const method = methods.get(path);
    if (method) {
      const verdict = relay(this.stage, queue, {
        codec: method.codec,
        signal: method.signal,
        headers,
        read: (limits, share) => readMessage(stream, encoding, limits, share),
        isAbandoned: () => response.isClosed,
      });
      this.port.track(verdict.then((verdict) => answer(response, method, verdict)));
    } else if (path === healthCheck?.path) {
      response.write(healthCheck.reply(this.isServing));
      response.end();
    } else if (path.startsWith("/grpc.")) {
      void this.serviceHost().then((host) => host.serve(path, stream, encoding));
    } else {
      response.end({ code: Status.UNIMPLEMENTED, details: "there is no such method" });
    }
  }

  /** Loaded at the first call, since few sidecars ever get one. */
  private readonly serviceHost = lazy(async () => {
    const { StandardServices } = await import("./standard-services.js");
    const host = new ServiceHost();
    this.standardServices = new StandardServices(this.service.protoFiles, [...this.service.methods.keys()]);
    this.standardServices.setServing(this.isServing);
    this.standardServices.addTo(host);
    return host;
  });
}

function answer(response: Response, method: RelayedMethod, verdict: Verdict): void {
  if (isRefusal(verdict)) return response.end(statusOf(verdict));
  response.write(method.reply(verdict));
  response.end();
}

/** Whoever reads or answers the stream sees that it has closed. */
function ignore(): void {}
