import http, { type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import { inflate } from "../../transport/compression.js";
import { Lane } from "../../transport/delivery/lane.js";
import { type Body, type Hold, relay } from "../../transport/delivery/relay.js";
import { never } from "../../transport/delivery/verdicts.js";
import { checkRequestSize, readBody } from "../../transport/net/body.js";
import { Port } from "../../transport/net/port.js";
import { hasToken, serverTls } from "../../transport/net/security.js";
import type { Endpoint, Listener, NextHopOptions, Stage, Verdict } from "../../transport/transport.js";
import { FORMATS, OtlpHttpNextHop } from "./http-client.js";
import { SIGNALS } from "./signals.js";

/** Longer than the shippers keep an idle connection, so that it is they who close it. */
const IDLE_MILLISECONDS = 120_000;

export function connect(options: NextHopOptions): OtlpHttpNextHop {
  return new OtlpHttpNextHop(options);
}

export async function listen(
  { address, tls, token }: Endpoint,
  stage: Stage,
  nextHop: OtlpHttpNextHop,
  maxBytes: number,
): Promise<Listener> {
  const lanes = new WeakMap<object, Lane>();
  let isDraining = false;

  const refuse = (response: ServerResponse, status: number, reason: string) => {
    stage.report(never("malformed", reason), 0);
    response.writeHead(status, { "content-type": "text/plain" }).end(`${reason}\n`);
  };

  const handle = async (request: IncomingMessage, response: ServerResponse) => {
    const signal = Object.values(SIGNALS).find(({ httpPath }) => httpPath === request.url?.split("?")[0]);
    const mediaType = request.headers["content-type"]?.split(";")[0]!.trim().toLowerCase();
    const format = Object.values(FORMATS).find(({ contentType }) => contentType === mediaType);
    if (!signal) return refuse(response, 404, "the paths are /v1/logs, /v1/metrics and /v1/traces");
    if (request.method !== "POST") return refuse(response.setHeader("allow", "POST"), 405, "the method must be POST");
    if (!format) return refuse(response, 415, "the content type must be application/x-protobuf or application/json");

    if (!lanes.has(request.socket)) lanes.set(request.socket, new Lane());
    const verdict = await relay(stage, lanes.get(request.socket)!, {
      codec: signal === SIGNALS.logs ? format.codec : undefined,
      isAuthorized: hasToken(request.headers.authorization, token),
      maxBytes,
      read: (hold) => read(request, hold),
      isAbandoned: () => request.socket.destroyed,
      deliver: (message) => nextHop.send(message, signal, format),
    });
    if (isDraining) response.setHeader("connection", "close");
    response
      .writeHead(statusOf(verdict), { "content-type": format.contentType })
      .end(format.replies.write(verdict, signal));
    // What a refused request has yet to send is discarded, so that the shipper gets to read its answer.
    request.resume();
  };

  const server = tls ? https.createServer(serverTls(tls)) : http.createServer();
  server.keepAliveTimeout = IDLE_MILLISECONDS;
  server.on("request", (request: IncomingMessage, response: ServerResponse) => port.track(handle(request, response)));
  const port = await Port.bind(server, address, stage);
  const drain = () => {
    isDraining = true;
    return port.close();
  };
  return { address: port.address, setServing: () => undefined, drain };
}

async function read(request: IncomingMessage, hold: Hold): Promise<Body> {
  checkRequestSize(Number(request.headers["content-length"]));
  const bytes = await readBody(request, (size) => {
    checkRequestSize(size);
    hold(size);
  });
  const encoding = request.headers["content-encoding"]?.toLowerCase() || "identity";
  return encoding === "identity" ? { bytes } : { bytes, inflate: () => inflate(encoding, bytes) };
}

/** Shippers retry 503, and drop on 500. */
function statusOf(verdict: Verdict): number {
  if (verdict.kind === "never") return verdict.cause === "too_large" ? 413 : 400;
  return verdict.kind === "later" ? 503 : 200;
}
