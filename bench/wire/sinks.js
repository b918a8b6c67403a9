// The far ends of the wire benchmark. They acknowledge whatever comes, and decode none of its records.
import { EventEmitter, once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import net from "node:net";
import { encodeMsgpack } from "#dist/formats/msgpack/writer.js";
import { readOptions } from "#dist/shippers/forward/options.js";
import { ForwardRequest } from "#dist/shippers/forward/request.js";
import { Splitter } from "#dist/formats/msgpack/splitter.js";

const GRPC_PREFIX_BYTES = 5;
const EMPTY_GRPC_MESSAGE = Buffer.alloc(GRPC_PREFIX_BYTES);
/** Wide enough never to hold a sender up. */
const WINDOW_BYTES = 16 * 1024 * 1024;
const PATIENCE_MILLISECONDS = 60_000;

class Sink {
  /** Set it to a list to have the requests put there. */
  kept = undefined;

  async listen(scope, server) {
    await once(server.listen(0, "127.0.0.1"), "listening");
    scope.teardown(() => server.close());
    this.address = `127.0.0.1:${server.address().port}`;
    return this;
  }

  /** Resolves when `count` more records have come. Only over Forward can they trail the sender's acknowledgement. */
  async receive() {}

  read(stream, prefixBytes, answer) {
    const pieces = [];
    stream.on("error", () => undefined).on("data", (piece) => this.kept && pieces.push(piece));
    stream.on("end", () => {
      this.kept?.push(Buffer.concat(pieces).subarray(prefixBytes));
      answer();
    });
  }
}

function grpcServer(onStream) {
  return http2
    .createServer({ maxSessionMemory: 1024, settings: { initialWindowSize: WINDOW_BYTES } })
    .on("session", (session) => session.setLocalWindowSize(WINDOW_BYTES))
    .on("stream", (stream) => {
      stream.on("wantTrailers", () => stream.sendTrailers({ "grpc-status": 0 }));
      stream.respond({ "content-type": "application/grpc" }, { waitForTrailers: true });
      onStream(stream);
    });
}

export function startGrpcSink(scope) {
  const sink = new Sink();
  const acknowledge = (stream) => sink.read(stream, GRPC_PREFIX_BYTES, () => stream.end(EMPTY_GRPC_MESSAGE));
  return sink.listen(scope, grpcServer(acknowledge));
}

/** Stands behind the relay for `processor`, whose records return in the reply. */
export function startGrpcEcho(scope) {
  const echo = (stream) => stream.on("error", () => undefined).pipe(stream);
  return new Sink().listen(scope, grpcServer(echo));
}

export function startHttpSink(scope) {
  const sink = new Sink();
  const server = http.createServer({ keepAliveTimeout: 0 }, (request, response) => {
    sink.read(request, 0, () => response.setHeader("content-type", "application/x-protobuf").end());
  });
  return sink.listen(scope, server);
}

class ForwardSink extends Sink {
  #unclaimed = 0;
  #events = new EventEmitter();

  async receive(count) {
    const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
    while (this.#unclaimed < count) await once(this.#events, "records", { signal });
    this.#unclaimed -= count;
  }

  serve(socket) {
    const splitter = new Splitter();
    socket.on("error", () => undefined);
    socket.on("data", (piece) => {
      for (const request of splitter.push(piece)) {
        const { chunk } = readOptions(request);
        if (chunk === undefined) throw new Error("a sender asked for no acknowledgement");
        socket.write(encodeMsgpack(new Map([["ack", chunk]])));
        this.kept?.push(request);
        this.#unclaimed += new ForwardRequest(request).count;
        this.#events.emit("records");
      }
    });
  }
}

export function startForwardSink(scope) {
  const sink = new ForwardSink();
  const server = net.createServer({ noDelay: true }, (socket) => sink.serve(socket));
  return sink.listen(scope, server);
}
