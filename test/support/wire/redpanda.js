import { readFileSync } from "node:fs";
import protobuf from "protobufjs";
import { decodeAs, encodeAs } from "./protobuf.js";
import { entriesOf, fromDouble, fromInteger, kindOf, numberOf, toBytes } from "./values.js";

// protobufjs holds a map in an object, where `__proto__` is no name. On the wire a map is a list of entries.
const schema = readFileSync(new URL("../../../proto/redpanda_processor.proto", import.meta.url), "utf8")
  .replace("map<string, Value>", "repeated Entry")
  .concat("message Entry { string key = 1; Value value = 2; }");
const root = new protobuf.Root();
for (const name of ["timestamp", "duration"]) root.addJSON(protobuf.common.get(`google/protobuf/${name}.proto`).nested);
protobuf.parse(schema, root);
const typeOf = (name) => root.lookupType(`BatchProcessor${name}`);

export const pathOf = (method) => `/redpanda.runtime.v1alpha1.BatchProcessorService/${method}`;

/** A `ProcessBatch` request of structured payloads. */
export function buildRequest(records) {
  return buildMessages(records.map((structured) => ({ structured })));
}

/** The structured payloads of a reply, as rules see them. */
export function readRequest(bytes) {
  return readReply(bytes).messages.map(({ structured }) =>
    kindOf(structured) === "map" ? structured : { content: structured },
  );
}

/** Each message has `bytes` (text) or `structured`, and perhaps `metadata`. */
export function buildMessages(messages) {
  const wrap = ({ bytes, structured, metadata }) => ({
    ...(bytes !== undefined && { bytes: toBytes(bytes) }),
    ...(structured !== undefined && { structured: toValue(structured) }),
    ...(metadata && { metadata: toValue(metadata).structValue }),
  });
  return encodeAs(typeOf("ProcessBatchRequest"), { batch: { messages: messages.map(wrap) } });
}

export function readReply(reply) {
  const { batches = [], error } = decodeAs(typeOf("ProcessBatchResponse"), reply);
  const unwrap = ({ bytes, structured, metadata }) => ({
    ...(bytes && { bytes: Buffer.from(bytes) }),
    ...(structured && { structured: fromValue(structured) }),
    ...(metadata && { metadata: fromValue({ structValue: metadata }) }),
  });
  return { messages: batches.flatMap(({ messages = [] }) => messages.map(unwrap)), error: error?.message };
}

export function buildInit(fields) {
  return encodeAs(typeOf("InitRequest"), { config: toValue(fields) });
}

/** The error of an `Init` reply. */
export function readInitReply(reply) {
  return decodeAs(typeOf("InitResponse"), reply).error?.message;
}

const WRAPPERS = {
  null: () => ({ nullValue: 0 }),
  text: (value) => (value.isWellFormed() ? { stringValue: value } : { bytesValue: toBytes(value) }),
  bytes: (value) => ({ bytesValue: value }),
  bool: (value) => ({ boolValue: value }),
  int: (value) => ({ integerValue: String(value) }),
  double: (value) => ({ doubleValue: numberOf(value) }),
  time: (value) => ({ timestampValue: { seconds: Math.floor(value / 1000), nanos: value.getUTCMilliseconds() * 1e6 } }),
  list: (value) => ({ listValue: { values: value.map(toValue) } }),
  map: (value) => ({
    structValue: { fields: entriesOf(value).map(([key, member]) => ({ key, value: toValue(member) })) },
  }),
};

function toValue(value) {
  return WRAPPERS[kindOf(value)](value);
}

function fromValue(value) {
  const [[kind, content] = []] = Object.entries(value);
  if (kind === undefined) throw new Error("a value has no kind, so the host would fail the batch");
  if (kind === "nullValue") return null;
  if (kind === "integerValue") return fromInteger(content);
  if (kind === "doubleValue") return fromDouble(content);
  if (kind === "bytesValue") return Buffer.from(content);
  if (kind === "timestampValue") return new Date((content.seconds ?? 0) * 1000 + (content.nanos ?? 0) / 1e6);
  if (kind === "listValue") return (content.values ?? []).map(fromValue);
  if (kind !== "structValue") return content;
  return Object.fromEntries((content.fields ?? []).map(({ key = "", value }) => [key, fromValue(value)]));
}
