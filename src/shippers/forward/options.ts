import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { Field } from "../../record/field.js";
import { toTextOrNull } from "../../values/text.js";
import type { Value } from "../../values/value.js";
import { Input } from "../../formats/bytes/input.js";
import { inflate } from "../../transport/compression.js";
import { joined } from "../../transport/pieces.js";
import { DEFAULT_LIMITS } from "../../runtime/limits.js";
import { NIL } from "../../formats/msgpack/formats.js";
import { MsgpackReader } from "../../formats/msgpack/reader.js";
import { MsgpackWriter } from "../../formats/msgpack/writer.js";
import { ForwardRequest } from "./request.js";

/** What `withOptions` may add to a message, with a `chunk` of up to 64 bytes. The codec leaves room for it. */
export const ROOM_FOR_OPTIONS = 128;

export interface Options {
  /** What the sender wants acknowledged. */
  readonly chunk: string | undefined;
  /** The encoding of the entries; undefined where they are not compressed. */
  readonly compressed: string | undefined;
  /** 0 for logs, 1 for metrics, 2 for traces. */
  readonly fluent_signal: number;
  /** How many entries the sender says there are. */
  readonly size: number | undefined;
}

export interface SendOptions {
  /** Asks for an acknowledgement. */
  readonly chunk?: string | undefined;
  readonly compression?: "none" | "gzip" | undefined;
}

export function isHeartbeat(value: Buffer): boolean {
  return value.length === 1 && value[0] === NIL;
}

/** Throws the code `malformed`. */
export function readOptions(value: Buffer): Options {
  if (isHeartbeat(value)) return { chunk: undefined, compressed: undefined, fluent_signal: 0, size: undefined };
  const request = new ForwardRequest(value);
  return knownOptions(request, request.options(request.findPayloadEnd()));
}

export function knownOptions({ mode, input }: ForwardRequest, members: readonly Field[]): Options {
  const read = (name: string) => {
    const member = members.findLast(({ key }) => key.name === name);
    return member ? readScalar(input.bytes.subarray(member.valueStart, member.end)) : null;
  };
  const [chunk, compressed, signal, size] = [read("chunk"), read("compressed"), read("fluent_signal"), read("size")];
  const isCompressed = mode === "packed" && typeof compressed === "string" && compressed !== "text";
  return {
    chunk: toTextOrNull(chunk) ?? undefined,
    compressed: isCompressed ? compressed : undefined,
    fluent_signal: typeof signal === "number" ? signal : 0,
    size: typeof size === "number" ? size : undefined,
  };
}

/** The value with its entries inflated, or itself where they are not compressed. Rejects as `inflate` does. */
export async function decompress(value: Buffer): Promise<Buffer> {
  const request = isHeartbeat(value) ? undefined : new ForwardRequest(value);
  if (request?.mode !== "packed") return value;
  const payloadEnd = request.findPayloadEnd();
  const members = request.options(payloadEnd);
  const { compressed } = knownOptions(request, members);
  if (compressed === undefined) return value;
  const entries = joined(await inflate(compressed, [value.subarray(request.entriesStart, payloadEnd)], DEFAULT_LIMITS));
  return rebuild(request, entries, without(members, "compressed"), []);
}

/** A message of the codec, ready to send. Message mode cannot be compressed, and is not. */
export async function withOptions(message: Buffer, { chunk, compression }: SendOptions): Promise<Buffer> {
  const request = new ForwardRequest(message);
  const payloadEnd = request.findPayloadEnd();
  const members = without(request.options(payloadEnd), "chunk");
  const added: [string, string][] = chunk === undefined ? [] : [["chunk", chunk]];
  if (compression === "gzip" && request.mode !== "message") {
    const entries = message.subarray(request.entriesStart, payloadEnd);
    const compressed = await promisify(gzip)(entries);
    // What gzip makes longer could outgrow the next hop's limit.
    if (compressed.length < entries.length)
      return rebuild(request, compressed, members, [...added, ["compressed", "gzip"]]);
  }
  return rebuild(request, payloadEnd, members, added);
}

export function without(members: readonly Field[], ...names: string[]): Field[] {
  return members.filter(({ key }) => !names.includes(key.name));
}

/** `payload` is new packed entries, or the end of the request's own payload, which is then kept. */
export function rebuild(
  { input, mode, tagStart, payloadStart }: ForwardRequest,
  payload: Buffer | number,
  kept: readonly Field[],
  added: readonly [name: string, text: string][],
): Buffer {
  const writer = new MsgpackWriter(
    input.bytes.length + (typeof payload === "number" ? 0 : payload.length) + ROOM_FOR_OPTIONS,
  );
  writer.arrayHeader(mode === "message" ? 4 : 3);
  writer.copy(input, tagStart, typeof payload === "number" ? payload : payloadStart);
  if (typeof payload !== "number") writer.binary(payload);
  writer.mapHeader(kept.length + added.length);
  for (const { start, end } of kept) writer.copy(input, start, end);
  for (const text of added.flat()) writer.string(text);
  return writer.finish();
}

/** From its own bytes, since reading text from the request's `Input` would make a string of all the request. */
function readScalar(bytes: Buffer): Value {
  const reader = new MsgpackReader(new Input(bytes));
  return reader.peek() === "array" || reader.peek() === "map" ? null : reader.value();
}
