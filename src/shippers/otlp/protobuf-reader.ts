import type { Request } from "../../formats/codec.js";
import { ITEM, ValueSource } from "../../formats/protobuf/value-source.js";
import { clearTape, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind } from "../../kernel/layout.js";
import { ProtoReader } from "../../kernel/protobuf-reader.js";
import { FieldList } from "../../record/field-list.js";
import { addRange, type Log, type Ranges, type Reader, type Resource, type Scope, type Writer } from "./model.js";
import { ProtobufWriter } from "./protobuf-writer.js";
import * as tags from "./tags.js";

export class ProtobufReader implements Reader {
  readonly resources: Ranges = [];
  readonly rest: Ranges = [];
  readonly writer: Writer;
  private readonly source = new ValueSource(tags.ANY_VALUE);

  constructor(private readonly request: Request) {
    request.workspace.source = this.source;
    this.writer = new ProtobufWriter(request.workspace);
    for (const reader = new ProtoReader(request.start, request.end); reader.next();) {
      if (reader.tag === tags.RESOURCE_LOGS) this.resources.push(reader.valueStart, reader.end);
      else keep(this.rest, reader);
    }
  }

  readResource(resource: Resource, start: number, end: number): void {
    for (const reader = new ProtoReader(start, end); reader.next();) {
      if (reader.tag === tags.RESOURCE) this.readDescription(reader.inner(), resource);
      else if (reader.tag === tags.SCOPE_LOGS) resource.scopes.push(reader.valueStart, reader.end);
      else keep(resource.rest, reader);
    }
    // One that is malformed is refused now, and not when a record is written.
    this.pushAttributes(resource);
  }

  readScope(scope: Scope, start: number, end: number): void {
    for (const reader = new ProtoReader(start, end); reader.next();) {
      keep(reader.tag === tags.LOG_RECORD ? scope.records : scope.rest, reader);
    }
  }

  nextLog(position: number): number {
    return position;
  }

  readLog(log: Log, limit: number): FieldList {
    const outer = new ProtoReader(log.start, limit);
    outer.next();
    log.end = outer.end;
    clearTape();
    for (const reader = outer.inner(); reader.next();) {
      if (reader.tag === tags.ATTRIBUTE) {
        reader.takeEntries(Kind.Attribute);
      } else if (reader.tag === tags.BODY) {
        log.bodyStart = reader.valueStart;
        log.bodyEnd = reader.end;
      } else if (reader.tag === tags.EVENT_TIME) {
        log.timeStart = reader.start;
        log.timeEnd = reader.end;
      } else {
        if (reader.tag === tags.OBSERVED_TIME) log.observedTimeStart = reader.start;
        keep(log.rest, reader);
      }
    }
    if (log.bodyStart !== 0) this.readBody(log);
    const fields = FieldList.ofTape(this.request.workspace, tapeStart(), Kind.Text, true);
    log.fault = this.source.nestingFault(fields, log.end - log.start);
    return fields;
  }

  attributesOf(resource: Resource): FieldList {
    this.pushAttributes(resource);
    return FieldList.ofTape(this.request.workspace, tapeStart(), Kind.Text, false);
  }

  nanoseconds(start: number): bigint {
    const reader = new ProtoReader(start, this.request.end);
    reader.next();
    return kernel.view.getBigUint64(reader.valueStart, true);
  }

  private readDescription(reader: ProtoReader, resource: Resource): void {
    resource.isDescribed = true;
    while (reader.next())
      keep(reader.tag === tags.RESOURCE_ATTRIBUTE ? resource.attributes : resource.descriptionRest, reader);
  }

  private pushAttributes({ attributes }: Resource): void {
    clearTape();
    for (let index = 0; index < attributes.length; index += 2) {
      const reader = new ProtoReader(attributes[index]!, attributes[index + 1]!);
      if (reader.next()) reader.takeEntries();
    }
  }

  private readBody(log: Log): void {
    const { bodyStart, bodyEnd } = log;
    const kind = this.source.kind(bodyStart, bodyEnd);
    if (kind.tag === 0) return;
    log.body = kind.tag === tags.ANY_VALUE.map ? "map" : "content";
    if (log.body === "content") return this.source.pushContent(bodyStart, bodyEnd);
    const hasOnlyEntries = this.source.pushEntries(kind);
    if (hasOnlyEntries && kind.end === bodyEnd && kernel.call.readField(bodyStart, bodyEnd) === bodyEnd) return;
    log.bodyRests = [allBut(tags.ANY_VALUE.map, new ProtoReader(bodyStart, bodyEnd)), allBut(ITEM, kind.inner())];
  }
}

function allBut(tag: number, reader: ProtoReader): Ranges {
  const ranges: Ranges = [];
  while (reader.next()) if (reader.tag !== tag) keep(ranges, reader);
  return ranges;
}

function keep(ranges: Ranges, { start, end }: ProtoReader): void {
  addRange(ranges, start, end);
}
