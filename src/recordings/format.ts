// Version 1 of the format, which docs/recording-format.md describes.
// Recordings outlive releases: no number here may change.
import { crc32 } from "node:zlib";
import type { CodecName } from "../shippers/codecs.js";
import type { Protocol } from "../transport/transport.js";

/** A request, as it reached the rules. */
export interface RecordedBatch {
  readonly sequence: number;
  /** Milliseconds since 1970. */
  readonly arrivedAt: number;
  readonly protocol: Protocol;
  readonly codec: CodecName;
  readonly request: Buffer;
}

export interface EntryHeader {
  readonly sequence: number;
  readonly arrivedAt: number;
  /** Undefined where a later release wrote a kind of entry that this one does not know. */
  readonly kind: Pick<RecordedBatch, "protocol" | "codec"> | undefined;
  readonly length: number;
  readonly checksum: number;
}

export const VERSION = 1;
/** As in PNG, its ends show a transfer that took the file for text. */
export const MAGIC = Buffer.from("\x89LLREC\r\n", "latin1");
export const SEGMENT_HEADER_BYTES = 16;
export const ENTRY_MARKER = Buffer.from("\xf5LLE", "latin1");
export const ENTRY_HEADER_BYTES = 36;

/** Where each part of a header starts. */
const SEGMENT = { version: 8, checksum: 12 };
const ENTRY = { length: 4, sequence: 8, arrivedAt: 16, kind: 24, requestChecksum: 28, checksum: 32 };

/** By their number: a byte for the protocol, a byte for the codec, and two bytes of flags, of which none is defined. */
const KINDS = new Map<number, EntryHeader["kind"]>([
  [0x01_01_0000, { protocol: "processor", codec: "redpanda" }],
  [0x02_02_0000, { protocol: "vector", codec: "vector" }],
  [0x03_03_0000, { protocol: "otlp-grpc", codec: "otlp" }],
  [0x04_03_0000, { protocol: "otlp-http", codec: "otlp" }],
  [0x04_04_0000, { protocol: "otlp-http", codec: "otlp-json" }],
  [0x05_05_0000, { protocol: "forward", codec: "forward" }],
]);

export function segmentName(firstSequence: number): string {
  return `${String(firstSequence).padStart(16, "0")}.llrec`;
}

/** Undefined for a file that is no segment. */
export function firstSequenceOf(name: string): number | undefined {
  return /^\d{16}\.llrec$/.test(name) ? parseInt(name, 10) : undefined;
}

export function segmentHeader(): Buffer {
  const header = Buffer.alloc(SEGMENT_HEADER_BYTES);
  MAGIC.copy(header);
  header.writeUInt32BE(VERSION, SEGMENT.version);
  header.writeUInt32BE(crc32(header.subarray(0, SEGMENT.checksum)), SEGMENT.checksum);
  return header;
}

/** Undefined where the header is damaged. */
export function readVersion(header: Buffer): number | undefined {
  const isIntact = crc32(header.subarray(0, SEGMENT.checksum)) === header.readUInt32BE(SEGMENT.checksum);
  return isIntact && MAGIC.equals(header.subarray(0, MAGIC.length)) ? header.readUInt32BE(SEGMENT.version) : undefined;
}

/** The header of an entry that starts at `offset` of its segment. */
export function entryHeader({ sequence, arrivedAt, protocol, codec, request }: RecordedBatch, offset: number): Buffer {
  const [kind] = [...KINDS].find(([, kind]) => kind?.protocol === protocol && kind.codec === codec) ?? [];
  if (kind === undefined) throw new TypeError(`the format has no number for ${codec} over ${protocol}`);
  const header = Buffer.alloc(ENTRY_HEADER_BYTES);
  ENTRY_MARKER.copy(header);
  header.writeUInt32BE(request.length, ENTRY.length);
  header.writeBigUInt64BE(BigInt(sequence), ENTRY.sequence);
  header.writeBigUInt64BE(BigInt(arrivedAt), ENTRY.arrivedAt);
  header.writeUInt32BE(kind, ENTRY.kind);
  header.writeUInt32BE(crc32(request), ENTRY.requestChecksum);
  header.writeUInt32BE(headerChecksum(header, offset), ENTRY.checksum);
  return header;
}

/** Undefined where `bytes`, found at `offset` of a segment, do not begin with an intact header. */
export function readEntryHeader(bytes: Buffer, offset: number): EntryHeader | undefined {
  if (headerChecksum(bytes, offset) !== bytes.readUInt32BE(ENTRY.checksum)) return undefined;
  if (!ENTRY_MARKER.equals(bytes.subarray(0, ENTRY_MARKER.length))) return undefined;
  return {
    sequence: Number(bytes.readBigUInt64BE(ENTRY.sequence)),
    arrivedAt: Number(bytes.readBigUInt64BE(ENTRY.arrivedAt)),
    kind: KINDS.get(bytes.readUInt32BE(ENTRY.kind)),
    length: bytes.readUInt32BE(ENTRY.length),
    checksum: bytes.readUInt32BE(ENTRY.requestChecksum),
  };
}

/** It starts from the offset, so that the search for an entry after damage does not take one that a log quotes. */
function headerChecksum(header: Buffer, offset: number): number {
  return crc32(header.subarray(0, ENTRY.checksum), offset >>> 0);
}
