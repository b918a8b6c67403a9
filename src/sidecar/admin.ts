import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Registry } from "prom-client";
import { bind } from "../transport/net/bind.js";

const MOST_CONNECTIONS = 1024;

export type State = "starting" | "ready" | "unable" | "draining";

/** Serves /healthz, /readyz and /metrics for as long as the process lives. Gives the address that was bound. */
export async function serveAdmin(address: string, registry: Registry, state: () => State): Promise<string> {
  const handle = async ({ method, url }: IncomingMessage, response: ServerResponse) => {
    const answer = (status: number, body: string, type = "text/plain") =>
      response.writeHead(status, { "content-type": type, allow: "GET, HEAD" }).end(body);
    if (method !== "GET" && method !== "HEAD") return answer(405, "the method must be GET\n");
    switch (url?.split("?")[0]) {
      case "/healthz":
        return answer(200, "ok\n");
      case "/readyz":
        return answer(state() === "ready" ? 200 : 503, `${state()}\n`);
      case "/metrics":
        return answer(200, await registry.metrics(), registry.contentType);
      default:
        return answer(404, "the paths are /healthz, /readyz and /metrics\n");
    }
  };
  const server = createServer((request, response) => void handle(request, response));
  server.maxConnections = MOST_CONNECTIONS;
  const bound = await bind(server, address);
  // A connection that cannot be accepted is a failed probe, and no reason to end.
  server.on("error", () => undefined);
  return bound;
}
