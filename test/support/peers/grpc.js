import http2 from "node:http2";
import { gunzipSync } from "node:zlib";
import { NextHop } from "./next-hop.js";
import { bearer, collect, dial, serverOptions, writeRequest } from "./sockets.js";

const OUTCOMES = { 0: "taken", 3: "drop", 14: "retry" };
const CONTENT_TYPE = { "content-type": "application/grpc" };
const MAX_SESSION_MEGABYTES = 1024;

function prefixOf(message, isCompressed) {
  const prefix = Buffer.of(Number(isCompressed), 0, 0, 0, 0);
  prefix.writeUInt32BE(message.length, 1);
  return prefix;
}

/** `paths` has the method of each signal. */
export function connect(paths, address, { tls, token } = {}) {
  let session;
  const open = () =>
    http2
      .connect("http://localhost", {
        createConnection: () => dial(address, tls && { ...tls, ALPNProtocols: ["h2"] }),
        maxSessionMemory: MAX_SESSION_MEGABYTES,
      })
      .on("error", () => undefined);

  const send = async (payload, { encoding, signal = "logs", truncate, headers: own } = {}) => {
    if (!session || session.closed || session.destroyed) session = open();
    const stream = session.request({
      ":method": "POST",
      ":path": paths[signal],
      te: "trailers",
      ...CONTENT_TYPE,
      ...bearer(token),
      ...own,
      ...(encoding && { "grpc-encoding": encoding }),
    });
    const headers = {};
    let localPort;
    stream.on("response", () => (localPort = stream.session?.socket?.localPort));
    for (const event of ["response", "trailers"]) stream.on(event, (more) => Object.assign(headers, more));
    if (writeRequest(stream, [prefixOf(payload, encoding !== undefined), payload], truncate)) stream.end();
    const framed = await collect(stream);
    // As gRPC clients do, it stops sending once it has the answer. A server hangs up on one that resets every stream.
    if (!stream.writableFinished) stream.destroy();
    const status = headers["grpc-status"];
    if (status === undefined) return { outcome: "retry", detail: "no answer" };
    const detail = decodeURIComponent(headers["grpc-message"] ?? "");
    return { outcome: OUTCOMES[status] ?? "unclear", detail, reply: framed?.subarray(5), localPort, headers };
  };
  return { send, close: () => session?.destroy() };
}

/** `statuses` says how this kind of receiver is `busy`, and how it would `refuse`. */
export function startNextHop({ paths, statuses, replyOf }, { address, tls, token } = {}) {
  const options = { maxSessionMemory: MAX_SESSION_MEGABYTES, settings: { initialWindowSize: 1024 * 1024 } };
  const server = tls ? http2.createSecureServer({ ...options, ...serverOptions(tls) }) : http2.createServer(options);
  const hop = new NextHop(server, address);
  server.on("stream", async (stream, headers) => {
    const framed = await collect(stream);
    if (!framed || framed.length < 5 || framed.length !== 5 + framed.readUInt32BE(1)) return;
    const encoding = framed[0] === 1 ? headers["grpc-encoding"] : undefined;
    const payload = encoding ? gunzipSync(framed.subarray(5)) : framed.subarray(5);
    const signal = Object.keys(paths).find((name) => paths[name] === headers[":path"]);
    const isAuthorized = headers.authorization === bearer(token).authorization;
    const decision = isAuthorized ? await hop.decide({ payload, signal, encoding, headers }) : "unauthenticated";
    if (stream.destroyed || stream.closed) return;

    const status = decision.status ?? { ...statuses, "too large": 8, unauthenticated: 16 }[decision];
    if (status)
      return stream.respond({ ...CONTENT_TYPE, "grpc-status": status, ...decision.headers }, { endStream: true });
    const reply = replyOf(decision === "partial");
    stream.respond(CONTENT_TYPE, { waitForTrailers: true });
    stream.on("wantTrailers", () => stream.sendTrailers({ "grpc-status": 0 }));
    stream.end(Buffer.concat([prefixOf(reply, false), reply]));
  });
  return hop.start();
}
