// The far ends of the wire benchmark. They acknowledge whatever comes, and decode none of its records.
import { EventEmitter, once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import net from "node:net";
import { decode, encode } from "@msgpack/msgpack";
import { partsOfMessage, valueSplitter } from "../../test/support/wire/msgpack-stream.js";

const GRPC_PREFIX_BYTES = 5;
const EMPTY_GRPC_MESSAGE = Buffer.alloc(GRPC_PREFIX_BYTES);
/** Wide enough never to hold a sender up. */
const WINDOW_BYTES = 16 * 1024 * 1024;
const PATIENCE_MILLISECONDS = 60_000;

class Sink {
  /** Set it to a list to have the requests put there. */
  kept = undefined;
  /** Decides when a request of so many bytes gets its answer. */
  schedule = (answer) => answer();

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
    let bytes = 0;
    stream
      .on("error", () => undefined)
      .on("data", (piece) => (bytes += piece.length) && this.kept && pieces.push(piece));
    stream.on("end", () => {
      this.kept?.push(Buffer.concat(pieces).subarray(prefixBytes));
      this.schedule(answer, bytes);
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
    const split = valueSplitter();
    socket.on("error", () => undefined);
    socket.on("data", (piece) => {
      for (const request of split(piece)) {
        const { count, entries, options } = partsOfMessage(request);
        const { chunk } = decode(options);
        if (chunk === undefined) throw new Error("a sender asked for no acknowledgement");
        this.schedule(() => socket.write(encode({ ack: chunk })), entries.length);
        this.kept?.push(request);
        this.#unclaimed += count;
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
