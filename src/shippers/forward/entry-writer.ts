import { changedTime, type EventTime } from "../../formats/event-time.js";
import { MsgpackReader } from "../../formats/msgpack/reader.js";
import { memberReader } from "../../formats/msgpack/source.js";
import { MsgpackWriter } from "../../formats/msgpack/writer.js";
import { copyOut } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, MsgpackType, Row } from "../../kernel/layout.js";
import type { WrittenTexts } from "../../record/envelope.js";
import { type FieldList, keyOfRow } from "../../record/field-list.js";
import { writeMarks } from "../../record/marks.js";
import { TIME_NS_PART } from "../../record/protocol-names.js";
import type { LogRecord } from "../../record/record.js";
import { editedChildren, formOf, valueOf } from "../../record/row-values.js";
import { setRange } from "../../record/row-writes.js";
import type { Section } from "../../record/section.js";
import type { Workspace } from "../../record/workspace.js";
import { RuleError } from "../../runtime/errors.js";
import type { Entry } from "./entry.js";

/** Levels of a record that Fluent Bit's input takes: its parser has 64, and the request needs some. */
const DEEPEST_RECORD = 60;
const DEEPEST_METADATA = DEEPEST_RECORD - 1;

/** Writes entries in the form that they came in. What no rule wrote is copied. */
export class EntryWriter extends MsgpackWriter {
  constructor(private readonly workspace: Workspace) {
    super();
  }

  entry(record: LogRecord, entry: Entry): void {
    writeMarks(record);
    const { envelopeChanges: changes } = record;
    this.head(entry, newTime(entry, changes?.texts), entry.metadataApart ? undefined : changes?.sections?.[0]);
    const start = this.length;
    this.deepest = 1;
    if (record.isChanged || !entry.isMap) this.map(record.fields, 1);
    else this.copy(entry.recordStart, entry.end);
    if (this.deepest + entry.containers <= DEEPEST_RECORD) return;
    if (!this.isDeeperThan(start, DEEPEST_RECORD)) return;
    if (!record.error)
      throw new RuleError(`the record is nested deeper than Fluent Bit takes (${DEEPEST_RECORD} levels)`);
    this.length = start;
    for (const row of record.fields.rows()) this.flatten(row);
    this.map(record.fields, 1);
  }

  /** The marker that opens a group, with the group's sections as rules left them. */
  opening(marker: Entry, [metadata, body]: readonly Section[]): void {
    this.head(marker, undefined, metadata);
    if (body?.isEdited) this.map(body.values(), 1);
    else this.copy(marker.recordStart, marker.end);
  }

  metadata(section: Section): void {
    const start = this.length;
    this.deepest = 1;
    this.map(section.values(), 1);
    if (this.deepest === 1 || !this.isDeeperThan(start, DEEPEST_METADATA)) return;
    throw new RuleError(`the metadata is nested deeper than Fluent Bit takes (${DEEPEST_METADATA} levels)`);
  }

  /** All that stands before the record. An entry without metadata gets the form that has it, where rules wrote some. */
  private head(entry: Entry, time: EventTime | number | undefined, metadata: Section | undefined): void {
    const { start, headStart, timeStart, timeEnd, recordStart } = entry;
    if (time === undefined && !metadata?.isEdited) return this.copy(start, recordStart);
    this.copy(start, metadata?.isEdited ? headStart : timeStart);
    if (metadata?.isEdited) this.arrayHeader(2);
    if (time === undefined) this.copy(timeStart, timeEnd);
    else if (typeof time === "number") this.value(time);
    else this.eventTime(time);
    if (metadata?.isEdited) this.metadata(metadata);
    else this.copy(timeEnd, recordStart);
  }

  /** Of the value that was written last, from the offset `start`. */
  private isDeeperThan(start: number, levels: number): boolean {
    return new MsgpackReader(this.addressOf(start), this.addressOf(this.length)).isDeeperThan(levels);
  }

  private map(members: FieldList, depth: number): void {
    const { first, end, size, otherKeys } = members;
    this.mapHeader(size);
    if (otherKeys) return this.entriesWithOtherKeys(members, depth);
    for (let row = first; (row = kernel.call.writeMapEntries(row << 2, end << 2) >> 2) < end; row += Row.Size) {
      this.string(keyOfRow(row).name);
      this.rowValue(row, depth);
    }
  }

  /** A key that is no string, such as a number, stays what it was when its value changes. */
  private entriesWithOtherKeys(members: FieldList, depth: number): void {
    for (const row of members.rows()) {
      const { words } = kernel;
      const isUntouched = words[row + Row.Kind]! & Kind.EncodedMember;
      const range = members.otherKeys!.get(words[row + Row.Name]!);
      const key = isUntouched ? memberReader(row) : range && new MsgpackReader(...range);
      if (key) this.copy(key.position, key.skip());
      else this.string(keyOfRow(row).name);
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
    const start = this.length;
    this.rowValue(row, 1);
    if (this.isDeeperThan(start, DEEPEST_RECORD - 1)) {
      const place = this.workspace.hold(copyOut(this.addressOf(start), this.addressOf(this.length)));
      setRange(row, Kind.Held, place, place + 1);
    }
    this.length = start;
  }
}

/** A time cannot be dropped, since every entry has one. Whole seconds stay so, unless a rule names the nanoseconds. */
function newTime(entry: Entry, written: WrittenTexts | undefined): EventTime | number | undefined {
  const time = entry.seconds === undefined ? { seconds: 0, nanoseconds: 0 } : written && changedTime(entry, written);
  if (!time) return undefined;
  const isWhole = new MsgpackReader(entry.timeStart, entry.timeEnd).peek() === MsgpackType.Uint;
  return isWhole && !(time.nanoseconds > 0 && written?.has(TIME_NS_PART)) ? time.seconds : time;
}
