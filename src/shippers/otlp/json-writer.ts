import { Ascii } from "../../values/ascii.js";
import { type Field, NOWHERE } from "../../record/field.js";
import { formatFloat } from "../../values/numbers.js";
import { toText } from "../../values/text.js";
import { asBuffer } from "../../values/utf8.js";
import { Float, isDict, isInt, type Value } from "../../values/value.js";
import { Output, scratch } from "../../formats/bytes/output.js";
import { writeString } from "../../formats/json/writer.js";
import { deeper, fitsInt64, memberName } from "../../formats/wire-values.js";
import type { JsonWalker } from "./json-walker.js";
import type { Draft, Level, Log, Message, Resource, Spans, Writer } from "./model.js";
import { toNanoseconds } from "./model.js";

const LIST_NAMES = { request: "resourceLogs", resource: "scopeLogs", scope: "logRecords" };

/** Every member and item is written with a comma after it, and `close` takes the last one back. */
class JsonOutput extends Output implements Message {
  close(brackets: string): void {
    if (this.bytes[this.length - 1] === Ascii.Comma) this.length--;
    this.text(brackets);
  }

  begin(level: Level, head: Uint8Array): number {
    this.text("{");
    this.append(head);
    this.text(`"${LIST_NAMES[level]}":[`);
    return this.length;
  }

  end(level: Level): void {
    this.close(level === "request" ? "]}" : "]},");
  }
}

export class JsonWriter implements Writer {
  readonly output: JsonOutput;

  constructor(
    private readonly walker: JsonWalker,
    private readonly bodyRests: ReadonlyMap<Log, [Spans, Spans]>,
  ) {
    this.output = new JsonOutput(scratch());
  }

  copy(spans: Spans): void {
    for (let index = 0; index < spans.length; index += 2) this.copyPart(spans[index]!, spans[index + 1]!);
  }

  resourceHead(resource: Resource, attributes: readonly Field[]): void {
    if (resource.isDescribed || attributes.length > 0) {
      this.output.text('"resource":{');
      if (attributes.length > 0) this.entries('"attributes":[', attributes, 1);
      this.copy(resource.descriptionRest);
      this.output.close("},");
    }
    this.copy(resource.rest);
  }

  log(log: Log, draft?: Draft): void {
    if (!draft) return this.copyPart(log.start, log.end);
    const { output } = this;
    output.text("{");
    if (draft.time) output.text(`"timeUnixNano":"${toNanoseconds(draft.time)}",`);
    else if (draft.time === undefined && log.timeStart !== NOWHERE) this.copyPart(log.timeStart, log.timeEnd);
    this.body(log, draft);
    if (draft.attributes.length > 0) this.entries('"attributes":[', draft.attributes, 1);
    this.copy(log.rest);
    output.close("},");
  }

  message(capacity: number): Message {
    return new JsonOutput(capacity);
  }

  private copyPart(start: number, end: number): void {
    this.output.copy(this.walker.input, start, end);
    this.output.byte(Ascii.Comma);
  }

  private body(log: Log, { members, content }: Draft): void {
    if (log.body !== "map" && !content && (log.body === "content" || log.bodyStart === NOWHERE)) return;
    this.output.text('"body":');
    if (log.body === "map") this.map(members, 1, this.bodyRests.get(log));
    else if (content) this.fieldValue(content, 1);
    else this.copyPart(log.bodyStart, log.bodyEnd);
  }

  private map(members: readonly Field[], depth: number, rests?: [Spans, Spans]): void {
    this.entries('{"kvlistValue":{"values":[', members, depth);
    if (rests) this.copy(rests[1]);
    this.output.close("},");
    if (rests) this.copy(rests[0]);
    this.output.close("},");
  }

  private entries(opening: string, fields: readonly Field[], depth: number): void {
    this.output.text(opening);
    for (const field of fields) {
      if (field.isUntouched) this.copyPart(field.start, field.end);
      else this.entry(field, depth);
    }
    this.output.close("],");
  }

  private entry(field: Field, depth: number): void {
    this.beginEntry(field.key.name);
    this.fieldValue(field, depth);
    if (field.source && field.start !== field.valueStart) {
      const { walker } = this;
      const unknown: Spans = [];
      walker.members(field.start, (name, value, start) =>
        name === "key" || name === "value" ? walker.skip(value) : walker.keep(unknown, start, value),
      );
      this.copy(unknown);
    }
    this.output.close("},");
  }

  private beginEntry(name: string): void {
    this.output.text('{"key":');
    writeString(this.output, name.toWellFormed());
    this.output.text(',"value":');
  }

  private fieldValue({ source, members, written, valueStart }: Field, depth: number): void {
    if (members) this.map(members, deeper(depth));
    else if (source && valueStart !== NOWHERE) this.copyPart(valueStart, this.walker.skip(valueStart));
    else this.value(written ?? null, depth);
  }

  private value(value: Value, depth: number): void {
    const { output } = this;
    if (Array.isArray(value)) {
      const inside = deeper(depth);
      output.text('{"arrayValue":{"values":[');
      for (const item of value) this.value(item, inside);
      output.close("]}},");
    } else if (isDict(value)) {
      const inside = deeper(depth);
      output.text('{"kvlistValue":{"values":[');
      for (const [key, member] of value) {
        this.beginEntry(memberName(key));
        this.value(member, inside);
        output.close("},");
      }
      output.close("]}},");
    } else {
      this.scalar(value);
    }
  }

  private scalar(value: Value): void {
    const { output } = this;
    if (value === null) return output.text("{},");
    if (typeof value === "boolean") return output.text(`{"boolValue":${value}},`);
    if (isInt(value) && fitsInt64(value)) return output.text(`{"intValue":"${value}"},`);
    if (value instanceof Uint8Array) return output.text(`{"bytesValue":"${asBuffer(value).toString("base64")}"},`);
    if (value instanceof Float) {
      return output.text(
        `{"doubleValue":${Number.isFinite(value.value) ? formatFloat(value.value) : `"${value.value}"`}},`,
      );
    }
    output.text('{"stringValue":');
    writeString(output, toText(value).toWellFormed());
    output.text("},");
  }
}
