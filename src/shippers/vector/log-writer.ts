import { onlyContent } from "../../formats/plain-content.js";
import { writeTimestamp } from "../../formats/protobuf/timestamp.js";
import { ENTRY_KEY, ENTRY_VALUE, insideOf, ITEM } from "../../formats/protobuf/value-source.js";
import { ValueWriter } from "../../formats/protobuf/value-writer.js";
import { varintLength } from "../../formats/protobuf/writer.js";
import { arenaMark, copyToArena } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
import { ProtoReader } from "../../kernel/protobuf-reader.js";
import { type FieldList, keyOfRow, NO_ROW } from "../../record/field-list.js";
import { writeMarks } from "../../record/marks.js";
import type { LogRecord } from "../../record/record.js";
import { setRange } from "../../record/row-writes.js";
import type { Section } from "../../record/section.js";
import type { Workspace } from "../../record/workspace.js";
import { checkFields, checkValue } from "./acceptance.js";
import { type Log, TIMESTAMP } from "./log.js";
import * as tags from "./tags.js";

/** Writes logs that Vector's source takes, and throws for any other. */
export class LogWriter extends ValueWriter {
  constructor(workspace: Workspace) {
    super(workspace, tags.VALUE, false);
  }

  log(record: LogRecord, log: Log): void {
    const { fields, envelopeChanges } = record;
    writeMarks(record);
    if (record.error) for (const row of fields.rows()) this.makeAcceptable(row);
    const time = record.isChanged || envelopeChanges ? log.settleTime(fields, envelopeChanges) : undefined;
    const content = log.isContent && !time ? onlyContent(fields) : NO_ROW;
    if (content) checkValue(this.workspace, content, 0);
    else checkFields(fields);
    const metadata = envelopeChanges?.sections?.[0];
    if (!record.isChanged && time === undefined && !metadata) return this.copy(log.start, log.end);

    const width = varintLength(log.end - log.start);
    const wrapper = this.open(tags.EVENT, width);
    const hasOnlyLog = log.logFieldStart === log.wrapperStart && log.logEnd === log.end;
    if (!hasOnlyLog) this.copyAllBut(tags.LOG, new ProtoReader(log.wrapperStart, log.end));
    const opened = this.open(tags.LOG, width);
    if (content) this.root(content);
    else this.entries(tags.LOG_FIELD, fields);
    if (time) this.entryOf(TIMESTAMP.name, () => writeTimestamp(this, tags.VALUE.timestamp, time));
    for (const rest = new ProtoReader(log.restStart, log.logEnd); rest.next();) {
      if (rest.tag === tags.LOG_FIELD || rest.tag === tags.LOG_VALUE) continue;
      if (!metadata || (rest.tag !== tags.LOG_METADATA && rest.tag !== tags.LOG_OLD_METADATA))
        this.copy(rest.start, rest.end);
    }
    if (metadata) this.metadata(metadata, log, !record.error);
    this.close(opened, width);
    this.close(wrapper, width);
  }

  /** Writes it in both places where it came in both, and leaves the secrets and the ids beside it. */
  private metadata(section: Section, log: Log, mayFail: boolean): void {
    const values = section.values();
    if (mayFail) checkFields(values);
    const [old, full] = [tags.LOG_OLD_METADATA, tags.LOG_METADATA].map((tag) => {
      const reader = new ProtoReader(log.restStart, log.logEnd);
      return reader.seek(tag) ? reader.inner() : undefined;
    });
    if (old) this.map(tags.LOG_OLD_METADATA, values);
    if (old && !full) return;
    const opened = this.open(tags.LOG_METADATA);
    this.map(tags.METADATA_VALUE, values);
    if (full) this.copyAllBut(tags.METADATA_VALUE, full);
    this.close(opened);
  }

  private map(tag: number, values: FieldList): void {
    const value = this.open(tag);
    const map = this.open(tags.VALUE.map);
    this.entries(ITEM, values);
    this.close(map);
    this.close(value);
  }

  /** A root that is no map travels beside a dummy entry, as Vector's own sink sends it. */
  private root(content: number): void {
    this.entryOf(".", () => this.int64(tags.VALUE.null, 0));
    this.rowValue(tags.LOG_VALUE, content, 0);
  }

  private entryOf(name: string, writeKind: () => void): void {
    const entry = this.open(tags.LOG_FIELD);
    this.string(ENTRY_KEY, name);
    const value = this.open(ENTRY_VALUE);
    writeKind();
    this.close(value);
    this.close(entry);
  }

  /** A failed record must still leave, so a field that Vector would not take goes as its bytes. */
  private makeAcceptable(row: number): void {
    try {
      checkValue(this.workspace, row);
    } catch {
      const { start, end } = this.bytesOf(row);
      setRange(row, Kind.AnyText, start, end);
    }
  }

  /** A field that a guard has edited is encoded anew: the bytes that it came in still have what the guard took out. */
  private bytesOf(row: number): { start: number; end: number } {
    if (kernel.words[row + Row.Kind]! & Kind.Received) {
      const { end: start, limit: end } = insideOf(row);
      return { start, end };
    }
    const entry = this.aside(() => {
      this.string(ENTRY_KEY, keyOfRow(row).name);
      this.rowValue(ENTRY_VALUE, row);
    });
    return { start: copyToArena(entry), end: arenaMark() };
  }
}
