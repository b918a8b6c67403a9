import type { Field } from "../../record/field.js";
import { Input } from "../../formats/bytes/input.js";
import { KeyValueSource } from "./json-source.js";
import { JsonWalker, KINDS } from "./json-walker.js";
import { JsonWriter } from "./json-writer.js";
import { Log, type Reader, Resource, type Scope, type Spans, type Writer } from "./model.js";
import { hasCode, LoglatheError } from "../../runtime/errors.js";

export class JsonReader implements Reader {
  readonly rest: Spans = [];
  readonly logs: Log[] = [];
  private readonly walker: JsonWalker;
  private readonly source: KeyValueSource;
  /** What a map body holds beside its entries: in the `AnyValue`, and in the `KeyValueList`. Hardly any has one. */
  private readonly bodyRests = new Map<Log, [Spans, Spans]>();

  constructor(request: Buffer) {
    this.walker = new JsonWalker(new Input(request));
    this.source = new KeyValueSource(this.walker);
    try {
      this.walker.document((start) => this.readRequest(start));
    } catch (error) {
      // The scanner cannot find the end of a value that is nested too deep, so the fault is not one record's.
      throw hasCode(error, "limit") || error instanceof RangeError
        ? new LoglatheError("malformed", error.message)
        : error;
    }
  }

  nanoseconds(start: number): bigint {
    return this.walker.integer(this.walker.skipName(start));
  }

  writer(): Writer {
    return new JsonWriter(this.walker, this.bodyRests);
  }

  private readRequest(position: number): number {
    const { walker } = this;
    return walker.members(position, (name, value, start) => {
      if (name !== "resourceLogs") return walker.keep(this.rest, start, value);
      return walker.items(value, (item) => this.readResourceLogs(item, new Resource(item)));
    });
  }

  private readResourceLogs(position: number, resource: Resource): number {
    const { walker } = this;
    return walker.members(position, (name, value, start) => {
      if (name === "resource") return this.readResource(value, resource);
      if (name !== "scopeLogs") return walker.keep(resource.rest, start, value);
      return walker.items(value, (item) => this.readScopeLogs(item, { resource, rest: [] }));
    });
  }

  private readResource(position: number, resource: Resource): number {
    resource.isDescribed = true;
    return this.walker.members(position, (name, value, start) => {
      if (name === "attributes") return this.source.readEntries(value, resource.attributes);
      return this.walker.keep(resource.descriptionRest, start, value);
    });
  }

  private readScopeLogs(position: number, scope: Scope): number {
    const { walker } = this;
    return walker.members(position, (name, value, start) => {
      if (name !== "logRecords") return walker.keep(scope.rest, start, value);
      return walker.items(value, (item) => this.readLog(new Log(scope, item, this)));
    });
  }

  private readLog(log: Log): number {
    const { walker } = this;
    let bodyFields: Field[] = [];
    log.end = walker.members(log.start, (name, value, start) => {
      if (name === "attributes") return this.source.readEntries(value, log.fields);
      if (name === "body") return this.readBody(log, value, (bodyFields = []));
      if (name === "observedTimeUnixNano") log.observedTimeStart = start;
      if (name !== "timeUnixNano") return walker.keep(log.rest, start, value);
      log.timeStart = start;
      return (log.timeEnd = walker.skip(value));
    });
    if (log.body === "content") log.fields.push(this.source.content(log.bodyStart, log.bodyEnd));
    else for (const field of bodyFields) log.fields.push(field);
    this.logs.push(log);
    return log.end;
  }

  private readBody(log: Log, position: number, fields: Field[]): number {
    const { walker } = this;
    const [valueRest, listRest]: [Spans, Spans] = [[], []];
    log.body = "none";
    log.bodyStart = position;
    log.bodyEnd = walker.members(position, (kind, list, kindStart) => {
      if (!KINDS.has(kind)) return walker.keep(valueRest, kindStart, list);
      log.body = kind === "kvlistValue" ? "map" : "content";
      if (log.body === "content") return walker.skip(list);
      return walker.members(list, (name, value, start) =>
        name === "values" ? this.source.readEntries(value, fields) : walker.keep(listRest, start, value),
      );
    });
    if (valueRest.length + listRest.length > 0) this.bodyRests.set(log, [valueRest, listRest]);
    return log.bodyEnd;
  }
}
