import type { IncomingHttpHeaders } from "node:http";
import type { Limits } from "../../runtime/limits.js";
import { inflate } from "../compression.js";
import { passedHeaders } from "../headers.js";
import { free, freeBuffersOf } from "../freeing.js";
import { hasToken } from "../net/security.js";
import { type Pieces, sizeOf } from "../pieces.js";
import type { Batch, Pipeline, Stage } from "../stage.js";
import type { CodecName, SignalName, Verdict } from "../transport.js";
import type { Destination } from "./delivery.js";
import { type InFlight, InFlightShare } from "./in-flight.js";
import type { Place, SendQueue } from "./send-queue.js";
import { abandonedError, TAKEN, UNAUTHENTICATED, verdictOnError } from "./verdicts.js";

/** About what a request takes beside its bytes, so that the bytes in flight bound the number of requests too. */
export const REQUEST_OVERHEAD_BYTES = 4096;

/** A request's bytes as they arrived. */
export interface Body {
  readonly bytes: Pieces;
  /** Present where the bytes are compressed. */
  readonly encoding?: string;
  /** The most that the protocol puts between two of the pieces. */
  readonly framingBytes?: number;
}

/** One request, whatever its protocol. */
export interface Incoming {
  readonly codec: CodecName;
  readonly signal: SignalName;
  /** Forward has none. */
  readonly headers?: IncomingHttpHeaders;
  /** Counts the bytes in `share` as they come. */
  read(limits: Limits, share: InFlightShare): Promise<Body>;
  /** Whether the shipper has stopped waiting, and so will send the request again. */
  isAbandoned(): boolean;
}

/** What the rules are given of a request. */
interface Received extends Pick<Batch, "request" | "failing"> {
  /** Called when the rules have been through all of it. */
  readonly onTransformed?: () => void;
}

/** Carries a request through the rules to the next hop. It is taken only once the next hop has taken all of it. */
export async function relay(stage: Stage, queue: SendQueue, incoming: Incoming): Promise<Verdict> {
  const { endpoint, limits } = stage.pipeline;
  if (!hasToken(incoming.headers?.authorization, endpoint.token)) {
    stage.report(UNAUTHENTICATED, 0);
    return UNAUTHENTICATED;
  }
  const share = new InFlightShare(stage.inFlight, limits);
  share.add(REQUEST_OVERHEAD_BYTES);
  const verdict = await deliver(stage, queue, share, incoming, async ({ turnToStart, delivery }) => {
    const body = await incoming.read(limits, share);
    await turnToStart;
    if (delivery.isClosed || incoming.isAbandoned()) throw abandonedError();
    const freeBody = () => free(body.bytes, body.framingBytes);
    if (body.encoding === undefined) return { request: body.bytes, onTransformed: freeBody };
    const request = await inflateInTurn(body, limits, share, stage.inFlight);
    freeBody();
    return { request, onTransformed: () => freeBuffersOf(request) };
  });
  share.release();
  return verdict;
}

/** Gives a request its place in `queue`, has the rules run on what `receive` gives, and waits for the next hop. */
export function deliver(
  stage: Stage,
  queue: SendQueue,
  share: InFlightShare,
  incoming: Pick<Incoming, "codec" | "signal" | "headers" | "isAbandoned">,
  receive: (place: Place) => Received | Promise<Received>,
): Promise<Verdict> {
  const { pipeline } = stage;
  const release = pipeline.retain();
  const place = queue.enter(destinationOf(pipeline, queue, incoming), share);
  const { delivery } = place;
  const transformed = transform(pipeline, place, incoming, receive).then(() => TAKEN, verdictOnError);
  void transformed.then((verdict) => delivery.end(verdict));
  return delivery.verdict.then((verdict) => {
    release();
    stage.report(verdict, (performance.now() - delivery.startedAt) / 1000);
    return verdict;
  });
}

/** Apart from `deliver`, so that nothing holds the request while its results wait. */
async function transform(
  pipeline: Pipeline,
  place: Place,
  { codec, signal }: Pick<Incoming, "codec" | "signal">,
  receive: (place: Place) => Received | Promise<Received>,
): Promise<void> {
  const { delivery, passTurn } = place;
  try {
    const { request, failing, onTransformed } = await receive(place);
    delivery.share.start();
    if (signal !== "logs") return void delivery.push(request);
    const maxBytes = pipeline.nextHop!.options.maxMessageBytes;
    // Not awaited here, so that the turn passes at once.
    return pipeline.transform({ request, failing, codec, maxBytes }, delivery).then(onTransformed);
  } finally {
    passTurn();
  }
}

function destinationOf(
  pipeline: Pipeline,
  origin: SendQueue,
  incoming: Pick<Incoming, "codec" | "signal" | "headers" | "isAbandoned">,
): Destination {
  const nextHop = pipeline.nextHop!;
  const { codec, signal } = incoming;
  const headers = passedHeaders(nextHop.options, incoming.headers);
  return {
    headers,
    concurrency: nextHop.options.concurrency ?? Infinity,
    // A receiver of Forward works through its connection in order, and hangs up where it refuses.
    inTurnMilliseconds: codec === "forward" ? 0 : nextHop.inTurnMilliseconds,
    fit: (message) => nextHop.fit(message, { codec, signal }, pipeline),
    send: (message, onWritten) => nextHop.send(message, { codec, signal, headers, origin, onWritten }, pipeline),
    isAbandoned: () => incoming.isAbandoned(),
  };
}

/** A small request can inflate to the limit before its size is known, so only one at a time may. */
async function inflateInTurn(
  { bytes, encoding }: Body,
  limits: Limits,
  share: InFlightShare,
  inFlight: InFlight,
): Promise<Pieces> {
  const inflation = inFlight.lastInflation.then(async () => {
    await share.waitFor(() => share.mayStart());
    const request = await inflate(encoding!, bytes, limits);
    share.add(sizeOf(request) - sizeOf(bytes));
    share.start();
    return request;
  });
  inFlight.lastInflation = inflation.then(
    () => undefined,
    () => undefined,
  );
  return inflation;
}
