import { MsgpackWriter } from "../../formats/msgpack/writer.js";
import type { ForwardRequest, Option } from "./request.js";

/** What the client adds to a message: a `chunk`, `compressed` and wider headers. The codec leaves room for it. */
export const ROOM_FOR_OPTIONS = 128;

const writer = new MsgpackWriter();

export interface Options {
  /** The encoding of the entries; undefined where they are not compressed. */
  readonly compressed: string | undefined;
  /** 0 for logs, 1 for metrics, 2 for traces. */
  readonly fluent_signal: number;
}

export function knownOptions({ mode }: ForwardRequest, options: readonly Option[]): Options {
  const read = (wanted: string) => options.find(({ name }) => name === wanted)?.value ?? null;
  const [compressed, signal] = [read("compressed"), read("fluent_signal")];
  const isCompressed = mode === "packed" && typeof compressed === "string" && compressed !== "text";
  return { compressed: isCompressed ? compressed : undefined, fluent_signal: typeof signal === "number" ? signal : 0 };
}

export function without(options: readonly Option[], ...names: string[]): Option[] {
  return options.filter(({ name }) => !names.includes(name));
}

/** Writes the request with other options. */
export function writeRebuilt({ mode, tagStart }: ForwardRequest, payloadEnd: number, options: readonly Option[]): void {
  writer.arrayHeader(mode === "message" ? 4 : 3);
  writer.copy(tagStart, payloadEnd);
  writer.mapHeader(options.length);
  for (const { start, end } of options) writer.copy(start, end);
}
