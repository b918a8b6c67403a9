import http from "node:http";
import https from "node:https";
import { messageOf } from "../../runtime/errors.js";
import { deflateGzip } from "../../transport/compression.js";
import { later, never, NEXT_HOP_CLOSED } from "../../transport/delivery/verdicts.js";
import { parseAddress } from "../../transport/net/address.js";
import { readReply } from "../../transport/net/body.js";
import { clientTls } from "../../transport/net/security.js";
import { type Pieces, sizeOf } from "../../transport/pieces.js";
import type { Client, NextHopOptions, SendOptions, Verdict } from "../../transport/transport.js";
import { jsonReplies, protobufReplies } from "./replies.js";
import { SIGNALS } from "./signals.js";

export const FORMATS = [
  { contentType: "application/x-protobuf", codec: "otlp", replies: protobufReplies },
  { contentType: "application/json", codec: "otlp-json", replies: jsonReplies },
] as const;

/** What OTLP says to retry, and besides a failed authentication and a time-out. */
const PASSING_STATUSES = new Set([401, 403, 407, 408, 429, 502, 503, 504]);
const CONTENT_TOO_LARGE = 413;

/** A client of OTLP/HTTP, with a connection for each request that awaits its answer. */
export class OtlpHttpClient implements Client {
  private readonly agent: http.Agent;
  private isClosed = false;

  constructor(private readonly options: NextHopOptions) {
    const { address, tls } = options;
    this.agent = tls
      ? new https.Agent({ keepAlive: true, ...clientTls(tls, parseAddress(address)) })
      : new http.Agent({ keepAlive: true });
  }

  async send(message: Pieces, { codec, signal: name = "logs", onWritten }: SendOptions): Promise<Verdict> {
    const signal = SIGNALS[name];
    const { contentType, replies } = FORMATS.find((format) => format.codec === codec)!;
    try {
      const body = this.options.compression === "gzip" ? [await deflateGzip(message)] : message;
      if (this.isClosed) return NEXT_HOP_CLOSED;
      const { status, reply } = await this.post(signal.httpPath, contentType, body, onWritten);
      if (status < 300) return replies.read(reply, signal);
      const reason = `the next hop answered HTTP ${status}`;
      if (status < 400 || PASSING_STATUSES.has(status)) return later("next_hop", reason);
      return { ...never("next_hop", reason), mayBeTooLarge: status === CONTENT_TOO_LARGE };
    } catch (error) {
      return this.isClosed ? NEXT_HOP_CLOSED : later("next_hop", `the next hop did not answer: ${messageOf(error)}`);
    }
  }

  close(): void {
    this.isClosed = true;
    this.agent.destroy();
  }

  private async post(path: string, contentType: string, body: Pieces, onWritten: (() => void) | undefined) {
    const { address, tls, token, compression, timeoutMilliseconds } = this.options;
    const where = parseAddress(address);
    const headers = {
      "content-type": contentType,
      "content-length": sizeOf(body),
      ...(compression === "gzip" && { "content-encoding": "gzip" }),
      ...(token !== undefined && { authorization: `Bearer ${token}` }),
    };
    const target = "path" in where ? { socketPath: where.path } : where;
    const request = (tls ? https : http).request({ ...target, path, method: "POST", headers, agent: this.agent });
    const giveUp = () => request.destroy(new Error(`nothing within ${timeoutMilliseconds} ms`));
    const deadline = setTimeout(giveUp, timeoutMilliseconds);
    for (const piece of body) request.write(piece);
    request.end(onWritten);
    try {
      const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        request.on("response", resolve).on("error", reject);
      });
      const reply = await readReply(response.on("error", () => undefined));
      if (!response.complete) throw new Error("its reply was cut off");
      return { status: response.statusCode!, reply };
    } finally {
      clearTimeout(deadline);
      // A server that refuses need not read the rest of the request, which would then keep its connection for ever.
      if (!request.writableFinished) request.destroy();
    }
  }
}
