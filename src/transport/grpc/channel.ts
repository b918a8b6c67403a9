// gRPC calls on Node's HTTP/2 alone. The client of grpc-js copies each message and takes it through its resolver,
// balancer and filters, which made the main process's work on a request about a fifth more.
import { type ClientHttp2Session, type ClientHttp2Stream, connect, type IncomingHttpHeaders } from "node:http2";
import type { Socket } from "node:net";
import { unescape } from "node:querystring";
import { DEFAULT_LIMITS } from "../../runtime/limits.js";
import { inflate } from "../compression.js";
import { outgoingHeaders } from "../headers.js";
import { formatAddress, parseAddress } from "../net/address.js";
import { readReply } from "../net/body.js";
import { dial } from "../net/dial.js";
import { joined, PieceQueue, type Pieces, sizeOf } from "../pieces.js";
import type { NextHopOptions, SendOptions } from "../transport.js";
import { prefixOf, takeMessage } from "./message.js";
import { readStatus } from "./status-details.js";
import type { CallStatus } from "./status.js";

/** Node resets new streams beyond this many megabytes of unsent data, but `in_flight_bytes` is the limit that counts. */
const SESSION_MEGABYTES = 1 << 20;
/** `grpc-timeout` has eight digits at most. */
const LONGEST_TIMEOUT = 99_999_999;
/** HTTP/2 interleaves the frames of its streams, but a message that fits one frame cannot be overtaken. */
const ONE_FRAME_BYTES = 16_000;

/** What the server said. `hasDetails` tells of a `google.rpc.Status` beside the code, which is where RetryInfo goes. */
export type CallResult = { readonly reply: Buffer } | (CallStatus & { readonly hasDetails: boolean });

export type CallOptions = Pick<SendOptions, "headers" | "onWritten">;

/** One connection to a gRPC server. */
export class Channel {
  private readonly socket: Socket;
  private readonly session: ClientHttp2Session;
  private calls = 0;
  private hasFailed = false;

  constructor(private readonly options: NextHopOptions) {
    const where = parseAddress(options.address);
    const authority = options.tls?.serverName ?? ("path" in where ? "localhost" : formatAddress(where));
    this.socket = dial(options, ["h2"]);
    this.session = connect(`${options.tls ? "https" : "http"}://${authority}`, {
      createConnection: () => this.socket,
      maxSessionMemory: SESSION_MEGABYTES,
      settings: { enablePush: false },
    });
    // Each call under way hears of an error from its own stream.
    this.session.on("error", () => undefined);
  }

  /** A peer that vanished leaves a connection that looks alive for a quarter of an hour, so one failed call ends its use. */
  get isUsable(): boolean {
    return !this.hasFailed && !this.session.closed && !this.session.destroyed;
  }

  get isIdle(): boolean {
    return this.calls === 0;
  }

  /** `body` is compressed as the options say. Rejects where no status comes, so that a broken link never passes for one. */
  async call(path: string, body: Pieces, options: CallOptions): Promise<CallResult> {
    this.calls++;
    try {
      return await this.resultOf(this.start(path, body, options));
    } catch (error) {
      this.hasFailed = true;
      throw error;
    } finally {
      if (--this.calls === 0 && !this.isUsable) this.destroy();
    }
  }

  /** The session alone would wait for its unsent bytes to be read, which a stalled peer never does. */
  destroy(): void {
    this.session.destroy();
    this.socket.destroy();
  }

  private start(path: string, body: Pieces, { headers, onWritten }: CallOptions): ClientHttp2Stream {
    const { compression, timeoutMilliseconds } = this.options;
    const stream = this.session.request({
      ":method": "POST",
      ":path": path,
      "content-type": "application/grpc",
      te: "trailers",
      "grpc-timeout": `${Math.min(Math.ceil(timeoutMilliseconds), LONGEST_TIMEOUT)}m`,
      "grpc-accept-encoding": "identity,gzip",
      ...(compression === "gzip" && { "grpc-encoding": "gzip" }),
      ...outgoingHeaders(this.options, headers),
    });
    const size = sizeOf(body);
    stream.cork();
    stream.write(prefixOf(size, compression === "gzip"));
    for (const piece of body) stream.write(piece);
    stream.end();
    if (size <= ONE_FRAME_BYTES) onWritten?.();
    else if (onWritten) stream.once("finish", () => stream.destroyed || stream.closed || onWritten());
    return stream;
  }

  private async resultOf(stream: ClientHttp2Stream): Promise<CallResult> {
    const { timeoutMilliseconds } = this.options;
    const headers: IncomingHttpHeaders = {};
    let fault: Error | undefined;
    let deadline: NodeJS.Timeout | undefined;
    const note = (more: IncomingHttpHeaders) => void Object.assign(headers, more);
    stream.on("response", note).on("trailers", note);
    stream.on("error", (error: Error) => (fault = error));
    const bytes = await new Promise<Buffer>((resolve, reject) => {
      deadline = setTimeout(() => reject(new Error(`nothing within ${timeoutMilliseconds} ms`)), timeoutMilliseconds);
      void readReply(stream).then(resolve);
    }).finally(() => {
      clearTimeout(deadline);
      // A server that refuses need not have read all of the request.
      if (!stream.writableFinished || !stream.readableEnded) stream.destroy(new Error("the call was given up"));
    });

    const code = headers["grpc-status"];
    if (typeof code !== "string" || !/^\d+$/.test(code)) throw fault ?? noStatus(headers[":status"]);
    if (code === "0") return { reply: await replyIn(bytes) };
    const details = unescape(String(headers["grpc-message"] ?? ""));
    const status = headers["grpc-status-details-bin"];
    const { retryAfterMilliseconds } = (status && readStatus(Buffer.from(String(status), "base64"))) || {};
    return { code: Number(code), details, hasDetails: status !== undefined, retryAfterMilliseconds };
  }
}

async function replyIn(bytes: Buffer): Promise<Buffer> {
  const framed = new PieceQueue();
  framed.push(bytes);
  const reply = takeMessage(framed, "gzip");
  if (!reply || framed.size > 0) throw new Error("its reply is not one whole message");
  return joined(reply.encoding ? await inflate(reply.encoding, reply.bytes, DEFAULT_LIMITS) : reply.bytes);
}

function noStatus(httpStatus: unknown): Error {
  const isProxy = typeof httpStatus === "number" && httpStatus !== 200;
  return new Error(isProxy ? `HTTP ${httpStatus} came in place of a status` : "the call was cut off");
}
