import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { withInput } from "../../kernel/lease.js";
import { toTextOrNull } from "../../values/text.js";
import { inflate } from "../../transport/compression.js";
import { joined } from "../../transport/pieces.js";
import { DEFAULT_LIMITS } from "../../runtime/limits.js";
import { NIL } from "../../formats/msgpack/reader.js";
import { MsgpackWriter } from "../../formats/msgpack/writer.js";
import { ForwardRequest, type Option } from "./request.js";

/** What `withOptions` may add to a message, with a `chunk` of up to 64 bytes. The codec leaves room for it. */
export const ROOM_FOR_OPTIONS = 128;

const writer = new MsgpackWriter();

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
  return withParts(value, (parts, _, options) => knownOptions(parts, options));
}

export function knownOptions({ mode }: ForwardRequest, options: readonly Option[]): Options {
  const read = (wanted: string) => options.findLast(({ name }) => name === wanted)?.value ?? null;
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
  const { compressed } = readOptions(value);
  if (compressed === undefined) return value;
  const entries = joined(await inflate(compressed, [entriesOf(value)], DEFAULT_LIMITS));
  return withParts(value, (parts, _, options) => rebuild(parts, entries, without(options, "compressed"), []));
}

/** A message of the codec, ready to send. Message mode cannot be compressed, and is not. */
export async function withOptions(message: Buffer, { chunk, compression }: SendOptions): Promise<Buffer> {
  const added: [string, string][] = chunk === undefined ? [] : [["chunk", chunk]];
  const entries = compression === "gzip" ? entriesOf(message) : undefined;
  const compressed = entries && (await promisify(gzip)(entries));
  return withParts(message, (parts, payloadEnd, options) => {
    // What gzip makes longer could outgrow the next hop's limit.
    if (!compressed || compressed.length >= entries.length || parts.mode === "message") {
      return rebuild(parts, payloadEnd, without(options, "chunk"), added);
    }
    return rebuild(parts, compressed, without(options, "chunk"), [...added, ["compressed", "gzip"]]);
  });
}

export function without(options: readonly Option[], ...names: string[]): Option[] {
  return options.filter(({ name }) => !names.includes(name));
}

/** `payload` is new packed entries, or the end of the request's own payload, which is then kept. */
export function writeRebuilt(
  { mode, tagStart, payloadStart }: ForwardRequest,
  payload: Buffer | number,
  kept: readonly Option[],
  added: readonly [name: string, text: string][],
): void {
  writer.arrayHeader(mode === "message" ? 4 : 3);
  writer.copy(tagStart, typeof payload === "number" ? payload : payloadStart);
  if (typeof payload !== "number") writer.binary(payload);
  writer.mapHeader(kept.length + added.length);
  for (const { start, end } of kept) writer.copy(start, end);
  for (const text of added.flat()) writer.string(text);
}

function rebuild(...parts: Parameters<typeof writeRebuilt>): Buffer {
  return writer.aside(() => writeRebuilt(...parts));
}

function entriesOf(value: Buffer): Buffer {
  return withParts(value, ({ entriesStart, end }, payloadEnd) => {
    return value.subarray(value.length - (end - entriesStart), value.length - (end - payloadEnd));
  });
}

function withParts<T>(value: Buffer, work: (parts: ForwardRequest, payloadEnd: number, options: Option[]) => T): T {
  return withInput(value, (start, end) => {
    const parts = new ForwardRequest(start, end);
    const payloadEnd = parts.findPayloadEnd();
    return work(parts, payloadEnd, parts.options(payloadEnd));
  });
}
