import type { Codec } from "../formats/codec.js";
import type { CodecName } from "../transport/transport.js";

/** Each codec is loaded when it is first used. */
const CODECS = {
  ndjson: async () => (await import("../formats/json/lines.js")).ndjson,
  text: async () => (await import("../formats/json/lines.js")).textLines,
  otlp: async () => (await import("./otlp/codec.js")).otlp,
  "otlp-json": async () => (await import("./otlp/codec.js")).otlpJson,
  forward: async () => (await import("./forward/codec.js")).forward,
  vector: async () => (await import("./vector/codec.js")).vector,
  redpanda: async () => (await import("./redpanda/codec.js")).redpanda,
} satisfies Record<CodecName, () => Promise<Codec>>;

export type { CodecName };

const loaded = new Map<CodecName, Promise<Codec>>();

export function codecNamed(name: CodecName): Promise<Codec> {
  if (!loaded.has(name)) loaded.set(name, CODECS[name]());
  return loaded.get(name)!;
}
