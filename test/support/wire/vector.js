import { decodeAs, encodeAs, loadTypes } from "./protobuf.js";
import { entriesOf, fromDouble, fromInteger, kindOf, numberOf, toBytes, toText } from "./values.js";

// protobufjs holds a map in an object, where `__proto__` is no name. On the wire a map is a list of entries.
const Request = loadTypes(["vector_event.proto", "vector.proto"], (text) =>
  text
    .replaceAll("map<string, Value>", "repeated Entry")
    .replace("message Log ", "message Entry { string key = 1; Value value = 2; }\n$&"),
).lookupType("PushEventsRequest");

/** A `PushEventsRequest` of logs. A `Date` is a timestamp. */
export function buildRequest(records) {
  return buildEvents(records.map((record) => ({ log: { ...rootOf(record), metadataFull: { sourceType: "test" } } })));
}

/** The logs as rules see them. */
export function readRequest(bytes) {
  return readEvents(bytes).flatMap(({ log }) => {
    if (!log) return [];
    const root = log.value ? fromValue(log.value) : fromEntries(log.fields);
    return [kindOf(root) === "map" ? root : { content: root }];
  });
}

/** From `EventWrapper` messages. */
export function buildEvents(events) {
  return encodeAs(Request, { events });
}

export function readEvents(bytes) {
  return decodeAs(Request, bytes).events ?? [];
}

/** The part of a `Log` that holds `root`, as Vector's sink writes it. */
export function rootOf(root) {
  return kindOf(root) === "map"
    ? { fields: toEntries(root) }
    : { fields: toEntries({ ".": null }), value: toValue(root) };
}

const WRAPPERS = {
  null: () => ({ null: 0 }),
  text: (value) => ({ rawBytes: toBytes(value) }),
  bytes: (value) => ({ rawBytes: value }),
  bool: (value) => ({ boolean: value }),
  int: (value) => ({ integer: String(value) }),
  double: (value) => ({ float: numberOf(value) }),
  time: (value) => ({ timestamp: { seconds: Math.floor(value / 1000), nanos: value.getUTCMilliseconds() * 1e6 } }),
  list: (value) => ({ array: { items: value.map(toValue) } }),
  map: (value) => ({ map: { fields: toEntries(value) } }),
};

export function toValue(value) {
  return WRAPPERS[kindOf(value)](value);
}

function toEntries(map) {
  return entriesOf(map).map(([key, value]) => ({ key, value: toValue(value) }));
}

function fromValue(value) {
  if ("rawBytes" in value) return toText(value.rawBytes);
  if ("boolean" in value) return value.boolean;
  if ("integer" in value) return fromInteger(value.integer);
  if ("float" in value) return fromDouble(value.float);
  if ("timestamp" in value) return new Date((value.timestamp.seconds ?? 0) * 1000 + (value.timestamp.nanos ?? 0) / 1e6);
  if ("array" in value) return (value.array.items ?? []).map(fromValue);
  if ("map" in value) return fromEntries(value.map.fields);
  if ("null" in value) return null;
  throw new Error("a value has no kind, so Vector would drop its field");
}

function fromEntries(entries = []) {
  return Object.fromEntries(entries.map(({ key = "", value }) => [key, fromValue(value)]));
}
