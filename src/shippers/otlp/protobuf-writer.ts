import { type Field, NOWHERE } from "../../record/field.js";
import { ITEM, type ValueSource } from "../../formats/protobuf/value-source.js";
import { ValueWriter } from "../../formats/protobuf/value-writer.js";
import { ProtoWriter, varintLength } from "../../formats/protobuf/writer.js";
import type { Draft, Level, Log, Message, Resource, Spans, Writer } from "./model.js";
import { toNanoseconds } from "./model.js";
import * as tags from "./tags.js";

export class ProtobufWriter implements Writer {
  readonly output: ValueWriter;

  constructor(private readonly source: ValueSource) {
    this.output = new ValueWriter(source);
  }

  copy(spans: Spans): void {
    for (let index = 0; index < spans.length; index += 2) {
      this.output.copy(this.source.input, spans[index]!, spans[index + 1]!);
    }
  }

  resourceHead(resource: Resource, attributes: readonly Field[]): void {
    if (resource.isDescribed || attributes.length > 0) {
      const opened = this.output.open(tags.RESOURCE);
      this.output.entries(tags.RESOURCE_ATTRIBUTE, attributes);
      this.copy(resource.descriptionRest);
      this.output.close(opened);
    }
    this.copy(resource.rest);
  }

  log(log: Log, draft?: Draft): void {
    const { output } = this;
    const { input } = this.source;
    if (!draft) return output.copy(input, log.start, log.end);
    const width = varintLength(log.end - log.start);
    const opened = output.open(tags.LOG_RECORD, width);
    if (draft.time) output.fixed64(tags.EVENT_TIME, toNanoseconds(draft.time));
    else if (draft.time === undefined && log.timeStart !== NOWHERE) output.copy(input, log.timeStart, log.timeEnd);
    if (log.body === "map") this.mapBody(log, draft.members);
    else if (draft.content) output.fieldValue(tags.BODY, draft.content);
    else if (log.body === "none" && log.bodyStart !== NOWHERE)
      output.copied(tags.BODY, input, log.bodyStart, log.bodyEnd);
    output.entries(tags.ATTRIBUTE, draft.attributes);
    this.copy(log.rest);
    output.close(opened, width);
  }

  message(capacity: number): Message {
    return new ProtobufMessage(capacity);
  }

  private mapBody({ bodyStart, bodyEnd, mayHaveBodyRest }: Log, members: readonly Field[]): void {
    const { output } = this;
    const width = varintLength(bodyEnd - bodyStart);
    const body = output.open(tags.BODY, width);
    if (mayHaveBodyRest) output.copyAllBut(tags.ANY_VALUE.map, bodyStart, bodyEnd);
    const map = output.open(tags.ANY_VALUE.map, width);
    output.entries(ITEM, members);
    if (mayHaveBodyRest) {
      const { valueStart, end } = this.source.kind(bodyStart, bodyEnd);
      output.copyAllBut(ITEM, valueStart, end);
    }
    output.close(map, width);
    output.close(body, width);
  }
}

/** Lengths from 16 KiB to 2 MiB take three bytes. */
const USUAL_WIDTH = 3;

class ProtobufMessage extends ProtoWriter implements Message {
  begin(level: Level, head: Uint8Array): number {
    const tag = level === "resource" ? tags.RESOURCE_LOGS : tags.SCOPE_LOGS;
    const opened = level === "request" ? 0 : this.open(tag, USUAL_WIDTH);
    this.append(head);
    return opened;
  }

  end(level: Level, begun: number): void {
    if (level !== "request") this.close(begun, USUAL_WIDTH);
  }
}
