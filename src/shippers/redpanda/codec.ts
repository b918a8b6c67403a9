import { admit, type Admitted } from "../../formats/admit.js";
import { type Codec, type Format, type Frame, NO_FRAME, type Request, type Run } from "../../formats/codec.js";
import { JsonWriter } from "../../formats/json/writer.js";
import { onlyContent, plainContent } from "../../formats/plain-content.js";
import { ITEM, ValueSource } from "../../formats/protobuf/value-source.js";
import { ValueWriter } from "../../formats/protobuf/value-writer.js";
import { clearTape, tapeStart } from "../../kernel/arena.js";
import { Kind } from "../../kernel/layout.js";
import { eraseFieldAt, ProtoReader } from "../../kernel/protobuf-reader.js";
import { FieldList, NO_ROW } from "../../record/field-list.js";
import type { LogRecord } from "../../record/record.js";
import { jsonMembers, textOf } from "../../record/row-values.js";
import { messageOf, RuleError } from "../../runtime/errors.js";
import { currentLimits, limitError } from "../../runtime/limits.js";
import type { Value } from "../../values/value.js";
import { Metadata } from "./metadata.js";
import { BATCH, BYTES, KINDS, MESSAGE, METADATA, STRUCTURED } from "./tags.js";

/** Most messages are longer than 127 bytes, so their lengths take this many. */
const MESSAGE_WIDTH = 2;
/** The tag and the length of a batch. */
const BATCH_HEAD_BYTES = 4;

/** A `ProcessBatch` request in, and its response out, which is laid out as a request is. */
export const redpanda: Codec = { open: (request) => new MessageBatch(request) };

/** One `Message` of the request. Its range is that of its payload. */
class Received implements Admitted {
  readonly hasMarksApart = true;
  fault: string | undefined = undefined;
  payloadTag = BYTES;
  start: number;
  end: number;
  /** False for a payload that is the field `content`. */
  isObject = false;

  constructor(
    readonly position: number,
    readonly messageStart: number,
    readonly messageEnd: number,
    readonly batchEnd: number,
    private readonly values: ValueSource,
  ) {
    this.start = this.end = messageEnd;
  }

  /** Go writes the entries of a map in a new order each time. */
  unorderedContent(): Value | undefined {
    return this.payloadTag === STRUCTURED ? this.values.valueIn(this.start, this.end) : undefined;
  }
}

class MessageBatch implements Format<Received> {
  readonly isOneMessage = true;
  private readonly values = new ValueSource(KINDS);
  private readonly writer: ValueWriter;
  private readonly json = new JsonWriter();
  /** The record that is being written, and where its first result starts in the output. */
  private position = -1;
  private firstPart = 0;

  constructor(private readonly request: Request) {
    request.workspace.source = this.values;
    this.writer = new ValueWriter(request.workspace, KINDS);
  }

  read(previous: Received | undefined): LogRecord | undefined {
    const batches = new ProtoReader(previous?.batchEnd ?? this.request.start, this.request.end);
    for (
      let messages = new ProtoReader(previous?.messageEnd ?? 0, previous?.batchEnd ?? 0);
      ;
      messages = batches.inner()
    ) {
      while (messages.next()) {
        if (messages.tag !== MESSAGE) continue;
        return this.readMessage(
          new Received((previous?.position ?? -1) + 1, messages.valueStart, messages.end, messages.limit, this.values),
        );
      }
      do if (!batches.next()) return undefined;
      while (batches.tag !== BATCH);
    }
  }

  write(record: LogRecord, received: Received): Frame {
    const { writer } = this;
    if (received.position !== this.position) this.firstPart = writer.length;
    this.position = received.position;
    this.writeMessage(record, received);
    const { maxBytes } = this.request;
    if (!record.error && writer.length - this.firstPart + BATCH_HEAD_BYTES > maxBytes) {
      throw new RuleError(`the record's results alone are over the ${maxBytes} bytes that a reply can hold`);
    }
    return NO_FRAME;
  }

  wrap([run]: readonly Run[]): void {
    this.writer.head(BATCH, run!.size);
    this.writer.repeatRun(run!);
  }

  private readMessage(received: Received): LogRecord {
    const { request } = this;
    let payloadField = 0;
    clearTape();
    for (const message = new ProtoReader(received.messageStart, received.messageEnd); message.next();) {
      if (message.tag === METADATA) this.values.pushEntries(message);
      if (!isPayload(message.tag)) continue;
      if (payloadField) eraseFieldAt(payloadField, message.start);
      payloadField = message.start;
      received.payloadTag = message.tag;
      received.start = message.valueStart;
      received.end = message.end;
    }
    const entries = FieldList.ofTape(request.workspace, tapeStart(), Kind.Text, false);
    const metadata = new Metadata(entries);
    const marks = request.isTransformed ? metadata.takeMarks() : metadata.renameArrivedMarks();
    const members = this.membersOf(received);
    received.isObject = members !== undefined;
    const record = admit(request, members ?? this.contentOf(received), received, metadata);
    if (marks) Object.assign(record, marks);
    // The host takes a reply with no payload for a nil message, so an empty one is always written anew.
    if (received.start === received.end && received.payloadTag === BYTES) record.isChanged = true;
    return record;
  }

  private membersOf(received: Received): FieldList | undefined {
    const { payloadTag, start, end } = received;
    const { workspace } = this.request;
    const limits = currentLimits();
    try {
      if (end - start > limits.record_bytes) throw limitError("record_bytes", "the record");
      if (payloadTag === BYTES) return jsonMembers(workspace, start, end, limits.fields);
      const kind = this.values.kind(start, end);
      if (kind.tag !== KINDS.map) return undefined;
      clearTape();
      this.values.pushEntries(kind);
      return FieldList.ofTape(workspace, tapeStart(), Kind.Text, true);
    } catch (error) {
      received.fault = messageOf(error);
      return undefined;
    }
  }

  private contentOf({ payloadTag, start, end }: Received): FieldList {
    const { workspace } = this.request;
    if (payloadTag === BYTES) return plainContent(workspace, start, end);
    clearTape();
    this.values.pushContent(start, end);
    return FieldList.ofTape(workspace, tapeStart(), Kind.Text, true);
  }

  private writeMessage(record: LogRecord, received: Received): void {
    const { writer } = this;
    const { messageStart, messageEnd } = received;
    const entries = (record.envelope as Metadata).after(record);
    if (!record.isChanged && !entries) return writer.copied(MESSAGE, messageStart, messageEnd);

    const message = writer.open(MESSAGE, MESSAGE_WIDTH);
    if (record.isChanged) this.writePayload(record.fields, received);
    for (const reader = new ProtoReader(messageStart, messageEnd); reader.next();) {
      const isReplaced = reader.tag === METADATA ? entries : record.isChanged && isPayload(reader.tag);
      if (!isReplaced) writer.copy(reader.start, reader.end);
    }
    if (entries) {
      const metadata = writer.open(METADATA);
      writer.entries(ITEM, entries);
      writer.close(metadata);
    }
    writer.close(message, MESSAGE_WIDTH);
  }

  /** In the form that it came in. A payload that was no object stays none while `content` is its only field. */
  private writePayload(fields: FieldList, { payloadTag, isObject }: Received): void {
    const { writer } = this;
    const content = isObject ? NO_ROW : onlyContent(fields);
    if (content && payloadTag === STRUCTURED) return writer.rowValue(STRUCTURED, content);
    if (content) return writer.textBytes(BYTES, textOf(fields.workspace, content) ?? "");
    const payload = writer.open(payloadTag, MESSAGE_WIDTH);
    if (payloadTag === BYTES) {
      this.json.object(fields);
    } else {
      const map = writer.open(KINDS.map, MESSAGE_WIDTH);
      writer.entries(ITEM, fields);
      writer.close(map, MESSAGE_WIDTH);
    }
    writer.close(payload, MESSAGE_WIDTH);
  }
}

function isPayload(tag: number): boolean {
  return tag === BYTES || tag === STRUCTURED;
}
