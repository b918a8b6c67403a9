import http from "node:http";
import https from "node:https";
import { gunzipSync } from "node:zlib";
import { NextHop } from "./next-hop.js";
import { bearer, collect, dial, serverOptions, writeRequest } from "./sockets.js";

const OUTCOMES = { 200: "taken", 400: "drop", 413: "drop", 503: "retry" };
const STATUSES = { take: 200, partial: 200, busy: 429, refuse: 500, "too large": 413, unauthenticated: 401 };

/** OTLP/HTTP. Requests wait for their turn on the one connection. */
export function connect({ contentType }, address, { tls, token } = {}) {
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  agent.createConnection = () => dial(address, tls);

  const send = (payload, { encoding, signal = "logs", truncate, headers: own } = {}) =>
    new Promise((resolve) => {
      const headers = {
        "content-type": contentType,
        "content-length": payload.length,
        ...bearer(token),
        ...own,
        ...(encoding && { "content-encoding": encoding }),
      };
      const request = http.request({ agent, method: "POST", path: `/v1/${signal}`, headers }, async (response) => {
        const { localPort } = response.socket;
        const reply = await collect(response);
        if (truncate) request.destroy();
        const outcome = OUTCOMES[response.statusCode] ?? "unclear";
        resolve({ outcome, detail: String(reply), reply, localPort, headers: response.headers });
      });
      request.on("error", () => resolve({ outcome: "retry", detail: "no answer" }));
      if (!writeRequest(request, [payload], truncate)) return;
      if (truncate) request.write("", () => request.socket.end());
      else request.end();
    });
  return { send, close: () => agent.destroy() };
}

export function startNextHop(replies, { address, tls, token } = {}) {
  const server = tls ? https.createServer(serverOptions(tls)) : http.createServer();
  server.keepAliveTimeout = 0;
  const hop = new NextHop(server, address);
  server.on("request", async (request, response) => {
    const { url, headers } = request;
    const { authorization, "content-encoding": encoding, "content-type": contentType } = headers;
    const body = await collect(request);
    if (!body) return;
    if (contentType !== replies.contentType) return response.writeHead(415).end();
    const [payload, signal] = [encoding ? gunzipSync(body) : body, /\/v1\/(\w+)/.exec(url)[1]];
    const isAuthorized = authorization === bearer(token).authorization;
    const decision = isAuthorized ? await hop.decide({ payload, signal, encoding, url, headers }) : "unauthenticated";
    if (decision.status) return response.writeHead(decision.status, decision.headers).end(decision.body);
    response.writeHead(STATUSES[decision], { "content-type": contentType });
    response.end(replies.write(decision === "partial", signal));
  });
  return hop.start();
}
