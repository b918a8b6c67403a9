import { Field, NOWHERE } from "../../record/field.js";
import { CONTENT, keyOf } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import type { Batch, Codec, Encoded } from "../../formats/codec.js";
import { Cutter, type Frame, regroup, type Run, sizeOf } from "../../formats/cutter.js";
import { changedTime } from "../../formats/event-time.js";
import { receive } from "../../formats/receive.js";
import { JsonReader } from "./json-reader.js";
import { type Draft, LATEST_SECOND, type Log, type Reader, type Resource, type Scope, TAG_PREFIX } from "./model.js";
import { ProtobufReader } from "./protobuf-reader.js";

/** An `ExportLogsServiceRequest` in protobuf. */
export const otlp: Codec = { decode: (request) => new OtlpBatch(new ProtobufReader(request)) };

/** The same in OTLP/JSON. */
export const otlpJson: Codec = { decode: (request) => new OtlpBatch(new JsonReader(request)) };

/** The most that the three levels spend on tags and lengths, or on names and brackets. */
const LEVEL_BYTES = 64;

const NO_FIELDS: readonly Field[] = [];

/** A range of the writer's output. */
type Head = readonly [start: number, end: number];

interface ScopeFrame extends Frame {
  readonly scope: Scope;
  readonly resourceHead: Head;
  readonly scopeHead: Head;
}

class OtlpBatch implements Batch {
  readonly records: LogRecord[];

  constructor(private readonly reader: Reader) {
    this.records = reader.logs.map((log, position) => receive(log.fields, position, log));
  }

  encode(results: readonly LogRecord[], maxBytes: number): Encoded {
    const writer = this.reader.writer();
    const { output } = writer;
    const head = (write: () => void): Head => {
      const start = output.length;
      write();
      return [start, output.length];
    };
    const cutter = new Cutter<ScopeFrame>(output, maxBytes, (record) => {
      const log = this.logOf(record);
      writer.log(log, draftOf(record, log));
    });

    const requestHead = head(() => writer.copy(this.reader.rest));
    for (const records of regroup(results, (record) => this.resourceIdOf(record)).values()) {
      const { resource } = this.logOf(records[0]!).scope;
      const resourceHead = head(() => writer.resourceHead(resource, attributesOf(resource, records[0]!)));
      let frame: ScopeFrame | undefined;
      for (const record of records) {
        const { scope } = this.logOf(record);
        if (frame?.scope !== scope) {
          const scopeHead = head(() => writer.copy(scope.rest));
          const overhead = LEVEL_BYTES + lengthOf(requestHead) + lengthOf(resourceHead) + lengthOf(scopeHead);
          frame = { scope, resourceHead, scopeHead, overhead };
        }
        cutter.add(record, frame);
      }
    }

    return cutter.finish((runs: readonly Run<ScopeFrame>[]) => {
      const message = writer.message(sizeOf(runs));
      const request = message.begin("request", output.slice(...requestHead));
      let resource = NOWHERE;
      runs.forEach(({ frame: { resourceHead, scopeHead }, start, end }, index) => {
        if (resourceHead !== runs[index - 1]?.frame.resourceHead) {
          resource = message.begin("resource", output.slice(...resourceHead));
        }
        const scope = message.begin("scope", output.slice(...scopeHead));
        message.append(output.slice(start, end));
        message.end("scope", scope);
        if (resourceHead !== runs[index + 1]?.frame.resourceHead) message.end("resource", resource);
      });
      message.end("request", request);
      return message.finish();
    });
  }

  private logOf({ position }: LogRecord): Log {
    return this.reader.logs[position]!;
  }

  /** Equal for records that came under one resource, and whose rules changed it alike. */
  private resourceIdOf(record: LogRecord): number | string {
    const { id } = this.logOf(record).scope.resource;
    if (!record.envelopeChanges) return id;
    const changes = changedTags(record);
    return changes.length === 0 ? id : JSON.stringify([id, changes]);
  }
}

function lengthOf([start, end]: Head): number {
  return end - start;
}

function changedTags({ envelopeChanges }: LogRecord): [name: string, text: string | null][] {
  return [...(envelopeChanges ?? [])].filter(([name]) => name.startsWith(TAG_PREFIX));
}

function attributesOf(resource: Resource, record: LogRecord): readonly Field[] {
  let { attributes } = resource;
  for (const [name, text] of changedTags(record)) {
    const key = keyOf(name.slice(TAG_PREFIX.length));
    const position = attributes.findIndex((field) => field.key.equals(key));
    attributes = attributes.filter((field) => !field.key.equals(key));
    if (text !== null) attributes.splice(position === -1 ? attributes.length : position, 0, Field.holding(key, text));
  }
  return attributes;
}

/** A field stays in the part that it came in. A new one goes into a map body, else into the attributes. */
function draftOf(record: LogRecord, log: Log): Draft | undefined {
  const time = changedTime(record, LATEST_SECOND);
  if (!record.isChanged && time === undefined) return undefined;
  if (log.body === "map" && !log.hasAttributes) {
    return { attributes: NO_FIELDS, members: record.fields, content: undefined, time };
  }
  const attributes: Field[] = [];
  const members: Field[] = [];
  let content: Field | undefined;
  for (const field of record.fields) {
    if (log.body === "map") (isFromAttributes(field, log) ? attributes : members).push(field);
    else if (isBody(field, log)) content = field;
    else attributes.push(field);
  }
  return { attributes, members, content, time };
}

function isFromAttributes({ start }: Field, log: Log): boolean {
  return start !== NOWHERE && (start < log.bodyStart || start >= log.bodyEnd);
}

/** Whatever is named `content` is, but for an attribute that came under that name. */
function isBody(field: Field, log: Log): boolean {
  if (field.isUntouched || !field.key.equals(CONTENT)) return false;
  if (log.body === "content" || !isFromAttributes(field, log)) return true;
  return !log.fields.some(({ start, key }) => start === field.start && key.equals(CONTENT));
}
