import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { type ErrorCode, LoglatheError, messageOf } from "../../runtime/errors.js";
import { Runner } from "../editing/runner.js";
import { parseDraft } from "./draft.js";
import { PLAYGROUND_LIMITS } from "./limits.js";
import type { Answer, Draft } from "./protocol.js";
import { type Content, json, loadSite } from "./site.js";

/** Any other name was pointed at this machine by somebody's DNS. The port is free, for the sake of `ssh -L`. */
const LOCAL_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/;

const HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    ...["script", "style", "img", "connect"].map((kind) => `${kind}-src 'self'`),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    // The browser itself then refuses to read any string as HTML.
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join("; "),
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

export interface Playground {
  readonly url: string;
  close(): Promise<void>;
}

const STATUSES: Partial<Record<ErrorCode, number>> = { malformed: 400, forbidden: 403, limit: 413 };

type Reply = readonly [status: number, content: Content];

export async function startPlayground(port: number, limits = PLAYGROUND_LIMITS): Promise<Playground> {
  const site = loadSite();
  const runner = new Runner<Draft, Answer>(new URL("worker.js", import.meta.url), limits);

  const route = async (request: IncomingMessage, response: ServerResponse): Promise<Reply> => {
    checkSender(request);
    const path = request.url!.split("?")[0]!;
    const content = site.get(path);
    if (!content && path !== "/run") return [404, plain("there is no such page")];
    const methods = content ? ["GET", "HEAD"] : ["POST"];
    if (!methods.includes(request.method!)) {
      response.setHeader("allow", methods.join(", "));
      return [405, plain(`this path takes ${methods.join(" and ")}`)];
    }
    if (content) return [200, content];
    if (request.headers["content-type"] !== "application/json") return [415, plain("a draft is application/json")];

    const abandoned = new AbortController();
    response.on("close", () => abandoned.abort());
    const draft = parseDraft(await readBody(request, limits.requestBytes));
    if (!draft) throw new LoglatheError("malformed", "the request is not a draft");
    return [200, json(await runner.run(draft, abandoned.signal))];
  };

  const server = createServer((request, response) => {
    void route(request, response)
      .catch(failureReply)
      .then(([status, { type, body }]) => response.writeHead(status, { ...HEADERS, "content-type": type }).end(body));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close().closeAllConnections();
      await runner.close();
    },
  };
}

function failureReply(error: unknown): Reply {
  const status = error instanceof LoglatheError ? STATUSES[error.code] : undefined;
  return [status ?? 500, plain(messageOf(error))];
}

function plain(body: string): Content {
  return { type: "text/plain", body };
}

/** Other sites that are open in the same browser can send requests to loopback too. */
function checkSender({ method, headers: { host = "", origin } }: IncomingMessage): void {
  if (!LOCAL_HOST.test(host)) throw new LoglatheError("forbidden", "open the playground as 127.0.0.1 or localhost");
  if (origin === undefined ? method === "POST" : origin !== `http://${host}`)
    throw new LoglatheError("forbidden", "only the playground's own page may ask");
}

async function readBody(request: IncomingMessage, maxBytes: number): Promise<string> {
  const pieces: Buffer[] = [];
  let size = 0;
  // The excess is read and thrown away: a browser that is cut off while it sends never shows the reason.
  for await (const piece of request as AsyncIterable<Buffer>) {
    if ((size += piece.length) <= maxBytes) pieces.push(piece);
  }
  if (size > maxBytes)
    throw new LoglatheError("limit", `the rules and the input are over ${maxBytes} bytes; use loglathe run`);
  return Buffer.concat(pieces).toString();
}
