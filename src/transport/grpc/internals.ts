import type { Http2Session, ServerHttp2Stream } from "node:http2";
import type { ServerReadableStream } from "@grpc/grpc-js";

/** A stream that waits for its turn holds this much that no limit has counted. HTTP/2's own 64 KiB slows a sender. */
const STREAM_WINDOW_BYTES = 256 * 1024;
const CONNECTION_WINDOW_BYTES = 8 * 1024 * 1024;
const widened = new WeakSet<Http2Session>();

interface BaseCall {
  readonly stream: ServerHttp2Stream;
  readonly incomingEncoding: string;
}

/**
 * The call's `grpc-encoding` and its HTTP/2 stream, paused, which grpc-js then no longer reads. Its own reading tells
 * no connection from another, buffers and inflates before a handler can refuse, and answers zstd and oversized messages
 * with codes that make shippers drop them or retry for ever.
 *
 * This is the one place that reaches into grpc-js. test/transport/grpc.test.js notices when that changes.
 */
export function takeOver(call: ServerReadableStream<Buffer, Buffer>): { stream: ServerHttp2Stream; encoding: string } {
  const { stream, incomingEncoding } = (call as unknown as { call: BaseCall }).call;
  if (stream.session) widenWindows(stream.session);
  return { stream: stream.removeAllListeners("data"), encoding: incomingEncoding };
}

function widenWindows(session: Http2Session): void {
  if (widened.has(session) || session.destroyed) return;
  widened.add(session);
  session.settings({ initialWindowSize: STREAM_WINDOW_BYTES, maxFrameSize: STREAM_WINDOW_BYTES });
  session.setLocalWindowSize(CONNECTION_WINDOW_BYTES);
}
