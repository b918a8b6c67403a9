import { EventEmitter } from "node:events";
import type { ServerHttp2Stream } from "node:http2";
import { gunzipSync } from "node:zlib";
import type { MethodDefinition, ServiceDefinition, UntypedServiceImplementation } from "@grpc/grpc-js";
import { joined, PieceQueue } from "../pieces.js";
import { lengthOf, takeMessage } from "./message.js";
import { Response } from "./response.js";
import { type CallStatus, Status } from "./status.js";

/** These calls need no token, and ask only for names. */
const MOST_MESSAGE_BYTES = 16 * 1024;

type Handler = (call: EventEmitter, respond: (error: CallStatus | null, reply?: unknown) => void) => void;

/** Runs small services that were written for grpc-js's `addService`, namely health and reflection, on plain HTTP/2. */
export class ServiceHost {
  private readonly methods = new Map<string, [MethodDefinition<unknown, unknown>, Handler]>();

  addService(service: ServiceDefinition, implementation: UntypedServiceImplementation): void {
    for (const [name, method] of Object.entries(service)) {
      const handler = implementation[name] ?? implementation[method.originalName ?? name];
      if (handler) this.methods.set(method.path, [method, handler as Handler]);
    }
  }

  serve(path: string, stream: ServerHttp2Stream, encoding: string): void {
    const response = new Response(stream);
    const [method, handler] = this.methods.get(path) ?? [];
    if (!method || !handler) return response.end({ code: Status.UNIMPLEMENTED, details: "there is no such method" });

    const write = (reply: unknown) => {
      if (!response.write(method.responseSerialize(reply))) stream.pause();
    };
    const call = Object.assign(new EventEmitter(), { write, end: () => response.end() });
    const respond: Parameters<Handler>[1] = (error, reply) => {
      if (!error) write(reply);
      response.end(error ?? undefined);
    };
    stream.on("drain", () => stream.resume()).on("close", () => call.emit("cancelled"));
    stream.on("end", () => call.emit("end"));
    if (method.requestStream) handler(call, respond);
    readEach(stream, encoding, response, (message) => {
      const request = method.requestDeserialize(message);
      if (method.requestStream) call.emit("data", request);
      else if (!("request" in call)) handler(Object.assign(call, { request }), respond);
    });
  }
}

function readEach(
  stream: ServerHttp2Stream,
  encoding: string,
  response: Response,
  use: (message: Buffer) => void,
): void {
  const framed = new PieceQueue();
  stream.on("data", (piece: Buffer) => {
    if (response.isClosed) return;
    framed.push(piece);
    try {
      for (let body; (body = takeMessage(framed, encoding));) {
        const bytes = joined(body.bytes);
        use(body.encoding === undefined ? bytes : gunzipSync(bytes, { maxOutputLength: MOST_MESSAGE_BYTES }));
      }
      if ((lengthOf(framed) ?? 0) > MOST_MESSAGE_BYTES) throw new RangeError();
    } catch {
      response.end({ code: Status.INVALID_ARGUMENT, details: "the message is too large, or cannot be read" });
    }
  });
}
