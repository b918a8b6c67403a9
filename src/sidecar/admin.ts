import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Registry } from "prom-client";
import { bind } from "../transport/net/bind.js";

const MOST_CONNECTIONS = 1024;
const LISTENER_PATH = "/readyz/";

export type State = "starting" | "ready" | "unable" | "draining";

export interface Readiness {
  readonly state: State;
  /** Undefined where no listener has the name. */
  stateOf(listener: string): State | undefined;
}

/** Serves /healthz, /readyz and /metrics for as long as the process lives. Gives the address that was bound. */
export async function serveAdmin(address: string, registry: Registry, readiness: Readiness): Promise<string> {
  const handle = async ({ method, url }: IncomingMessage, response: ServerResponse) => {
    const answer = (status: number, body: string, type = "text/plain") =>
      response.writeHead(status, { "content-type": type, allow: "GET, HEAD" }).end(body);
    if (method !== "GET" && method !== "HEAD") return answer(405, "the method must be GET\n");
    const answerState = (state: State | undefined) =>
      state ? answer(state === "ready" ? 200 : 503, `${state}\n`) : answer(404, "no listener has that name\n");
    const [path = ""] = url?.split("?") ?? [];
    if (path.startsWith(LISTENER_PATH)) return answerState(readiness.stateOf(path.slice(LISTENER_PATH.length)));
    switch (path) {
      case "/healthz":
        return answer(200, "ok\n");
      case "/readyz":
        return answerState(readiness.state);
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
