import http from "node:http";
import { messageOf } from "../../runtime/errors.js";
import { deflateGzip } from "../../transport/compression.js";
import { later, NEXT_HOP_CLOSED } from "../../transport/delivery/verdicts.js";
import { outgoingHeaders } from "../../transport/headers.js";
import { parseAddress } from "../../transport/net/address.js";
import { readReply } from "../../transport/net/body.js";
import { dial } from "../../transport/net/dial.js";
import { type Pieces, sizeOf } from "../../transport/pieces.js";
import type { Client, NextHopOptions, SendOptions, Verdict } from "../../transport/transport.js";
import { refusalOf } from "./http-refusal.js";
import { jsonReplies, protobufReplies } from "./replies.js";
import { SIGNALS } from "./signals.js";

export const FORMATS = [
  { contentType: "application/x-protobuf", codec: "otlp", replies: protobufReplies },
  { contentType: "application/json", codec: "otlp-json", replies: jsonReplies },
] as const;

/** A client of OTLP/HTTP, with a connection for each request that awaits its answer. */
export class OtlpHttpClient implements Client {
  private readonly agent = new http.Agent({ keepAlive: true });
  private isClosed = false;

  constructor(private readonly options: NextHopOptions) {
    this.agent.createConnection = () => dial(options);
  }

  async send(message: Pieces, { codec, signal: name = "logs", ...sending }: SendOptions): Promise<Verdict> {
    const signal = SIGNALS[name];
    const { contentType, replies } = FORMATS.find((format) => format.codec === codec)!;
    try {
      const body = this.options.compression === "gzip" ? [await deflateGzip(message)] : message;
      if (this.isClosed) return NEXT_HOP_CLOSED;
      const { response, reply } = await this.post(signal.httpPath, contentType, body, sending);
      const status = response.statusCode!;
      return status < 300 ? replies.read(reply, signal) : refusalOf(status, response.headers, reply);
    } catch (error) {
      return this.isClosed ? NEXT_HOP_CLOSED : later("next_hop", `the next hop did not answer: ${messageOf(error)}`);
    }
  }

  close(): void {
    this.isClosed = true;
    this.agent.destroy();
  }

  private async post(path: string, contentType: string, body: Pieces, sending: Omit<SendOptions, "codec">) {
    const { address, basePath = "", query = "", tls, compression, timeoutMilliseconds } = this.options;
    const where = parseAddress(address);
    const headers = {
      "content-type": contentType,
      "content-length": sizeOf(body),
      ...(compression === "gzip" && { "content-encoding": "gzip" }),
      ...outgoingHeaders(this.options, sending.headers),
    };
    // The agent connects, so this only makes the `host` header.
    const host = "path" in where ? {} : { ...where, defaultPort: tls ? 443 : 80 };
    const request = http.request({
      ...host,
      path: basePath + path + query,
      method: "POST",
      headers,
      agent: this.agent,
    });
    const giveUp = () => request.destroy(new Error(`nothing within ${timeoutMilliseconds} ms`));
    const deadline = setTimeout(giveUp, timeoutMilliseconds);
    for (const piece of body) request.write(piece);
    request.end(sending.onWritten);
    try {
      const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        request.on("response", resolve).on("error", reject);
      });
      const reply = await readReply(response.on("error", () => undefined));
      if (!response.complete) throw new Error("its reply was cut off");
      return { response, reply };
    } finally {
      clearTimeout(deadline);
      // A server that refuses need not read the rest of the request, which would then keep its connection for ever.
      if (!request.writableFinished) request.destroy();
    }
  }
}
