import { NOWHERE } from "../../record/field.js";
import { Input } from "../../formats/bytes/input.js";
import { ProtoReader } from "../../formats/protobuf/reader.js";
import { ITEM, ValueSource } from "../../formats/protobuf/value-source.js";
import { Log, type Reader, Resource, type Scope, type Spans, type Writer } from "./model.js";
import { ProtobufWriter } from "./protobuf-writer.js";
import * as tags from "./tags.js";

export class ProtobufReader implements Reader {
  readonly rest: Spans = [];
  readonly logs: Log[] = [];
  private readonly source: ValueSource;
  /** For a record, and then for its body. */
  private readonly inner: ProtoReader;

  constructor(request: Buffer) {
    this.source = new ValueSource(new Input(request), tags.ANY_VALUE);
    this.inner = new ProtoReader(this.source.input, 0, 0);
    for (const reader = new ProtoReader(this.source.input, 0, request.length); reader.next();) {
      if (reader.tag === tags.RESOURCE_LOGS) this.readResourceLogs(reader.inner(), new Resource(reader.start));
      else keep(this.rest, reader);
    }
  }

  nanoseconds(start: number): bigint {
    const { input } = this.source;
    const reader = new ProtoReader(input, start, input.bytes.length);
    reader.next();
    return input.view.getBigUint64(reader.valueStart, true);
  }

  writer(): Writer {
    return new ProtobufWriter(this.source);
  }

  private readResourceLogs(reader: ProtoReader, resource: Resource): void {
    while (reader.next()) {
      if (reader.tag === tags.RESOURCE) this.readResource(reader.inner(), resource);
      else if (reader.tag === tags.SCOPE_LOGS) this.readScopeLogs(reader.inner(), { resource, rest: [] });
      else keep(resource.rest, reader);
    }
  }

  private readResource(reader: ProtoReader, resource: Resource): void {
    resource.isDescribed = true;
    while (reader.next()) {
      if (reader.tag === tags.RESOURCE_ATTRIBUTE) resource.attributes.push(this.source.entry(reader));
      else keep(resource.descriptionRest, reader);
    }
  }

  private readScopeLogs(reader: ProtoReader, scope: Scope): void {
    while (reader.next()) {
      if (reader.tag === tags.LOG_RECORD) this.logs.push(this.readLog(reader, scope));
      else keep(scope.rest, reader);
    }
  }

  private readLog(outer: ProtoReader, scope: Scope): Log {
    const log = new Log(scope, outer.start, this);
    log.end = outer.end;
    for (const reader = this.inner.reset(outer.valueStart, outer.end); reader.next();) {
      if (reader.tag === tags.ATTRIBUTE) {
        log.fields.push(this.source.entry(reader));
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
    log.hasAttributes = log.fields.length > 0;
    if (log.bodyStart !== NOWHERE) this.readBody(log);
    log.fault = this.source.nestingFault(log.fields, log.end - log.start);
    return log;
  }

  private readBody(log: Log): void {
    const kind = this.source.kind(log.bodyStart, log.bodyEnd);
    if (kind.tag === 0) return;
    log.body = kind.tag === tags.ANY_VALUE.map ? "map" : "content";
    if (log.body === "content") return void log.fields.push(this.source.content(log.bodyStart, log.bodyEnd));
    log.mayHaveBodyRest = kind.start !== log.bodyStart || kind.end !== log.bodyEnd;
    for (const reader = this.inner.reset(kind.valueStart, kind.end); reader.next();) {
      if (reader.tag === ITEM) log.fields.push(this.source.entry(reader));
      else log.mayHaveBodyRest = true;
    }
  }
}

function keep(spans: Spans, { start, end }: ProtoReader): void {
  if (spans.length > 0 && spans[spans.length - 1] === start) spans[spans.length - 1] = end;
  else spans.push(start, end);
}
