import { Field } from "../../record/field.js";
import { CONTENT } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { changedTime, type EventTime } from "../../formats/event-time.js";
import { ProtoReader } from "../../formats/protobuf/reader.js";
import { formatTimestamp, writeTimestamp } from "../../formats/protobuf/timestamp.js";
import { ENTRY_KEY, ENTRY_VALUE } from "../../formats/protobuf/value-source.js";
import { ValueWriter } from "../../formats/protobuf/value-writer.js";
import { varintLength } from "../../formats/protobuf/writer.js";
import { checkField, LATEST_SECOND } from "./acceptance.js";
import { fieldNamed, type Log, TIMESTAMP } from "./log.js";
import * as tags from "./tags.js";

/** Writes logs that Vector's source takes, and throws for any other. */
export class LogWriter extends ValueWriter {
  log(record: LogRecord, log: Log): void {
    const time = changedTime(record, LATEST_SECOND);
    const fields = record.error ? record.fields.map((field) => this.acceptable(field)) : timedFields(record, log, time);
    const content =
      log.isContent && !time && fields.length === 1 && fields[0]!.key.equals(CONTENT) ? fields[0] : undefined;
    if (content) checkField(this.source, content, 0);
    else for (const field of fields) checkField(this.source, field);
    if (!record.isChanged && time === undefined) return this.copy(this.source.input, log.start, log.end);

    const width = varintLength(log.end - log.start);
    const wrapper = this.open(tags.EVENT, width);
    this.copyAllBut(tags.LOG, log.wrapperStart, log.end);
    const opened = this.open(tags.LOG, width);
    if (content) this.root(content);
    else this.entries(tags.LOG_FIELD, fields);
    if (time) this.entryOf(TIMESTAMP.name, () => this.timestamp(time));
    for (const rest = new ProtoReader(this.source.input, log.restStart, log.logEnd); rest.next();) {
      if (rest.tag !== tags.LOG_FIELD && rest.tag !== tags.LOG_VALUE) this.copy(rest.input, rest.start, rest.end);
    }
    this.close(opened, width);
    this.close(wrapper, width);
  }

  /** A root that is no map travels beside a dummy entry, as Vector's own sink sends it. */
  private root(content: Field): void {
    this.entryOf(".", () => this.int64(tags.VALUE.null, 0));
    this.fieldValue(tags.LOG_VALUE, content, 0);
  }

  private timestamp(time: EventTime): void {
    writeTimestamp(this, tags.VALUE.timestamp, time);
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
  private acceptable(field: Field): Field {
    try {
      checkField(this.source, field);
      return field;
    } catch {
      return Field.holding(field.key, this.source.input.bytes.subarray(field.valueStart, field.end));
    }
  }
}

/** The fields that a log leaves with. Its `timestamp` is the event's time, and so follows `__time__`. */
export function leavingFields(record: LogRecord, log: Log): readonly Field[] {
  const time = changedTime(record, LATEST_SECOND);
  const fields = timedFields(record, log, time);
  return time ? [...fields, Field.holding(TIMESTAMP, formatTimestamp(time))] : fields;
}

/**
 * The event's time goes only where a rule drops `__time__`, not with `e_keep_fields` or a pattern: Vector's source
 * would stamp a log that has none with the time of its return.
 */
function timedFields({ fields, isChanged }: LogRecord, log: Log, time: EventTime | null | undefined): readonly Field[] {
  if (time) return fields.filter(({ key }) => !key.equals(TIMESTAMP));
  if (time === null) {
    const dropped = log.timeField();
    return fields.filter((field) => field !== dropped);
  }
  const lost = isChanged && !fieldNamed(fields, TIMESTAMP) && log.timeField();
  return lost ? [...fields, lost] : fields;
}
