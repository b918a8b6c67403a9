import type { ServerHttp2Stream } from "node:http2";
import { LoglatheError } from "../../runtime/errors.js";
import type { Limits } from "../../runtime/limits.js";
import type { InFlightShare } from "../delivery/in-flight.js";
import type { Body } from "../delivery/relay.js";
import { abandonedError } from "../delivery/verdicts.js";
import { checkRequestSize, readBody } from "../net/body.js";
import type { PieceQueue } from "../pieces.js";

/** A byte that says whether the message is compressed, then its length. */
const PREFIX_BYTES = 5;
/** Of HTTP/2. Data of another stream would leave a gap of more than one. */
const FRAME_HEADER_BYTES = 9;

export function prefixOf(length: number, isCompressed = false): Buffer {
  const prefix = Buffer.allocUnsafe(PREFIX_BYTES);
  prefix[0] = Number(isCompressed);
  prefix.writeUInt32BE(length, 1);
  return prefix;
}

/** The length of the first message, once its prefix has come. */
export function lengthOf(framed: PieceQueue): number | undefined {
  return framed.size < PREFIX_BYTES ? undefined : framed.peek(PREFIX_BYTES).readUInt32BE(1);
}

/** Takes the first message, if it is whole. `encoding` is the call's `grpc-encoding`. */
export function takeMessage(framed: PieceQueue, encoding: string): Body | undefined {
  const length = lengthOf(framed);
  if (length === undefined || framed.size < PREFIX_BYTES + length) return undefined;
  const isCompressed = framed.take(PREFIX_BYTES)[0]![0] !== 0 && encoding !== "identity";
  return { bytes: framed.take(length), encoding: isCompressed ? encoding : undefined };
}

/** The one message of a unary call, as it arrived. */
export async function readMessage(
  stream: ServerHttp2Stream,
  encoding: string,
  limits: Limits,
  share: InFlightShare,
): Promise<Body> {
  const framed = await readBody(stream, limits, share, (framed) => {
    const length = lengthOf(framed);
    if (length === undefined) return;
    checkRequestSize(length, limits);
    if (framed.size > PREFIX_BYTES + length) throw new LoglatheError("malformed", "the call has more than one message");
  });
  const body = takeMessage(framed, encoding);
  if (body) return { ...body, framingBytes: FRAME_HEADER_BYTES };
  // A stream also ends when it is reset, or its connection is lost.
  throw stream.closed ? abandonedError() : new LoglatheError("malformed", "the call ended without a whole message");
}
