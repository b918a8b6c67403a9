import { type Field, NOWHERE } from "../../record/field.js";
import { type Key, keyOf } from "../../record/key.js";
import { parseEventTime, TIME } from "../../formats/event-time.js";
import { ProtoReader } from "../../formats/protobuf/reader.js";
import { readTimestamp } from "../../formats/protobuf/timestamp.js";
import type { ValueSource } from "../../formats/protobuf/value-source.js";
import type { Arrival } from "../../formats/receive.js";
import { LATEST_SECOND } from "./acceptance.js";
import * as tags from "./tags.js";

export const TIMESTAMP = keyOf("timestamp");
const VECTOR = keyOf("vector");
const INGEST_TIMESTAMP = keyOf("ingest_timestamp");

/** An `EventWrapper` that holds a `Log`. */
export class Log implements Arrival {
  readonly fields: Field[] = [];
  readonly fault: string | undefined;
  /** Whether the root is no map, and so the field `content`. */
  readonly isContent: boolean = false;
  /** The range of the wrapper with its tag, of what it holds, and of what the `Log` holds. */
  readonly start: number;
  readonly end: number;
  readonly wrapperStart: number;
  readonly logStart: number;
  readonly logEnd: number;
  /** Where the first of the `Log`'s fields that are no part of the root starts; `logEnd` for none. */
  readonly restStart: number;

  constructor(
    private readonly source: ValueSource,
    event: ProtoReader,
    log: ProtoReader,
  ) {
    this.start = event.start;
    this.end = event.end;
    this.wrapperStart = event.valueStart;
    this.logStart = log.valueStart;
    this.logEnd = this.restStart = log.end;
    let [rootStart, rootEnd] = [NOWHERE, NOWHERE];
    for (const reader = log.inner(); reader.next();) {
      if (reader.tag === tags.LOG_FIELD) this.fields.push(source.entry(reader));
      else if (reader.tag === tags.LOG_VALUE) [rootStart, rootEnd] = [reader.valueStart, reader.end];
      else this.restStart = Math.min(this.restStart, reader.start);
    }
    if (rootStart !== NOWHERE) {
      // `value` wins, and `fields` then holds only a dummy.
      const root = source.kind(rootStart, rootEnd);
      this.isContent = root.tag !== tags.VALUE.map;
      this.fields = this.isContent ? [source.content(rootStart, rootEnd)] : source.entries(root);
    }
    this.fault = source.nestingFault(this.fields, this.end - this.start);
  }

  owns(name: string): boolean {
    return name === TIME;
  }

  names(): string[] {
    return this.read() === undefined ? [] : [TIME];
  }

  read(): string | undefined {
    const field = this.timeField() ?? this.ingestTime();
    return field && String(readTimestamp(this.source.kindOf(field)).seconds);
  }

  validate(_name: string, text: string): void {
    parseEventTime(text, LATEST_SECOND);
  }

  /** The field `timestamp` as it came, where it is one. */
  timeField(): Field | undefined {
    return this.timestampIn(this.fields, TIMESTAMP);
  }

  /** With `log_namespace` on, the time is in the metadata. */
  private ingestTime(): Field | undefined {
    const { source } = this;
    const log = new ProtoReader(source.input, this.restStart, this.logEnd);
    const metadata = log.seek(tags.LOG_METADATA) ? log.inner() : undefined;
    if (!metadata?.seek(tags.METADATA_VALUE)) return undefined;
    const namespaces = source.content(metadata.valueStart, metadata.end).open();
    return this.timestampIn(fieldNamed(namespaces ?? [], VECTOR)?.open() ?? [], INGEST_TIMESTAMP);
  }

  private timestampIn(fields: readonly Field[], key: Key): Field | undefined {
    const field = fieldNamed(fields, key);
    return field && this.source.kindOf(field).tag === tags.VALUE.timestamp ? field : undefined;
  }
}

export function fieldNamed(fields: readonly Field[], key: Key): Field | undefined {
  for (let index = fields.length - 1; index >= 0; index--) if (fields[index]!.key.equals(key)) return fields[index];
  return undefined;
}
