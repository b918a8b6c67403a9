// A gRPC call on Node's HTTP/2 alone. The client of grpc-js copies each message and takes it through its resolver,
// balancer and filters, which made the main thread's work on a request about a fifth more.
import {
  type ClientHttp2Session,
  type ClientHttp2Stream,
  connect,
  constants,
  type IncomingHttpHeaders,
} from "node:http2";
import { unescape } from "node:querystring";
import net from "node:net";
import tls from "node:tls";
import type { status } from "@grpc/grpc-js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { formatAddress, parseAddress } from "../net/address.js";
import { clientTls } from "../net/security.js";
import type { NextHopOptions } from "../transport.js";
import { prefixOf, unframe } from "./message.js";

/** Node resets new streams beyond this many megabytes of unsent data, but `in_flight_bytes` is the limit that counts. */
const SESSION_MEGABYTES = 1 << 20;
/** `grpc-timeout` has eight digits at most. */
const LONGEST_TIMEOUT = 99_999_999;

/** What the server said. */
export type Outcome = { readonly reply: Buffer } | { readonly code: status; readonly details: string };

export function dial({ address, tls: security }: NextHopOptions): ClientHttp2Session {
  const where = parseAddress(address);
  const authority = security?.serverName ?? ("path" in where ? "localhost" : formatAddress(where));
  const createConnection = () =>
    security ? tls.connect({ ...where, ...clientTls(security, where), ALPNProtocols: ["h2"] }) : net.connect(where);
  const options = { createConnection, maxSessionMemory: SESSION_MEGABYTES, settings: { enablePush: false } };
  // Each call under way hears of an error from its own stream.
  return connect(`${security ? "https" : "http"}://${authority}`, options).on("error", () => undefined);
}

/** `body` is compressed as the options say. Rejects where no status comes, so that a broken link never passes for one. */
export async function call(
  session: ClientHttp2Session,
  path: string,
  body: Buffer,
  { token, compression, timeoutMilliseconds }: NextHopOptions,
): Promise<Outcome> {
  const stream = session.request({
    ":method": "POST",
    ":path": path,
    "content-type": "application/grpc",
    te: "trailers",
    "grpc-timeout": `${Math.min(Math.ceil(timeoutMilliseconds), LONGEST_TIMEOUT)}m`,
    "grpc-accept-encoding": "identity,gzip",
    ...(compression === "gzip" && { "grpc-encoding": "gzip" }),
    ...(token !== undefined && { authorization: `Bearer ${token}` }),
  });
  const deadline = setTimeout(
    () => stream.destroy(new Error(`nothing within ${timeoutMilliseconds} ms`)),
    timeoutMilliseconds,
  );
  const headers: IncomingHttpHeaders = {};
  let fault: Error | undefined;
  const note = (more: IncomingHttpHeaders) => void Object.assign(headers, more);
  stream.on("response", note).on("trailers", note);
  stream.on("error", (error: Error) => (fault = error));

  stream.cork();
  stream.write(prefixOf(body, compression === "gzip"));
  stream.end(body);
  const reply = unframe(await readToEnd(stream), "gzip");
  clearTimeout(deadline);
  // A server that refuses need not have read all of the request.
  if (!stream.writableFinished) stream.close(constants.NGHTTP2_CANCEL);

  const code = headers["grpc-status"];
  if (typeof code !== "string" || !/^\d+$/.test(code)) throw fault ?? noStatus(headers[":status"]);
  if (code !== "0") return { code: Number(code), details: unescape(String(headers["grpc-message"] ?? "")) };
  if (!reply) throw new Error("its reply is not one whole message");
  return { reply: reply.inflate ? await reply.inflate() : reply.bytes };
}

/** Not `readBody`, which gives up after a pause: a next hop may be silent for as long as its time-out allows. */
function readToEnd(stream: ClientHttp2Stream): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  stream.on("data", (piece: Buffer) => {
    if ((size += piece.length) <= currentLimits().request_bytes) pieces.push(piece);
    else stream.destroy(limitError("request_bytes", "its reply"));
  });
  return new Promise((resolve) => {
    const finish = () => resolve(Buffer.concat(pieces.splice(0)));
    stream.on("end", finish).on("close", finish);
  });
}

function noStatus(httpStatus: unknown): Error {
  const isProxy = typeof httpStatus === "number" && httpStatus !== 200;
  return new Error(isProxy ? `HTTP ${httpStatus} came in place of a status` : "the call was cut off");
}
