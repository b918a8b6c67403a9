import type { InFlight } from "./delivery/in-flight.js";
import type { NextHop } from "./delivery/next-hop.js";
import type { RecordPolicy } from "./delivery/record-policy.js";
import type { Pieces } from "./pieces.js";
import type { CodecName, Endpoint, Verdict } from "./transport.js";

/** What a listener needs of the sidecar. */
export interface Stage {
  /** A reload puts another in its place. A request reads it once, when it arrives. */
  readonly pipeline: Pipeline;
  readonly inFlight: InFlight;
  /** Called once for each request. A reason never quotes the request, but may quote the next hop. */
  report(verdict: Verdict, seconds: number): void;
}

/** One configuration of one listener. It never changes, so no request meets the rules of one and the next hop of another. */
export interface Pipeline extends RecordPolicy {
  readonly endpoint: Endpoint;
  /** Undefined for `processor`, which answers with the records. */
  readonly nextHop: NextHop | undefined;
  /** Keeps the workers and the next hop open, whatever a reload does, until the returned function is called. */
  retain(): () => void;
  /** Runs the rules. Rejects with the code `malformed`, or with any other error where the request may succeed later. */
  transform(batch: Batch, results: ResultSink): Promise<void>;
}

/** An uncompressed request of records. */
export interface Batch {
  readonly codec: CodecName;
  readonly request: Pieces;
  /** The largest message that may be made of it. */
  readonly maxBytes?: number;
  /** Records that are to fail without running, by position, with the reason. */
  readonly failing?: ReadonlyMap<number, string>;
}

/** Takes the messages that the rules make of one request, in order. */
export interface ResultSink {
  /** Once this is set, no more are wanted. */
  readonly isClosed: boolean;
  /** Gives a promise where there is no room for more, which resolves when there is. */
  push(message: Pieces): Promise<void> | void;
  /** Whether its worker goes on with other requests, however much of this one's results waits for room. */
  readonly waitsAside?: boolean;
  /** Closes it, and has the shipper send the request again. */
  postpone?(): void;
  /** Forgets all messages, where that is possible, so that a request whose worker was lost can start afresh. */
  reset?(): void;
}
