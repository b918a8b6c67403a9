import http from "node:http";
import https from "node:https";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { messageOf } from "../../runtime/errors.js";
import { later, never } from "../../transport/delivery/verdicts.js";
import { parseAddress } from "../../transport/net/address.js";
import { readBody } from "../../transport/net/body.js";
import { clientTls } from "../../transport/net/security.js";
import type { NextHop, NextHopOptions, Verdict } from "../../transport/transport.js";
import { jsonReplies, protobufReplies } from "./replies.js";
import { type Signal, SIGNALS } from "./signals.js";

export const FORMATS = {
  protobuf: { contentType: "application/x-protobuf", codec: "otlp", replies: protobufReplies },
  json: { contentType: "application/json", codec: "otlp-json", replies: jsonReplies },
} as const;

export type Format = (typeof FORMATS)[keyof typeof FORMATS];

/** What OTLP says to retry, and besides a failed authentication and a time-out. */
const PASSING_STATUSES = new Set([401, 403, 407, 408, 429, 502, 503, 504]);

/** The next hop over OTLP/HTTP. */
export class OtlpHttpNextHop implements NextHop {
  private readonly agent: http.Agent;

  constructor(private readonly options: NextHopOptions) {
    const { address, tls } = options;
    this.agent = tls
      ? new https.Agent({ keepAlive: true, ...clientTls(tls, parseAddress(address)) })
      : new http.Agent({ keepAlive: true });
  }

  async send(message: Buffer, signal: Signal = SIGNALS.logs, format: Format = FORMATS.protobuf): Promise<Verdict> {
    try {
      const body = this.options.compression === "gzip" ? await promisify(gzip)(message) : message;
      const response = await this.post(signal.httpPath, format.contentType, body);
      const reply = await readBody(response).catch((error: unknown) => {
        response.destroy();
        throw error;
      });
      const status = response.statusCode!;
      if (status < 300) return format.replies.read(reply, signal);
      const reason = `the next hop answered HTTP ${status}`;
      return status < 400 || PASSING_STATUSES.has(status) ? later("next_hop", reason) : never("next_hop", reason);
    } catch (error) {
      return later("next_hop", `the next hop did not answer: ${messageOf(error)}`);
    }
  }

  close(): void {
    this.agent.destroy();
  }

  private post(path: string, contentType: string, body: Buffer): Promise<http.IncomingMessage> {
    const { address, tls, token, compression, timeoutMilliseconds } = this.options;
    const where = parseAddress(address);
    const headers = {
      "content-type": contentType,
      ...(compression === "gzip" && { "content-encoding": "gzip" }),
      ...(token !== undefined && { authorization: `Bearer ${token}` }),
    };
    const target = "path" in where ? { socketPath: where.path } : where;
    return new Promise((resolve, reject) => {
      const request = (tls ? https : http).request(
        { ...target, path, method: "POST", headers, agent: this.agent },
        resolve,
      );
      const deadline = setTimeout(
        () => request.destroy(new Error(`nothing within ${timeoutMilliseconds} ms`)),
        timeoutMilliseconds,
      );
      request
        .on("error", reject)
        .on("close", () => clearTimeout(deadline))
        .end(body);
    });
  }
}
