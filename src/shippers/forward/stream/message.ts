// One value of the Forward stream: `[tag, …payload, options?]`.
import { Skipper } from "../../../formats/msgpack/skipper.js";
import { type Pieces, sizeOf } from "../../../transport/pieces.js";
import { endOfValue, header, headerAt, headerIn, isText, notForward, text } from "./tokens.js";
import type { ValueReader } from "./value-reader.js";

const MOST_TAG_BYTES = 128 * 1024;
/** Message mode has a record's metadata among the options. */
const MOST_OPTIONS_BYTES = 1024 * 1024;
const MOST_OPTIONS = 1000;

/** `packed` is PackedForward, compressed or not. */
export type Mode = "message" | "forward" | "packed";

/** By name, each value still encoded. */
export type Options = ReadonlyMap<string, Buffer>;

export const NO_OPTIONS: Options = new Map();

export interface Message {
  /** Encoded. */
  readonly tag: Buffer;
  readonly mode: Mode;
  /** The entries, with no header before them. In Message mode, the time and the record. */
  readonly entries: Pieces;
  /** How many they are, which only Forward mode needs. */
  readonly count: number;
  readonly options: Options;
}

/** What stands before the entries. */
export interface Head extends Pick<Message, "tag" | "mode"> {
  readonly size: number;
  /** The values or, in PackedForward, the bytes that the entries are. */
  readonly length: number;
  readonly hasOptions: boolean;
}

export async function readHead(reader: ValueReader): Promise<Head> {
  let head: Head | number = 1;
  while (typeof head === "number") head = parseHead(await reader.peek(head));
  const tag = Buffer.from(head.tag);
  reader.buffered.take(head.size);
  return { ...head, tag };
}

/** A message that is whole in `bytes`, as small ones mostly are. Undefined for a heartbeat. */
export function parseMessage(bytes: Buffer): Message | undefined {
  if (headerAt(bytes, 0).type === "nil") return undefined;
  const { tag, mode, size, length, hasOptions } = parseHead(bytes) as Head;
  let end = bytes.length;
  if (hasOptions) end = mode === "packed" ? size + length : new Skipper(length).skip(bytes, size)!;
  const options = hasOptions ? parseOptions(bytes.subarray(end)) : NO_OPTIONS;
  return { tag, mode, entries: [bytes.subarray(size, end)], count: mode === "forward" ? length : 1, options };
}

/** Where `bytes` end too early, it gives how many are needed to get further. */
function parseHead(bytes: Buffer): Head | number {
  const array = headerIn(bytes, 0);
  if (typeof array === "number") return array;
  const elements = array.length;
  if (array.type !== "array" || elements < 2) throw notForward("an array of a tag and entries");
  const tag = headerIn(bytes, array.size);
  if (typeof tag === "number") return tag;
  if (!isText(tag) || tag.length > MOST_TAG_BYTES) throw notForward("a tag");

  const tagEnd = array.size + tag.size + tag.length;
  const payload = headerIn(bytes, tagEnd);
  if (typeof payload === "number") return payload;
  let mode: Mode = isText(payload) ? "packed" : payload.type === "array" ? "forward" : "message";
  if (mode === "forward" && elements > 2 && payload.length === 2) {
    // Fluent Bit's time with its metadata looks like two entries.
    const first = headerIn(bytes, tagEnd + payload.size);
    if (typeof first === "number") return first;
    if (first.type === "ext" || first.type === "uint") mode = "message";
  }
  const least = mode === "message" ? 3 : 2;
  if (elements < least || elements > least + 1) throw notForward(`${least} or ${least + 1} elements`);
  const [size, length] = mode === "message" ? [tagEnd, 2] : [tagEnd + payload.size, payload.length];
  return { tag: bytes.subarray(array.size, tagEnd), mode, size, length, hasOptions: elements > least };
}

/** The rest of a message whose entries are no more than `mostBytes`. Of any other it takes nothing. */
export async function readRest(reader: ValueReader, head: Head, mostBytes: number): Promise<Message | undefined> {
  const { tag, mode, length } = head;
  if (mode === "packed" && length > mostBytes) return undefined;
  const entries = await (mode === "packed" ? reader.take(length) : reader.takeValues(length, mostBytes));
  return (
    entries && { tag, mode, entries, count: mode === "forward" ? length : 1, options: await readOptions(reader, head) }
  );
}

export async function readOptions(reader: ValueReader, { hasOptions }: Head): Promise<Options> {
  return hasOptions ? parseOptions(await reader.takeSmall(MOST_OPTIONS_BYTES, "a small map of options")) : NO_OPTIONS;
}

function parseOptions(bytes: Buffer): Options {
  const { type, size, length } = headerAt(bytes, 0);
  if (type === "nil") return NO_OPTIONS;
  if (type !== "map" || length > MOST_OPTIONS) throw notForward("a small map of options");
  let position = size;
  const next = () => bytes.subarray(position, (position = endOfValue(bytes, position)));
  const options = new Map<string, Buffer>();
  for (let left = length; left > 0; left--) {
    const [name, value] = [textOf(next()), next()];
    if (name) options.set(name.toString("latin1"), value);
  }
  return options;
}

export function encodeMessage({ tag, mode, entries, count, options }: Message): Pieces {
  const head = [header("array", mode === "message" ? 4 : 3), tag];
  if (mode !== "message") head.push(mode === "packed" ? header("bin", sizeOf(entries)) : header("array", count));
  const tail = [header("map", options.size)];
  for (const [name, value] of options) tail.push(text(Buffer.from(name, "latin1")), value);
  return [Buffer.concat(head), ...entries, Buffer.concat(tail)];
}

/** The encoding of the entries; undefined where they are not compressed. */
export function compressionOf({ mode, options }: Message): string | undefined {
  const encoding = mode === "packed" ? textOf(options.get("compressed"))?.toString() : undefined;
  return encoding === "text" ? undefined : encoding;
}

/** Fluent Bit's metrics and traces are no entries, and can only be relayed whole. */
export function holdsLogs({ options }: Pick<Message, "options">): boolean {
  const signal = options.get("fluent_signal");
  return signal === undefined || signal.at(-1) === 0;
}

const ACK = Buffer.concat([header("map", 1), text("ack")]);

/** What acknowledges the message, where its sender asks for that. Fluent Bit takes the id only as `str`. */
export function acknowledgementOf(options: Options): Buffer | undefined {
  const chunk = options.get("chunk");
  if (!chunk || headerAt(chunk, 0).type === "nil") return undefined;
  const id = textOf(chunk);
  return Buffer.concat([ACK, id ? text(id) : chunk]);
}

export function without(options: Options, ...names: string[]): Options {
  return new Map([...options].filter(([name]) => !names.includes(name)));
}

function textOf(value: Buffer | undefined): Buffer | undefined {
  const start = value && headerAt(value, 0);
  return start && isText(start) ? value.subarray(start.size) : undefined;
}
