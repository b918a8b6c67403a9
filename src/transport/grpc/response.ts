import type { OutgoingHttpHeaders, ServerHttp2Stream } from "node:http2";
import { prefixOf } from "./message.js";
import { writeStatus } from "./status-details.js";
import { type CallStatus, Status } from "./status.js";

const HEADERS = { "content-type": "application/grpc", "grpc-accept-encoding": "identity,gzip,zstd" };
const OK: CallStatus = { code: Status.OK, details: "" };
/** How long a sender that has its answer may pause in the rest of its request. */
const LINGER_MILLISECONDS = 5000;

/** The server's half of one call: any number of messages, then a status. */
export class Response {
  private status = OK;

  constructor(private readonly stream: ServerHttp2Stream) {}

  get isClosed(): boolean {
    return this.stream.destroyed || this.stream.closed || this.stream.writableEnded;
  }

  /** False where the client is behind with reading. */
  write(message: Buffer): boolean {
    if (this.isClosed) return true;
    const { stream } = this;
    if (!stream.headersSent) {
      stream.respond(HEADERS, { waitForTrailers: true });
      stream.once("wantTrailers", () => stream.sendTrailers(trailersOf(this.status)));
    }
    return stream.write(Buffer.concat([prefixOf(message.length), message]));
  }

  end(status = OK): void {
    if (this.isClosed) return;
    const { stream } = this;
    this.status = status;
    if (stream.headersSent) stream.end();
    else stream.respond({ ...HEADERS, ...trailersOf(status) }, { endStream: true });
    // The rest of a refused request is discarded. To reset the stream at once would hide the answer from some clients.
    if (!stream.readableEnded) stream.resume().setTimeout(LINGER_MILLISECONDS, () => stream.close());
  }
}

function trailersOf({ code, details, retryAfterMilliseconds: delay }: CallStatus): OutgoingHttpHeaders {
  if (code === Status.OK) return { "grpc-status": code };
  const trailers = { "grpc-status": code, "grpc-message": encodeURI(details) };
  if (delay === undefined) return trailers;
  return { ...trailers, "grpc-status-details-bin": writeStatus(code, details, delay).toString("base64") };
}
