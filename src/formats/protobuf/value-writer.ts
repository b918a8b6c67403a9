import type { Field } from "../../record/field.js";
import type { Key } from "../../record/key.js";
import { toText } from "../../values/text.js";
import { Float, isDict, isInt, type Value } from "../../values/value.js";
import { scratch } from "../bytes/output.js";
import { deeper, fitsInt64, lastOfRun, memberName } from "../wire-values.js";
import { ProtoReader } from "./reader.js";
import { ENTRY_KEY, ENTRY_VALUE, ITEM, type Kinds, NO_TAG, type ValueSource } from "./value-source.js";
import { ProtoWriter } from "./writer.js";

/** Writes the fields of a `ValueSource`, and those that rules made. What was not written is copied. */
export class ValueWriter extends ProtoWriter {
  private readonly kinds: Kinds;
  private readonly reader: ProtoReader;

  constructor(protected readonly source: ValueSource) {
    super(scratch());
    this.kinds = source.kinds;
    this.reader = new ProtoReader(source.input, 0, 0);
  }

  /** Each field as an entry under `tag`. An untouched one came under that tag. */
  entries(tag: number, fields: readonly Field[], depth = 1): void {
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index]!;
      if (field.isUntouched) {
        index = lastOfRun(fields, index);
        this.copy(this.source.input, field.start, fields[index]!.end);
        continue;
      }
      const { written } = field;
      if (typeof written !== "string" || !this.shortEntry(tag, field.key, written)) this.entry(tag, field, depth);
    }
  }

  /** The field's value, without its name, as a value message under `tag`. */
  fieldValue(tag: number, field: Field, depth = 1): void {
    if (field.source) return this.copyValue(tag, field);
    const opened = this.open(tag);
    if (field.members) {
      const map = this.open(this.kinds.map);
      this.entries(ITEM, field.members, deeper(depth));
      this.close(map);
    } else {
      this.kind(field.written!, depth);
    }
    this.close(opened);
  }

  /** Copies the fields of the message in the range, but those under `tag`. */
  copyAllBut(tag: number, start: number, end: number): void {
    for (const reader = this.reader.reset(start, end); reader.next();) {
      if (reader.tag !== tag) this.copy(reader.input, reader.start, reader.end);
    }
  }

  /**
   * What rules write most: a name and text in ASCII, so short that each tag and length is one byte, known beforehand.
   * Gives up, having written nothing, on any other.
   */
  private shortEntry(tag: number, { name, words }: Key, text: string): boolean {
    const { length } = text;
    const size = name.length + length + 6;
    if (!words || size >= 0x80) return false;
    this.reserve(size * 3);
    const start = this.length;
    const valueStart = start + 4 + name.length;
    if (!this.asciiAt(valueStart + 4, text)) return false;
    this.view.setInt32(start, tag | (size << 8) | (ENTRY_KEY << 16) | (name.length << 24), true);
    this.wordsAt(start + 4, words);
    this.view.setInt32(valueStart, ENTRY_VALUE | ((length + 2) << 8) | (this.kinds.text << 16) | (length << 24), true);
    this.length += size + 2;
    return true;
  }

  private entry(tag: number, field: Field, depth: number): void {
    const opened = this.open(tag);
    this.string(ENTRY_KEY, field.key.name);
    if (field.source && field.start !== field.valueStart) this.copyAllBut(ENTRY_KEY, field.valueStart, field.end);
    else this.fieldValue(ENTRY_VALUE, field, depth);
    this.close(opened);
  }

  private copyValue(tag: number, { start, valueStart, end }: Field): void {
    const reader = this.reader.reset(valueStart, end);
    if (start === valueStart) this.copied(tag, reader.input, start, end);
    else if (reader.seek(ENTRY_VALUE)) this.copied(tag, reader.input, reader.valueStart, reader.end);
    else this.close(this.open(tag));
  }

  private value(tag: number, value: Value, depth: number): void {
    const opened = this.open(tag);
    this.kind(value, depth);
    this.close(opened);
  }

  private kind(value: Value, depth: number): void {
    const { kinds } = this;
    if (typeof value === "string") return this.textKind(value);
    if (value === null) return kinds.null === NO_TAG ? undefined : this.int64(kinds.null, 0);
    if (typeof value === "boolean") return this.int64(kinds.bool, Number(value));
    if (isInt(value) && fitsInt64(value)) return this.int64(kinds.int, value);
    if (value instanceof Float) return this.double(kinds.double, value.value);
    if (value instanceof Uint8Array) return this.delimited(kinds.bytes, value);
    if (!Array.isArray(value) && !isDict(value)) return this.textKind(toText(value));

    const inside = deeper(depth);
    const opened = this.open(isDict(value) ? kinds.map : kinds.list);
    if (isDict(value)) {
      for (const [key, member] of value) {
        const entry = this.open(ITEM);
        this.string(ENTRY_KEY, memberName(key));
        this.value(ENTRY_VALUE, member, inside);
        this.close(entry);
      }
    } else {
      for (const item of value) this.value(ITEM, item, inside);
    }
    this.close(opened);
  }

  /** Where text and bytes are one kind, text need not be valid UTF-8. */
  private textKind(text: string): void {
    if (this.kinds.text === this.kinds.bytes) this.textBytes(this.kinds.text, text);
    else this.string(this.kinds.text, text);
  }
}
