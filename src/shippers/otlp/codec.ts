import { admit } from "../../formats/admit.js";
import type { Codec, Format, Request, Run } from "../../formats/codec.js";
import { changedTime } from "../../formats/event-time.js";
import { NO_ROW } from "../../record/field-list.js";
import { CONTENT } from "../../record/key.js";
import { writeMarks } from "../../record/marks.js";
import type { LogRecord } from "../../record/record.js";
import { Frames, type ScopeFrame } from "./frames.js";
import { JsonReader } from "./json-reader.js";
import { Log } from "./log.js";
import { LOG_MEMBERS } from "./members.js";
import { changedMembers, type Draft, type Reader, Resource, Scope } from "./model.js";
import { ProtobufReader } from "./protobuf-reader.js";

/** An `ExportLogsServiceRequest` in protobuf. */
export const otlp: Codec = { open: (request) => new ExportRequest(request, new ProtobufReader(request)) };

/** The same in OTLP/JSON. */
export const otlpJson: Codec = { open: (request) => new ExportRequest(request, new JsonReader(request)) };

class ExportRequest implements Format<Log, ScopeFrame> {
  private readonly frames: Frames;

  constructor(
    private readonly request: Request,
    private readonly reader: Reader,
  ) {
    this.frames = new Frames(reader);
  }

  read(previous: Log | undefined): LogRecord | undefined {
    const { reader } = this;
    let scope = previous ? previous.scope : this.scopeAfter(undefined);
    let stretch = previous?.stretch ?? 0;
    for (let from = previous?.end ?? 0; scope; scope = this.scopeAfter(scope), stretch = 0) {
      for (const { records } = scope; stretch < records.length; stretch += 2, from = 0) {
        const limit = records[stretch + 1]!;
        const start = reader.nextLog(from || records[stretch]!, limit);
        if (start === limit) continue;
        const log = new Log(reader, scope, stretch, previous ? previous.position + 1 : 0, start);
        return admit(this.request, reader.readLog(log, limit), log, log);
      }
    }
    return undefined;
  }

  write(record: LogRecord, log: Log): ScopeFrame {
    writeMarks(record);
    const frame = this.frames.of(log.scope, record.envelopeChanges);
    this.reader.writer.log(log, this.draftOf(record, log));
    return frame;
  }

  wrap(runs: readonly Run<ScopeFrame>[]): void {
    const { writer } = this.reader;
    const request = writer.begin("request", this.frames.requestHead);
    for (const scopes of byResource(runs)) {
      const resource = writer.begin("resource", scopes[0]!.frame.resourceHead);
      for (const run of scopes) {
        const scope = writer.begin("scope", run.frame.scopeHead);
        writer.output.repeatRun(run);
        writer.end("scope", scope);
      }
      writer.end("resource", resource);
    }
    writer.end("request", request);
  }

  private scopeAfter(previous: Scope | undefined): Scope | undefined {
    const { reader } = this;
    let resource = previous?.resource;
    let index = previous ? previous.index + 2 : 0;
    for (; !resource || index >= resource.scopes.length; index = 0) {
      resource = new Resource(resource ? resource.index + 2 : 0);
      if (resource.index >= reader.resources.length) return undefined;
      reader.readResource(resource, reader.resources[resource.index]!, reader.resources[resource.index + 1]!);
    }
    const scope = new Scope(resource, index);
    reader.readScope(scope, resource.scopes[index]!, resource.scopes[index + 1]!);
    return scope;
  }

  /** A field stays in the part that it came in. A new one goes into a map body, else into the attributes. */
  private draftOf({ fields, isChanged, envelopeChanges }: LogRecord, log: Log): Draft | undefined {
    const written = envelopeChanges?.texts;
    const time = written && changedTime(log, written);
    const members = written && changedMembers(this.reader, log.rest, LOG_MEMBERS, written);
    if (!isChanged && time === undefined && !members) return undefined;
    const content = log.body === "map" ? NO_ROW : fields.find(CONTENT.id);
    if (content === NO_ROW || log.isAttribute(content)) return { fields, content: NO_ROW, time, members };
    fields.removeRow(content);
    return { fields, content, time, members };
  }
}

function byResource(runs: readonly Run<ScopeFrame>[]): Iterable<Run<ScopeFrame>[]> {
  const resources = new Map<ScopeFrame["resource"], Run<ScopeFrame>[]>();
  for (const run of runs) if (!resources.get(run.frame.resource)?.push(run)) resources.set(run.frame.resource, [run]);
  return resources.values();
}
