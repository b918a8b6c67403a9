import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf } from "../../runtime/errors.js";
import { parseDraft } from "./draft.js";
import { PLAYGROUND_LIMITS } from "./limits.js";
import { Runner } from "./runner.js";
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

class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export async function startPlayground(port: number, limits = PLAYGROUND_LIMITS): Promise<Playground> {
  const site = loadSite();
  const runner = new Runner(limits);

  const route = async (request: IncomingMessage, response: ServerResponse): Promise<Content> => {
    checkSender(request);
    const path = request.url!.split("?")[0]!;
    const content = site.get(path);
    if (!content && path !== "/run") throw new Refused(404, "there is no such page");
    const methods = content ? ["GET", "HEAD"] : ["POST"];
    if (!methods.includes(request.method!)) {
      response.setHeader("allow", methods.join(", "));
      throw new Refused(405, `this path takes ${methods.join(" and ")}`);
    }
    if (content) return content;

    const abandoned = new AbortController();
    response.on("close", () => abandoned.abort());
    const draft = parseDraft(await readBody(request, limits.requestBytes));
    if (!draft) throw new Refused(400, "the request is not a draft");
    return json(await runner.run(draft, abandoned.signal));
  };

  const server = createServer((request, response) => {
    const send = (status: number, { type, body }: Content) =>
      response.writeHead(status, { ...HEADERS, "content-type": type }).end(body);
    route(request, response).then(
      (content) => send(200, content),
      (error: unknown) =>
        send(error instanceof Refused ? error.status : 500, { type: "text/plain", body: messageOf(error) }),
    );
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

/** Other sites that are open in the same browser can send requests to loopback too. */
function checkSender({ method, headers: { host = "", origin } }: IncomingMessage): void {
  if (!LOCAL_HOST.test(host)) throw new Refused(403, "open the playground as 127.0.0.1 or localhost");
  if (origin === undefined ? method === "POST" : origin !== `http://${host}`)
    throw new Refused(403, "only the playground's own page may ask");
}

async function readBody(request: IncomingMessage, maxBytes: number): Promise<string> {
  if (request.headers["content-type"] !== "application/json") throw new Refused(415, "a draft is application/json");
  const pieces: Buffer[] = [];
  let size = 0;
  // The excess is read and thrown away: a browser that is cut off while it sends never shows the reason.
  for await (const piece of request as AsyncIterable<Buffer>) {
    if ((size += piece.length) <= maxBytes) pieces.push(piece);
  }
  if (size > maxBytes) throw new Refused(413, `the rules and the input are over ${maxBytes} bytes; use loglathe run`);
  return Buffer.concat(pieces).toString();
}
