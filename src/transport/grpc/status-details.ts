// `google.rpc.Status`, which gRPC has in the trailer `grpc-status-details-bin`, and OTLP/HTTP in the body of a refusal.
import type * as Protobuf from "protobufjs/minimal.js";
import { lazyPackage } from "../../runtime/lazy.js";

/** The kernel reads protobuf too, but would bring WebAssembly into the main process for the sake of a few bytes. */
const protobuf = lazyPackage<typeof Protobuf>("protobufjs/minimal.js");

const RETRY_INFO = "type.googleapis.com/google.rpc.RetryInfo";
const [VARINT, DELIMITED] = [0, 2];
const tagOf = (number: number, wireType: number) => (number << 3) | wireType;

const STATUS = { code: tagOf(1, VARINT), message: tagOf(2, DELIMITED), details: tagOf(3, DELIMITED) };
const ANY = { typeUrl: tagOf(1, DELIMITED), value: tagOf(2, DELIMITED) };
const RETRY_DELAY = tagOf(1, DELIMITED);
const DURATION = { seconds: tagOf(1, VARINT), nanos: tagOf(2, VARINT) };

export interface StatusDetails {
  readonly message: string;
  /** The delay of its `RetryInfo`. */
  readonly retryAfterMilliseconds: number | undefined;
}

/** Undefined where the bytes are no such message. */
export function readStatus(bytes: Buffer): StatusDetails | undefined {
  try {
    const isRetryInfo = (any: Buffer) => String(fieldsOf(any, ANY.typeUrl)[0]).endsWith("/google.rpc.RetryInfo");
    const [delay] = fieldsOf(bytes, STATUS.details)
      .filter(isRetryInfo)
      .flatMap((any) => fieldsOf(any, ANY.value))
      .flatMap((retryInfo) => fieldsOf(retryInfo, RETRY_DELAY));
    const message = String(fieldsOf(bytes, STATUS.message)[0] ?? "");
    return { message, retryAfterMilliseconds: delay && millisecondsOf(delay) };
  } catch {
    return undefined;
  }
}

/** A status whose one detail is a `RetryInfo`. */
export function writeStatus(code: number, message: string, retryAfterMilliseconds: number): Buffer {
  const writer = protobuf().Writer.create();
  writer.uint32(STATUS.code).int32(code).uint32(STATUS.message).string(message);
  writer.uint32(STATUS.details).fork().uint32(ANY.typeUrl).string(RETRY_INFO);
  writer.uint32(ANY.value).fork().uint32(RETRY_DELAY).fork();
  writer.uint32(DURATION.seconds).int64(Math.floor(retryAfterMilliseconds / 1000));
  writer.uint32(DURATION.nanos).int32((retryAfterMilliseconds % 1000) * 1e6);
  return Buffer.from(writer.ldelim().ldelim().ldelim().finish());
}

function fieldsOf(message: Buffer, wanted: number): Buffer[] {
  return valuesOf(message, wanted, (reader) => Buffer.from(reader.bytes()));
}

function millisecondsOf(duration: Buffer): number {
  const [seconds = 0] = valuesOf(duration, DURATION.seconds, (reader) => reader.int32());
  const [nanos = 0] = valuesOf(duration, DURATION.nanos, (reader) => reader.int32());
  return Math.max(0, seconds * 1000 + Math.ceil(nanos / 1e6));
}

function valuesOf<T>(message: Buffer, wanted: number, read: (reader: Protobuf.Reader) => T): T[] {
  const values: T[] = [];
  for (const reader = new (protobuf().Reader)(message); reader.pos < reader.len;) {
    const tag = reader.uint32();
    if (tag === wanted) values.push(read(reader));
    else reader.skipType(tag & 7);
  }
  return values;
}
