import type { Field } from "../../record/field.js";
import { CONTENT } from "../../record/key.js";
import { LogRecord } from "../../record/record.js";
import { messageOf, RuleError } from "../../runtime/errors.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { Input } from "../../formats/bytes/input.js";
import { PlainSource } from "../../formats/bytes/plain-source.js";
import type { Batch, Codec, Encoded } from "../../formats/codec.js";
import { JsonSource } from "../../formats/json/source.js";
import { writeObject } from "../../formats/json/writer.js";
import { ProtoReader } from "../../formats/protobuf/reader.js";
import { ITEM, ValueSource } from "../../formats/protobuf/value-source.js";
import { ValueWriter } from "../../formats/protobuf/value-writer.js";
import { Metadata, takeMarks } from "./metadata.js";
import { BATCH, BYTES, KINDS, MESSAGE, METADATA, STRUCTURED } from "./tags.js";

/** Most messages are longer than 127 bytes, and most batches than 16 KiB, so their lengths take this many. */
const MESSAGE_WIDTH = 2;
const BATCH_WIDTH = 3;

/** A `ProcessBatch` request in, and its response out. That is always one message, however large. */
export const redpanda: Codec = { decode: (request) => new MessageBatch(request) };

/** The records of a `ProcessBatch` response, which is laid out as a request is, with their marks. */
export function readReply(reply: Buffer): LogRecord[] {
  return new MessageBatch(reply, true).records;
}

/** One `Message` of the request. */
interface Received {
  readonly start: number;
  readonly end: number;
  readonly metadata: Metadata;
  readonly payloadTag: number;
  /** False for a payload that is the field `content`. */
  readonly isObject: boolean;
}

class MessageBatch implements Batch {
  readonly records: LogRecord[] = [];
  private readonly received: Received[] = [];
  private readonly input: Input;
  private readonly json: JsonSource;
  private readonly plain: PlainSource;
  private readonly values: ValueSource;

  constructor(
    request: Buffer,
    private readonly isReply = false,
  ) {
    this.input = new Input(request);
    this.json = new JsonSource(this.input);
    this.plain = new PlainSource(this.input);
    this.values = new ValueSource(this.input, KINDS);
    for (const reader = new ProtoReader(this.input, 0, request.length); reader.next();) {
      if (reader.tag !== BATCH) continue;
      for (const batch = reader.inner(); batch.next();) if (batch.tag === MESSAGE) this.read(batch);
    }
  }

  encode(results: readonly LogRecord[], maxBytes: number): Encoded {
    const unfit = new Map<number, string>();
    if (results.length === 0) return { messages: [], unfit };
    const writer = new ValueWriter(this.values);
    const batch = writer.open(BATCH, BATCH_WIDTH);
    let firstPart = writer.length;
    results.forEach((record, index) => {
      if (record.position !== results[index - 1]?.position) firstPart = writer.length;
      if (unfit.has(record.position)) return;
      try {
        const start = writer.length;
        this.write(writer, record);
        if (!record.error) checkSize(writer.length - start, writer.length - firstPart + batch, maxBytes);
      } catch (error) {
        if (record.error) throw error;
        unfit.set(record.position, messageOf(error));
        writer.length = firstPart;
      }
    });
    writer.close(batch, BATCH_WIDTH);
    return { messages: [writer.finish()], unfit };
  }

  private read(outer: ProtoReader): void {
    const { valueStart: start, end } = outer;
    const entries: Field[] = [];
    let payload = { tag: BYTES, start: end, end };
    for (const message = outer.inner(); message.next();) {
      const { tag } = message;
      if (tag === METADATA) this.values.entries(message, entries);
      else if (isPayload(tag)) payload = { tag, start: message.valueStart, end: message.end };
    }

    let members: Field[] | undefined;
    let fault: string | undefined;
    try {
      members = this.membersOf(payload);
    } catch (error) {
      fault = messageOf(error);
    }
    const marks = this.isReply ? takeMarks(entries) : undefined;
    const metadata = new Metadata(entries);
    const record = LogRecord.received(members ?? this.contentOf(payload), this.records.length, metadata);
    if (fault !== undefined) record.error = { message: fault, line: 0, column: 0 };
    if (marks) Object.assign(record, marks);
    // The host takes a reply with no payload for a nil message, so an empty one is always written anew.
    if (payload.start === payload.end && payload.tag === BYTES) record.isChanged = true;
    this.records.push(record);
    this.received.push({ start, end, metadata, payloadTag: payload.tag, isObject: members !== undefined });
  }

  private membersOf({ tag, start, end }: Payload): Field[] | undefined {
    if (end - start > currentLimits().record_bytes) throw limitError("record_bytes", "the record");
    if (tag === BYTES) return this.json.object(start, end);
    const kind = this.values.kind(start, end);
    return kind.tag === KINDS.map ? this.values.entries(kind) : undefined;
  }

  private contentOf({ tag, start, end }: Payload): Field[] {
    return tag === BYTES ? this.plain.content(start, end) : [this.values.content(start, end)];
  }

  private write(writer: ValueWriter, record: LogRecord): void {
    const received = this.received[record.position]!;
    const entries = received.metadata.after(record);
    if (!record.isChanged && !entries) return writer.copied(MESSAGE, this.input, received.start, received.end);

    const message = writer.open(MESSAGE, MESSAGE_WIDTH);
    if (record.isChanged) writePayload(writer, record.fields, received);
    for (const reader = new ProtoReader(this.input, received.start, received.end); reader.next();) {
      const isReplaced = reader.tag === METADATA ? entries : record.isChanged && isPayload(reader.tag);
      if (!isReplaced) writer.copy(this.input, reader.start, reader.end);
    }
    if (entries) {
      const metadata = writer.open(METADATA);
      writer.entries(ITEM, entries);
      writer.close(metadata);
    }
    writer.close(message, MESSAGE_WIDTH);
  }
}

interface Payload {
  readonly tag: number;
  readonly start: number;
  readonly end: number;
}

function isPayload(tag: number): boolean {
  return tag === BYTES || tag === STRUCTURED;
}

/** In the form that it came in. A payload that was no object stays none while `content` is its only field. */
function writePayload(writer: ValueWriter, fields: readonly Field[], { payloadTag, isObject }: Received): void {
  const content = !isObject && fields.length === 1 && fields[0]!.key.equals(CONTENT) ? fields[0] : undefined;
  if (content && payloadTag === STRUCTURED) return writer.fieldValue(STRUCTURED, content);
  if (content) return writer.textBytes(BYTES, content.text() ?? "");
  const payload = writer.open(payloadTag, MESSAGE_WIDTH);
  if (payloadTag === BYTES) {
    writeObject(writer, fields);
  } else {
    const map = writer.open(KINDS.map, MESSAGE_WIDTH);
    writer.entries(ITEM, fields);
    writer.close(map, MESSAGE_WIDTH);
  }
  writer.close(payload, MESSAGE_WIDTH);
}

function checkSize(recordBytes: number, replyBytes: number, maxBytes: number): void {
  if (recordBytes > currentLimits().record_bytes) throw limitError("record_bytes", "the record");
  if (replyBytes > maxBytes)
    throw new RuleError(`the record's results alone are over the ${maxBytes} bytes that a reply can hold`);
}
