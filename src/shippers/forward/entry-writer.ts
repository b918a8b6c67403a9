import { Field } from "../../record/field.js";
import type { LogRecord } from "../../record/record.js";
import { RuleError } from "../../runtime/errors.js";
import { Input } from "../../formats/bytes/input.js";
import { scratch } from "../../formats/bytes/output.js";
import { changedTime } from "../../formats/event-time.js";
import { lastOfRun } from "../../formats/wire-values.js";
import { type Entry, LATEST_SECOND } from "./entry.js";
import { FORMATS } from "../../formats/msgpack/formats.js";
import { MsgpackReader } from "../../formats/msgpack/reader.js";
import { MsgpackWriter } from "../../formats/msgpack/writer.js";

/** Levels of a record that Fluent Bit's input takes: its parser has 64, and the request needs some. */
const DEEPEST_RECORD = 60;

/** Writes entries in the form that they came in. What no rule wrote is copied. */
export class EntryWriter extends MsgpackWriter {
  constructor(private readonly input: Input) {
    super(scratch());
  }

  entry(record: LogRecord, entry: Entry): void {
    this.head(record, entry);
    const start = this.length;
    this.deepest = 1;
    if (record.isChanged || !entry.isMap) this.map(record.fields, 1);
    else this.copy(this.input, entry.recordStart, entry.end);
    if (this.deepest + entry.containers <= DEEPEST_RECORD) return;
    if (!new MsgpackReader(new Input(this.bytes), start).isDeeperThan(DEEPEST_RECORD)) return;
    if (!record.error)
      throw new RuleError(`the record is nested deeper than Fluent Bit takes (${DEEPEST_RECORD} levels)`);
    this.length = start;
    this.map(
      record.fields.map((field) => this.flattened(field)),
      1,
    );
  }

  /** All that stands before the record. A time cannot be dropped, since every entry has one. */
  private head(record: LogRecord, entry: Entry): void {
    const time = entry.seconds === undefined ? { seconds: 0, nanoseconds: 0 } : changedTime(record, LATEST_SECOND);
    if (!time) return this.copy(this.input, entry.start, entry.recordStart);
    this.copy(this.input, entry.start, entry.timeStart);
    if (FORMATS[this.input.bytes[entry.timeStart]!]!.type === "uint") this.value(time.seconds);
    else this.eventTime(time);
    this.copy(this.input, entry.timeEnd, entry.recordStart);
  }

  private map(fields: readonly Field[], depth: number): void {
    this.mapHeader(fields.length);
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index]!;
      if (field.isUntouched) {
        index = lastOfRun(fields, index);
        this.copy(this.input, field.start, fields[index]!.end);
        continue;
      }
      const { written } = field;
      if (typeof written === "string" && this.shortMember(field.key, written)) continue;
      this.name(field.key);
      if (field.source) this.copy(this.input, field.valueStart, field.end);
      else if (field.members) this.map(field.members, this.enter(depth));
      else this.value(written!, depth);
    }
  }

  /** A failed record must still leave, and would cost its whole message: a field that is too deep goes as its bytes. */
  private flattened(field: Field): Field {
    if (!field.source || !new MsgpackReader(this.input, field.valueStart).isDeeperThan(DEEPEST_RECORD - 1))
      return field;
    return Field.holding(field.key, this.input.bytes.subarray(field.valueStart, field.end));
  }
}
