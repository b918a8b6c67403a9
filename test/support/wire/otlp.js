import { decodeAs, encodeAs, loadTypes } from "./protobuf.js";
import { entriesOf, fromDouble, fromInteger, kindOf, numberOf, toBytes, toText } from "./values.js";

// Fluent Bit puts any bytes into `string_value`.
const Request = loadTypes(
  ["otlp_common.proto", "otlp_resource.proto", "otlp_log_records.proto", "otlp_logs.proto"],
  (text) => text.replace("string string_value", "bytes string_value"),
).lookupType("ExportLogsServiceRequest");

const TIME = "1700000000123456789";

/** An `ExportLogsServiceRequest` in which each record is a body. */
export function buildRequest(records, options) {
  return buildLogs(asResourceLogs(records, options));
}

export function asResourceLogs(records, { resource = { "service.name": "shop" } } = {}) {
  const logs = records.map((body) => ({ timeUnixNano: TIME, body, observedTimeUnixNano: TIME }));
  return [{ resource: { attributes: resource }, scopeLogs: [{ scope: { name: "test" }, logRecords: logs }] }];
}

/** The records as rules see them: the attributes and the body's fields together. */
export function readRequest(bytes) {
  return recordsOf(readLogs(bytes));
}

/** From `ResourceLogs` messages in which bodies and attributes are plain values. */
export function buildLogs(resourceLogs) {
  return encodeAs(Request, { resourceLogs: wrapValues(resourceLogs, protobufScalars) });
}

export function readLogs(bytes) {
  return unwrapValues(decodeAs(Request, bytes).resourceLogs ?? [], protobufScalars);
}

export function recordsOf(resourceLogs) {
  return resourceLogs
    .flatMap(({ scopeLogs = [] }) => scopeLogs.flatMap(({ logRecords = [] }) => logRecords))
    .map(({ attributes, body = null }) => ({
      ...attributes,
      ...(kindOf(body) === "map" ? body : body !== null && { content: body }),
    }));
}

/** How an encoding spells the scalars on which protobuf and JSON differ. */
const protobufScalars = {
  write: { text: toBytes, double: numberOf, bytes: (bytes) => bytes },
  read: { text: toText, double: fromDouble, bytes: (bytes) => Buffer.from(bytes) },
};

export function wrapValues(messages, { write }) {
  const keyValues = (map) => entriesOf(map).map(([key, value]) => ({ key, value: anyValue(value) }));
  const wrappers = {
    null: () => ({}),
    text: (value) => ({ stringValue: write.text(value) }),
    bool: (value) => ({ boolValue: value }),
    int: (value) => ({ intValue: String(value) }),
    double: (value) => ({ doubleValue: write.double(value) }),
    bytes: (value) => ({ bytesValue: write.bytes(value) }),
    list: (value) => ({ arrayValue: { values: value.map(anyValue) } }),
    map: (value) => ({ kvlistValue: { values: keyValues(value) } }),
  };
  const anyValue = (value) => wrappers[kindOf(value)](value);
  return convert(messages, anyValue, keyValues);
}

export function unwrapValues(messages, { read }) {
  const toMap = (keyValues = []) => Object.fromEntries(keyValues.map(({ key = "", value }) => [key, toValue(value)]));
  const toValue = (any = {}) => {
    if ("stringValue" in any) return read.text(any.stringValue);
    if ("intValue" in any) return fromInteger(any.intValue);
    if ("doubleValue" in any) return read.double(any.doubleValue);
    if ("bytesValue" in any) return read.bytes(any.bytesValue);
    if ("arrayValue" in any) return (any.arrayValue.values ?? []).map((item) => toValue(item));
    return "kvlistValue" in any ? toMap(any.kvlistValue.values) : (any.boolValue ?? null);
  };
  return convert(messages, toValue, toMap);
}

function convert(message, body, attributes) {
  if (Array.isArray(message)) return message.map((item) => convert(item, body, attributes));
  if (kindOf(message) !== "map") return message;
  const member = (name, value) => {
    if (name === "body") return body(value);
    return name === "attributes" ? attributes(value) : convert(value, body, attributes);
  };
  return Object.fromEntries(Object.entries(message).map(([name, value]) => [name, member(name, value)]));
}
