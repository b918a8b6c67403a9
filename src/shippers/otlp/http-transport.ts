import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { Limits } from "../../runtime/limits.js";
import type { InFlightShare } from "../../transport/delivery/in-flight.js";
import { type Body, relay } from "../../transport/delivery/relay.js";
import { SendQueue } from "../../transport/delivery/send-queue.js";
import { never } from "../../transport/delivery/verdicts.js";
import { checkRequestSize, readBody } from "../../transport/net/body.js";
import { lifetimeOf } from "../../transport/net/lifetime.js";
import { Port } from "../../transport/net/port.js";
import type { Stage } from "../../transport/stage.js";
import type { Client, Listener, NextHopOptions, Verdict } from "../../transport/transport.js";
import { FORMATS, OtlpHttpClient } from "./http-client.js";
import { SIGNALS } from "./signals.js";

/** Longer than the shippers keep an idle connection, so that it is they who close it. */
const IDLE_MILLISECONDS = 120_000;

export function connect(options: NextHopOptions): Client {
  return new OtlpHttpClient(options);
}

export async function listen(stage: Stage): Promise<Listener> {
  /** The first answer from `endsAt` on is a connection's last. To close an idle one could cut off a request on its way. */
  const connections = new Map<Socket, { readonly queue: SendQueue; endsAt: number }>();
  let isDraining = false;

  const refuse = (response: ServerResponse, status: number, reason: string) => {
    stage.report(never("malformed", reason), 0);
    response.writeHead(status, { "content-type": "text/plain" }).end(`${reason}\n`);
  };

  const handle = async (request: IncomingMessage, response: ServerResponse) => {
    const signal = Object.values(SIGNALS).find(({ httpPath }) => httpPath === request.url?.split("?")[0]);
    const mediaType = request.headers["content-type"]?.split(";")[0]!.trim().toLowerCase();
    const format = FORMATS.find(({ contentType }) => contentType === mediaType);
    if (!signal) return refuse(response, 404, "the paths are /v1/logs, /v1/metrics and /v1/traces");
    if (request.method !== "POST") return refuse(response.setHeader("allow", "POST"), 405, "the method must be POST");
    if (!format) return refuse(response, 415, "the content type must be application/x-protobuf or application/json");

    const { socket } = request;
    const connection = connections.get(socket);
    if (!connection) return;
    const verdict = await relay(stage, connection.queue, {
      codec: format.codec,
      signal: signal.name,
      headers: request.headers,
      read: (limits, share) => read(request, limits, share),
      isAbandoned: () => socket.destroyed,
    });
    if (isDraining || performance.now() >= connection.endsAt) response.setHeader("connection", "close");
    if (verdict.kind === "later" && verdict.retryAfterMilliseconds !== undefined)
      response.setHeader("retry-after", Math.ceil(verdict.retryAfterMilliseconds / 1000));
    response
      .writeHead(statusOf(verdict), { "content-type": format.contentType })
      .end(format.replies.write(verdict, signal));
    // What a refused request has yet to send is discarded, so that the shipper gets to read its answer.
    request.resume();
  };

  const server = createServer((request, response) => port.track(handle(request, response)));
  server.keepAliveTimeout = IDLE_MILLISECONDS;
  const onConnection = (socket: Socket) => {
    const endsAt = performance.now() + (lifetimeOf(stage.pipeline.endpoint) ?? Infinity);
    connections.set(socket, { queue: new SendQueue(), endsAt });
    socket.on("close", () => connections.delete(socket));
    server.emit("connection", socket);
  };
  const port = new Port(stage, { onConnection, allowHalfOpen: true });
  await port.open();
  // On this event Node begins to tell idle connections from busy ones, and to time slow headers.
  server.emit("listening");

  const endConnections = () => {
    for (const connection of connections.values()) connection.endsAt = 0;
    server.closeIdleConnections();
  };
  const drain = () => {
    isDraining = true;
    endConnections();
    return port.close();
  };
  return { address: port.address, setServing: () => undefined, endConnections, drain };
}

async function read(request: IncomingMessage, limits: Limits, share: InFlightShare): Promise<Body> {
  checkRequestSize(Number(request.headers["content-length"]), limits);
  const body = await readBody(request, limits, share, ({ size }) => checkRequestSize(size, limits));
  const encoding = request.headers["content-encoding"]?.toLowerCase() || "identity";
  return { bytes: body.take(), encoding: encoding === "identity" ? undefined : encoding };
}

/** Shippers retry 503, and drop on 500. */
function statusOf(verdict: Verdict): number {
  if (verdict.kind === "never") return verdict.cause === "too_large" ? 413 : 400;
  return verdict.kind === "later" ? 503 : 200;
}
