import type { Admitted } from "../../formats/admit.js";
import { acceptTime, changedTime, type EventTime, isTimeName, readTime, TIME_NAMES } from "../../formats/event-time.js";
import { formatTimestamp, readTimestamp } from "../../formats/protobuf/timestamp.js";
import type { ValueSource } from "../../formats/protobuf/value-source.js";
import { clearTape, tapeEnd, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
import { eraseFieldAt, ProtoReader } from "../../kernel/protobuf-reader.js";
import type { Envelope, EnvelopeChanges, QuickScan, WrittenTexts } from "../../record/envelope.js";
import { FieldList, NO_ROW } from "../../record/field-list.js";
import { keyOf } from "../../record/key.js";
import { findRow } from "../../record/path.js";
import { META_PREFIX } from "../../record/protocol-names.js";
import { formOf } from "../../record/row-values.js";
import { setRange } from "../../record/row-writes.js";
import type { Section } from "../../record/section.js";
import type { Workspace } from "../../record/workspace.js";
import { Span } from "../../values/span.js";
import { LATEST_SECOND } from "./acceptance.js";
import { metadataSection } from "./metadata.js";
import * as tags from "./tags.js";

export const TIMESTAMP = keyOf("timestamp");
const INGEST_TIMESTAMP = keyOf("vector.ingest_timestamp");
/** The entry `{".": null}`, which Vector puts beside a root that is no map. */
const DUMMY_BYTES = 9;
const NO_NAMES: readonly string[] = [];

/** An `EventWrapper` that holds a `Log`. */
export class Log implements Admitted, Envelope {
  fault: string | undefined = undefined;
  /** Whether the root is no map, and so the field `content`. */
  isContent = false;
  /** The range of the wrapper with its tag, of what it holds, and of the `Log` with its tag and of what that holds. */
  readonly start: number;
  readonly end: number;
  readonly wrapperStart: number;
  readonly logFieldStart: number;
  readonly logStart: number;
  readonly logEnd: number;
  /** Where the first of the `Log`'s fields that are no part of the root starts; `logEnd` for none. */
  restStart: number;
  /** The range of the entry `timestamp`, and of its value. Empty where there is none. */
  private timeEntryStart = 0;
  private timeEntryEnd = 0;
  private timeStart = 0;
  private timeEnd = 0;
  private knownSections: readonly Section[] | undefined = undefined;

  constructor(
    private readonly source: ValueSource,
    private readonly workspace: Workspace,
    readonly position: number,
    event: ProtoReader,
    log: ProtoReader,
  ) {
    this.start = event.start;
    this.end = event.end;
    this.wrapperStart = event.valueStart;
    this.logFieldStart = log.start;
    this.logStart = log.valueStart;
    this.logEnd = this.restStart = log.end;
  }

  readFields(): FieldList {
    let rootField = 0;
    clearTape();
    for (const reader = new ProtoReader(this.logStart, this.logEnd); reader.next();) {
      if (reader.tag === tags.LOG_FIELD) reader.takeEntries();
      else if (reader.tag === tags.LOG_VALUE) rootField ||= reader.start;
      else this.restStart = Math.min(this.restStart, reader.start);
    }
    if (rootField) this.readRoot(new ProtoReader(rootField, this.logEnd));
    const fields = FieldList.ofTape(this.workspace, tapeStart(), Kind.Text, true);
    this.fault = this.source.nestingFault(fields, this.end - this.start);
    const time = fields.find(TIMESTAMP.id);
    if (time !== NO_ROW && formOf(time) === Kind.Encoded) {
      const { words } = kernel;
      this.timeEntryStart = words[time + Row.MemberStart]!;
      this.timeEntryEnd = words[time + Row.MemberEnd]!;
      this.timeStart = words[time + Row.Start]!;
      this.timeEnd = words[time + Row.End]!;
    }
    return fields;
  }

  get names(): readonly string[] {
    return TIME_NAMES;
  }

  get freeTexts(): readonly string[] {
    return NO_NAMES;
  }

  owns(name: string): boolean {
    return isTimeName(name) || name.startsWith(META_PREFIX);
  }

  read(name: string, written?: WrittenTexts): string | undefined {
    return readTime(this, name, written);
  }

  accept(name: string, text: string): string {
    return acceptTime(name, text, LATEST_SECOND);
  }

  sections(): readonly Section[] {
    return (this.knownSections ??= [metadataSection(this.source, this.workspace, this.restStart, this.logEnd)]);
  }

  someOwnRange(scan: QuickScan): boolean {
    for (const rest = new ProtoReader(this.restStart, this.logEnd); rest.next();) {
      if (rest.tag === tags.LOG_OLD_METADATA && scan(rest.valueStart, rest.end, this.source)) return true;
      if (rest.tag !== tags.LOG_METADATA) continue;
      for (const full = rest.inner(); full.next();) {
        if (full.tag === tags.METADATA_VALUE && scan(full.valueStart, full.end, this.source)) return true;
      }
    }
    return false;
  }

  time(): EventTime | undefined {
    const time = this.timestampIn(this.timeStart, this.timeEnd) ?? this.ingestTime();
    return time && readTimestamp(time);
  }

  prepareToShow(fields: FieldList, changes: EnvelopeChanges | undefined): void {
    const time = this.settleTime(fields, changes);
    if (!time) return;
    const { kind, start, end } = Span.of(formatTimestamp(time));
    setRange(fields.append(TIMESTAMP.id), kind, start, end);
  }

  /**
   * Gives the time that rules set, whose `timestamp` is still to be added. The event's own goes only where a rule drops
   * `__time__`, not with `e_keep_fields` or a pattern: Vector's source would stamp the log with the time of its return.
   */
  settleTime(fields: FieldList, changes: EnvelopeChanges | undefined): EventTime | null | undefined {
    const time = changes && changedTime(this, changes.texts);
    const row = fields.find(TIMESTAMP.id);
    if (time || (time === null && this.isOwnTime(row))) {
      fields.remove(TIMESTAMP.id);
    } else if (time === undefined && row === NO_ROW && this.timestampIn(this.timeStart, this.timeEnd)) {
      const restored = fields.append(TIMESTAMP.id);
      setRange(restored, Kind.Encoded | Kind.EncodedMember | Kind.Received, this.timeStart, this.timeEnd);
      kernel.words[restored + Row.MemberStart] = this.timeEntryStart;
      kernel.words[restored + Row.MemberEnd] = this.timeEntryEnd;
    }
    return time;
  }

  /** `value` shadows the entries of `fields`, which are on the tape and should be just a dummy. */
  private readRoot(value: ProtoReader): void {
    for (let row = tapeStart(); row < tapeEnd(); row += Row.Size) {
      const entry = kernel.words[row + Row.MemberStart]!;
      if (kernel.words[row + Row.MemberEnd]! - entry > DUMMY_BYTES) eraseFieldAt(entry, this.logEnd);
    }
    value.seek(tags.LOG_VALUE);
    const { valueStart: start, end } = value;
    const root = this.source.kind(start, end);
    this.isContent = root.tag !== tags.VALUE.map;
    clearTape();
    if (this.isContent) this.source.pushContent(start, end);
    else this.source.pushEntries(root);
  }

  private isOwnTime(row: number): boolean {
    const isUntouched = row !== NO_ROW && (kernel.words[row + Row.Kind]! & Kind.EncodedMember) !== 0;
    return isUntouched && this.timestampIn(this.timeStart, this.timeEnd) !== undefined;
  }

  /** With `log_namespace` on, the time is in the metadata. */
  private ingestTime(): ProtoReader | undefined {
    const row = findRow(this.sections()[0]!.values(), INGEST_TIMESTAMP);
    if (row === NO_ROW || formOf(row) !== Kind.Encoded) return undefined;
    return this.timestampIn(kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!);
  }

  private timestampIn(start: number, end: number): ProtoReader | undefined {
    const kind = start === end ? undefined : this.source.kind(start, end);
    return kind?.tag === tags.VALUE.timestamp ? kind : undefined;
  }
}
