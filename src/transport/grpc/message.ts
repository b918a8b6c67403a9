import type { ServerHttp2Stream } from "node:http2";
import { inflate } from "../compression.js";
import type { Body, Hold } from "../delivery/relay.js";
import { ABANDONED, Refused } from "../delivery/verdicts.js";
import { checkRequestSize, readBody } from "../net/body.js";
import { LoglatheError } from "../../runtime/errors.js";

/** A byte that says whether the message is compressed, then its length. */
const PREFIX_BYTES = 5;

export function prefixOf(message: Buffer, isCompressed: boolean): Buffer {
  const prefix = Buffer.allocUnsafe(PREFIX_BYTES);
  prefix[0] = Number(isCompressed);
  prefix.writeUInt32BE(message.length, 1);
  return prefix;
}

/** The one message of a unary call, as it arrived. `encoding` is the call's `grpc-encoding`. */
export async function readMessage(stream: ServerHttp2Stream, encoding: string, hold: Hold): Promise<Body> {
  let length: number | undefined;
  const framed = await readBody(stream, (size, pieces) => {
    if (size < PREFIX_BYTES) return;
    length ??= Buffer.concat(pieces, PREFIX_BYTES).readUInt32BE(1);
    checkRequestSize(length);
    if (size > PREFIX_BYTES + length) throw new LoglatheError("malformed", "the call has more than one message");
    hold(size);
  });
  const body = unframe(framed, encoding);
  if (body) return body;
  // A stream also ends when it is reset, or its connection is lost.
  throw stream.closed
    ? new Refused(ABANDONED)
    : new LoglatheError("malformed", "the call ended without a whole message");
}

/** Undefined unless `framed` is exactly one message. */
export function unframe(framed: Buffer, encoding: string): Body | undefined {
  if (framed.length < PREFIX_BYTES || framed.length !== PREFIX_BYTES + framed.readUInt32BE(1)) return undefined;
  const bytes = framed.subarray(PREFIX_BYTES);
  return framed[0] === 0 || encoding === "identity" ? { bytes } : { bytes, inflate: () => inflate(encoding, bytes) };
}
