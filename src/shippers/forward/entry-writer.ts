import { changedTime } from "../../formats/event-time.js";
import { MsgpackReader } from "../../formats/msgpack/reader.js";
import { memberReader, readerOf } from "../../formats/msgpack/source.js";
import { MsgpackWriter } from "../../formats/msgpack/writer.js";
import { copyOut } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, MsgpackType, Row } from "../../kernel/layout.js";
import { type FieldList, keyOfRow } from "../../record/field-list.js";
import { writeMarks } from "../../record/marks.js";
import type { LogRecord } from "../../record/record.js";
import { editedChildren, formOf, valueOf } from "../../record/row-values.js";
import { setRange } from "../../record/row-writes.js";
import type { Workspace } from "../../record/workspace.js";
import { RuleError } from "../../runtime/errors.js";
import { type Entry, LATEST_SECOND } from "./entry.js";

/** Levels of a record that Fluent Bit's input takes: its parser has 64, and the request needs some. */
const DEEPEST_RECORD = 60;

/** Writes entries in the form that they came in. What no rule wrote is copied. */
export class EntryWriter extends MsgpackWriter {
  constructor(private readonly workspace: Workspace) {
    super();
  }

  entry(record: LogRecord, entry: Entry): void {
    writeMarks(record);
    this.head(record, entry);
    const start = this.length;
    this.deepest = 1;
    if (record.isChanged || !entry.isMap) this.map(record.fields, 1);
    else this.copy(entry.recordStart, entry.end);
    if (this.deepest + entry.containers <= DEEPEST_RECORD) return;
    if (!new MsgpackReader(this.addressOf(start), this.addressOf(this.length)).isDeeperThan(DEEPEST_RECORD)) return;
    if (!record.error)
      throw new RuleError(`the record is nested deeper than Fluent Bit takes (${DEEPEST_RECORD} levels)`);
    this.length = start;
    for (const row of record.fields.rows()) this.flatten(row);
    this.map(record.fields, 1);
  }

  /** All that stands before the record. A time cannot be dropped, since every entry has one. */
  private head({ envelopeChanges }: LogRecord, entry: Entry): void {
    const isTimeless = entry.seconds === undefined;
    const time = isTimeless ? { seconds: 0, nanoseconds: 0 } : changedTime(entry, envelopeChanges, LATEST_SECOND);
    if (!time) return this.copy(entry.start, entry.recordStart);
    this.copy(entry.start, entry.timeStart);
    if (new MsgpackReader(entry.timeStart, entry.timeEnd).peek() === MsgpackType.Uint) this.value(time.seconds);
    else this.eventTime(time);
    this.copy(entry.timeEnd, entry.recordStart);
  }

  private map({ first, end, size }: FieldList, depth: number): void {
    this.mapHeader(size);
    for (let row = first; (row = kernel.call.writeMapEntries(row << 2, end << 2) >> 2) < end; row += Row.Size) {
      this.string(keyOfRow(row).name);
      this.rowValue(row, depth);
    }
  }

  private rowValue(row: number, depth: number): void {
    const kind = kernel.words[row + Row.Kind]!;
    if (kind & Kind.Received) {
      const member = memberReader(row);
      return this.copy(member.skip(kind & Kind.Bare ? 0 : 1), member.end);
    }
    if (formOf(row) !== Kind.Edited) return this.value(valueOf(this.workspace, row), depth);
    const children = editedChildren(this.workspace, row);
    const inside = this.enter(depth);
    if (!children.isList) return this.map(children, inside);
    this.arrayHeader(children.size);
    for (const item of children.rows()) this.rowValue(item, inside);
  }

  /** A failed record must still leave, and would cost its whole message: a field that is too deep goes as its bytes. */
  private flatten(row: number): void {
    if (formOf(row) !== Kind.Encoded || !readerOf(row).isDeeperThan(DEEPEST_RECORD - 1)) return;
    const place = this.workspace.hold(copyOut(kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!));
    setRange(row, Kind.Held, place, place + 1);
  }
}
