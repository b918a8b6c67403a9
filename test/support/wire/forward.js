import { gunzipSync, gzipSync } from "node:zlib";
import { decodeMulti, encode, ExtData } from "@msgpack/msgpack";
import { entriesOf, fromInteger, kindOf, numberOf, toBytes } from "./values.js";

export function eventTime(seconds, nanoseconds = 0) {
  const bytes = Buffer.alloc(8);
  bytes.writeUInt32BE(seconds, 0);
  bytes.writeUInt32BE(nanoseconds, 4);
  return new ExtData(0, bytes);
}

/** One value of the stream, with entries as Fluent Bit writes them. `mode` is `forward`, `packed` or `gzip`. */
export function buildRequest(records, { tag = "app", mode = "forward", ...options } = {}) {
  const entries = records.map((record) => [[eventTime(1_700_000_000, 123_456_789), {}], record]);
  if (mode === "forward") return pack([tag, entries, options]);
  const packed = Buffer.concat(entries.map(pack));
  return pack(mode === "gzip" ? [tag, gzipSync(packed), { ...options, compressed: "gzip" }] : [tag, packed, options]);
}

/** The records of whole values of any mode, without group markers. The library takes 1.0 for 1, and wants UTF-8. */
export function readRequest(bytes) {
  const entries = readMessages(bytes).flatMap((message) => message.entries);
  return entries.filter(({ seconds }) => seconds < 0xfffffffe).map(({ record }) => record);
}

/** Each value as `{ tag, mode, entries, options }`, and each entry as `{ seconds, nanoseconds?, metadata?, record }`. */
export function readMessages(bytes) {
  return unpack(bytes).map(([tag, payload, ...rest]) => {
    if (Array.isArray(payload)) return { tag, mode: "forward", entries: payload.map(toEntry), options: rest[0] };
    if (!Buffer.isBuffer(payload))
      return { tag, mode: "message", entries: [toEntry([payload, rest[0]])], options: rest[1] };
    const [options] = rest;
    const entries = options?.fluent_signal ? [] : unpack(options?.compressed ? gunzipSync(payload) : payload);
    return { tag, mode: "packed", entries: entries.map(toEntry), options };
  });
}

function toEntry([head, record]) {
  const [time, metadata] = Array.isArray(head) ? head : [head];
  const bytes = time instanceof ExtData && Buffer.from(time.data);
  const when = bytes ? { seconds: bytes.readUInt32BE(0), nanoseconds: bytes.readUInt32BE(4) } : { seconds: time };
  return { ...when, ...(metadata && { metadata }), record };
}

/** The library writes the scalars. Text and containers are framed here, to allow any bytes and any name. */
export function pack(value) {
  const kind = value instanceof ExtData ? "ext" : kindOf(value);
  if (kind === "list") return Buffer.concat([header(value.length, 0x90, 16, 0xdc), ...value.map(pack)]);
  if (kind === "map") {
    const members = entriesOf(value);
    return Buffer.concat([header(members.length, 0x80, 16, 0xde), ...members.flat().map(pack)]);
  }
  if (kind === "text") {
    const bytes = toBytes(value);
    const isMedium = bytes.length >= 32 && bytes.length < 256;
    return Buffer.concat([isMedium ? Buffer.of(0xd9, bytes.length) : header(bytes.length, 0xa0, 32, 0xda), bytes]);
  }
  const options = { useBigInt64: typeof value === "bigint", forceIntegerToFloat: kind === "double" };
  return Buffer.from(encode(numberOf(value), options));
}

function header(length, fixed, fixedBound, wide) {
  if (length < fixedBound) return Buffer.of(fixed + length);
  const width = length < 0x10000 ? 2 : 4;
  const bytes = Buffer.alloc(1 + width, width === 2 ? wide : wide + 1);
  bytes.writeUIntBE(length, 1, width);
  return bytes;
}

/** The library refuses the name `__proto__`, so a string that is just that passes it in disguise. */
const DISGUISE = "__pr0t0__";

/** Every value in `bytes`. */
export function unpack(bytes) {
  const disguised = Buffer.from(bytes.toString("latin1").replaceAll("\xa9__proto__", `\xa9${DISGUISE}`), "latin1");
  return [...decodeMulti(disguised, { useBigInt64: true })].map(restore);
}

function restore(value) {
  if (value === DISGUISE) return "__proto__";
  if (typeof value === "bigint") return fromInteger(value);
  if (Array.isArray(value)) return value.map(restore);
  if (value instanceof ExtData || kindOf(value) !== "map") return value;
  return Object.fromEntries(Object.entries(value).map(restore));
}
