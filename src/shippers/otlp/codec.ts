import { admit } from "../../formats/admit.js";
import type { Codec, Format, Frame, Request, Run } from "../../formats/codec.js";
import { changedTime } from "../../formats/event-time.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
import { type FieldList, NO_ROW } from "../../record/field-list.js";
import { CONTENT, keyOf } from "../../record/key.js";
import { writeMarks } from "../../record/marks.js";
import type { LogRecord } from "../../record/record.js";
import { setRange } from "../../record/row-writes.js";
import { Span } from "../../values/span.js";
import { JsonReader } from "./json-reader.js";
import { type Draft, LATEST_SECOND, Log, type Reader, Resource, Scope, TAG_PREFIX } from "./model.js";
import { ProtobufReader } from "./protobuf-reader.js";

/** An `ExportLogsServiceRequest` in protobuf. */
export const otlp: Codec = { open: (request) => new ExportRequest(request, new ProtobufReader(request)) };

/** The same in OTLP/JSON. */
export const otlpJson: Codec = { open: (request) => new ExportRequest(request, new JsonReader(request)) };

/** The most that the three levels spend on tags and lengths, or on names and brackets. */
const LEVEL_BYTES = 64;
const MOST_FRAMES = 1000;

type TagChanges = [name: string, text: string | null][];

/** Its group is equal for records that came under one resource, and whose rules changed that alike. */
interface ScopeFrame extends Frame {
  readonly resourceHead: Buffer;
  readonly scopeHead: Buffer;
}

class ExportRequest implements Format<Log, ScopeFrame> {
  private readonly requestHead: Buffer;
  /** The last frame of each group. */
  private readonly frames = new Map<Frame["group"], ScopeFrame>();

  constructor(
    private readonly request: Request,
    private readonly reader: Reader,
  ) {
    this.requestHead = reader.writer.output.aside(() => reader.writer.copy(reader.rest));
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
    const changes =
      record.envelopeChanges && [...record.envelopeChanges].filter(([name]) => name.startsWith(TAG_PREFIX));
    const frame = this.frameOf(log.scope, changes?.length ? changes : undefined);
    this.reader.writer.log(log, draftOf(record, log));
    return frame;
  }

  wrap(runs: readonly Run<ScopeFrame>[]): void {
    const { writer } = this.reader;
    const request = writer.begin("request", this.requestHead);
    let resource = 0;
    runs.forEach((run, index) => {
      const { group, resourceHead, scopeHead } = run.frame;
      if (group !== runs[index - 1]?.frame.group) resource = writer.begin("resource", resourceHead);
      const scope = writer.begin("scope", scopeHead);
      writer.output.repeatRun(run);
      writer.end("scope", scope);
      if (group !== runs[index + 1]?.frame.group) writer.end("resource", resource);
    });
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

  private frameOf({ resource, index: id, rest }: Scope, changes: TagChanges | undefined): ScopeFrame {
    const group = changes ? JSON.stringify([resource.index, changes]) : resource.index;
    const known = this.frames.get(group);
    if (known?.id === id) return known;
    const { reader } = this;
    const { writer } = reader;
    const resourceHead =
      known?.resourceHead ??
      writer.output.aside(() => writer.resourceHead(resource, changed(reader.attributesOf(resource), changes ?? [])));
    const scopeHead = writer.output.aside(() => writer.copy(rest));
    const overhead = LEVEL_BYTES + this.requestHead.length + resourceHead.length + scopeHead.length;
    if (this.frames.size >= MOST_FRAMES) this.frames.clear();
    const frame = { group, id, overhead, resourceHead, scopeHead };
    this.frames.set(group, frame);
    return frame;
  }
}

function changed(attributes: FieldList, changes: TagChanges): FieldList {
  for (const [name, text] of changes) {
    const { id } = keyOf(name.slice(TAG_PREFIX.length));
    const row = attributes.find(id);
    if (text === null) {
      attributes.remove(id);
      continue;
    }
    if (row !== NO_ROW) attributes.removeRepeats(row);
    const { kind, start, end } = Span.of(text);
    setRange(row || attributes.append(id), kind, start, end);
  }
  return attributes;
}

/** A field stays in the part that it came in. A new one goes into a map body, else into the attributes. */
function draftOf({ fields, isChanged, envelopeChanges }: LogRecord, log: Log): Draft | undefined {
  const time = changedTime(log, envelopeChanges, LATEST_SECOND);
  if (!isChanged && time === undefined) return undefined;
  const content = log.body === "map" ? NO_ROW : fields.find(CONTENT.id);
  if (content === NO_ROW || !isBody(content, log)) return { fields, content: NO_ROW, time };
  fields.removeRow(content);
  return { fields, content, time };
}

/** Whatever is named `content` is, but for an attribute that came under that name. */
function isBody(content: number, log: Log): boolean {
  const kind = kernel.words[content + Row.Kind]!;
  return (
    !(kind & Kind.EncodedMember) &&
    (log.body === "content" || (kind & (Kind.Attribute | Kind.Renamed)) !== Kind.Attribute)
  );
}
