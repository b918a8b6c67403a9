import type { Request } from "../../formats/codec.js";
import { ValueSource } from "../../formats/protobuf/value-source.js";
import { clearTape, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind } from "../../kernel/layout.js";
import { eachField, eraseFieldAt, FIXED32, FIXED64, ProtoReader } from "../../kernel/protobuf-reader.js";
import { FieldList } from "../../record/field-list.js";
import type { Carried, Member } from "./members.js";
import {
  addRange,
  Head,
  type LogParts,
  type Ranges,
  type Reader,
  type Resource,
  type Scope,
  type Writer,
} from "./model.js";
import { ProtobufWriter } from "./protobuf-writer.js";
import * as tags from "./tags.js";

export class ProtobufReader implements Reader {
  readonly resources: Ranges = [];
  readonly rest: Ranges = [];
  readonly writer: Writer;
  readonly source = new ValueSource(tags.ANY_VALUE);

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
      if (reader.tag === tags.RESOURCE) readDescription(reader.inner(), resource, tags.RESOURCE_ATTRIBUTE);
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

  readLog(log: LogParts, limit: number): FieldList {
    const outer = new ProtoReader(log.start, limit);
    outer.next();
    log.end = outer.end;
    clearTape();
    let bodyField = 0;
    for (const reader = outer.inner(); reader.next();) {
      if (reader.tag === tags.ATTRIBUTE) {
        reader.takeEntries(Kind.Attribute);
      } else if (reader.tag === tags.BODY) {
        if (bodyField) eraseFieldAt(bodyField, limit);
        bodyField = reader.start;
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

  headOf(scope: Scope): Head {
    const head = new Head();
    eachField(scope.rest, (reader) => {
      if (reader.tag === tags.SCOPE) readDescription(reader.inner(), head, tags.SCOPE_ATTRIBUTE);
      else keep(head.rest, reader);
    });
    return head;
  }

  member(ranges: Ranges, member: Member): Carried {
    let carried: Carried = "";
    let found = 0;
    eachField(ranges, (reader) => {
      if (reader.tag !== member.tag) return;
      if (found) eraseFieldAt(found, reader.start);
      found = reader.start;
      carried = decodeMember(reader, member);
    });
    return carried;
  }

  attributesOf(head: Head): FieldList {
    this.pushAttributes(head);
    return FieldList.ofTape(this.request.workspace, tapeStart(), Kind.Text, false);
  }

  nanoseconds(start: number): bigint {
    const reader = new ProtoReader(start, this.request.end);
    reader.next();
    return kernel.view.getBigUint64(reader.valueStart, true);
  }

  private pushAttributes({ attributes }: Head): void {
    clearTape();
    for (let index = 0; index < attributes.length; index += 2) {
      const reader = new ProtoReader(attributes[index]!, attributes[index + 1]!);
      if (reader.next()) reader.takeEntries();
    }
  }

  private readBody(log: LogParts): void {
    const { bodyStart, bodyEnd } = log;
    const kind = this.source.kind(bodyStart, bodyEnd);
    if (kind.tag === 0) return;
    log.body = kind.tag === tags.ANY_VALUE.map ? "map" : "content";
    if (log.body === "content") return this.source.pushContent(bodyStart, bodyEnd);
    log.unknownInBody = this.source.pushChildren(kind, bodyStart, bodyEnd);
  }
}

function readDescription(reader: ProtoReader, head: Head, attributeTag: number): void {
  head.isDescribed = true;
  while (reader.next()) keep(reader.tag === attributeTag ? head.attributes : head.descriptionRest, reader);
}

function decodeMember(reader: ProtoReader, { form, tag }: Member): Carried {
  if (form === "text") return reader.text();
  if (form === "id") return kernel.bytes.toString("hex", reader.valueStart, reader.end);
  if ((tag & 7) === FIXED64) return kernel.view.getBigUint64(reader.valueStart, true);
  return BigInt((tag & 7) === FIXED32 ? kernel.view.getUint32(reader.valueStart, true) : reader.int64());
}

function keep(ranges: Ranges, { start, end }: ProtoReader): void {
  addRange(ranges, start, end);
}
