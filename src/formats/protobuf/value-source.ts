import { Field, NOWHERE, type Source } from "../../record/field.js";
import { CONTENT, type Key } from "../../record/key.js";
import { messageOf } from "../../runtime/errors.js";
import { currentLimits } from "../../runtime/limits.js";
import { toTextOrNull } from "../../values/text.js";
import { type Dict, Float, type Value } from "../../values/value.js";
import type { Input } from "../bytes/input.js";
import { deeper } from "../wire-values.js";
import { ProtoReader } from "./reader.js";
import { formatTimestamp, readTimestamp } from "./timestamp.js";
import { DELIMITED, tagOf } from "./wire.js";

/** An item of a list, or an entry of a map. */
export const ITEM = tagOf(1, DELIMITED);
export const ENTRY_KEY = tagOf(1, DELIMITED);
export const ENTRY_VALUE = tagOf(2, DELIMITED);
/** Stands for a kind that a protocol does not have. */
export const NO_TAG = -1;

/** OTLP's `AnyValue` and Vector's `Value` have one shape: a `oneof` of kinds. These are a protocol's tags for them. */
export interface Kinds {
  readonly text: number;
  readonly bytes: number;
  readonly bool: number;
  readonly int: number;
  readonly double: number;
  readonly timestamp: number;
  readonly list: number;
  readonly map: number;
  readonly null: number;
}

/**
 * Fields that are entries of a protobuf map. A field's range from `valueStart` is the whole entry, key included; that
 * of a `content` field is a bare value. What lies inside a value is checked when it is read.
 */
export class ValueSource implements Source {
  private readonly reader: ProtoReader;
  /** A bit for each field number that is a kind. */
  private readonly kindNumbers: number;

  constructor(
    readonly input: Input,
    readonly kinds: Kinds,
  ) {
    this.reader = new ProtoReader(input, 0, 0);
    const tags = (Object.values(kinds) as number[]).filter((tag) => tag !== NO_TAG);
    this.kindNumbers = tags.reduce((bits, tag) => bits | (1 << (tag >> 3)), 0);
  }

  /** The entry on which `outer` stands. */
  entry(outer: ProtoReader): Field {
    return Field.received(this.key(outer.valueStart, outer.end), this, outer.start, outer.valueStart, outer.end);
  }

  /** Appends the entries of the map on which `map` stands. */
  entries(map: ProtoReader, fields: Field[] = []): Field[] {
    const reader = map.inner();
    while (reader.next()) if (reader.tag === ITEM) fields.push(this.entry(reader));
    return fields;
  }

  /** A payload that is not a map. It is renamed, since there are no bytes for its name. */
  content(start: number, end: number): Field {
    return Field.received(CONTENT, this, start, start, end).renamed(CONTENT);
  }

  value(field: Field): Value {
    return this.decode(this.kindOf(field), 1);
  }

  text(field: Field): string | null {
    const kind = this.kindOf(field);
    return kind.tag === this.kinds.text ? kind.text() : toTextOrNull(this.decode(kind, 1));
  }

  members(field: Field): Field[] | undefined {
    const kind = this.kindOf(field);
    return kind.tag === this.kinds.map ? this.entries(kind) : undefined;
  }

  /** Each of these three gives the one shared reader, so take what you need from it before the next call. */
  kindOf({ start, valueStart, end }: Field): ProtoReader {
    return start === valueStart ? this.kind(start, end) : this.entryKind(valueStart, end);
  }

  entryKind(start: number, end: number): ProtoReader {
    const valueStart = this.usualValueStart(start, end);
    if (valueStart !== NOWHERE) return this.kind(valueStart, end);
    const { reader } = this;
    return reader.reset(start, end).seek(ENTRY_VALUE) ? this.kind(reader.valueStart, reader.end) : this.kind(end, end);
  }

  /** A reader that stands on the kind of the value in the range. Its tag is 0 where there is none. */
  kind(start: number, end: number): ProtoReader {
    const reader = this.reader.reset(start, end);
    let found = end;
    while (reader.next()) {
      if (reader.tag >= 256 || (this.kindNumbers & (1 << (reader.tag >> 3))) === 0) continue;
      if (reader.end === end) return reader;
      found = reader.start;
    }
    if (!reader.reset(found, end).next()) reader.tag = 0;
    return reader;
  }

  /** What is wrong where a record of `size` bytes has lists and maps past the limit. */
  nestingFault(fields: readonly Field[], size: number): string | undefined {
    // A level takes a tag and a length twice over, so few records are long enough to need the walk.
    if (size < currentLimits().nesting * 4) return undefined;
    try {
      for (const field of fields) this.descend(this.kindOf(field), 1);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }

  private descend(kind: ProtoReader, depth: number): void {
    const isMap = kind.tag === this.kinds.map;
    if (!isMap && kind.tag !== this.kinds.list) return;
    const inside = deeper(depth);
    for (const items = kind.inner(); items.next();) {
      const { tag, valueStart, end } = items;
      if (tag === ITEM) this.descend(isMap ? this.entryKind(valueStart, end) : this.kind(valueStart, end), inside);
    }
  }

  /** Where the value begins in an entry as every encoder writes it: a short key, then a value under 16 KiB. */
  private usualValueStart(start: number, end: number): number {
    const { bytes } = this.input;
    if (end - start < 5 || bytes[start] !== ENTRY_KEY) return NOWHERE;
    const keyLength = bytes[start + 1]!;
    let position = start + 2 + keyLength;
    if (keyLength >= 0x80 || position + 2 >= end || bytes[position++] !== ENTRY_VALUE) return NOWHERE;
    let length = bytes[position++]!;
    if (length >= 0x80) length = (length & 0x7f) | (bytes[position++]! << 7);
    return length < 0x4000 && position + length === end ? position : NOWHERE;
  }

  private key(start: number, end: number): Key {
    if (this.usualValueStart(start, end) === NOWHERE) return this.keyInAnyForm(start, end);
    return this.input.key(start + 2, start + 2 + this.input.bytes[start + 1]!);
  }

  private keyInAnyForm(start: number, end: number): Key {
    const reader = this.reader.reset(start, end);
    let keyStart = start;
    let keyEnd = start;
    // To the end, so that an entry which is malformed is refused now and not when it is renamed.
    while (reader.next()) {
      if (reader.tag !== ENTRY_KEY) continue;
      keyStart = reader.valueStart;
      keyEnd = reader.end;
    }
    return this.input.key(keyStart, keyEnd);
  }

  private decode(kind: ProtoReader, depth: number): Value {
    const { kinds } = this;
    switch (kind.tag) {
      case kinds.text:
        return kind.text();
      case kinds.int:
        return kind.int64();
      case kinds.bool:
        return kind.bool();
      case kinds.double:
        return new Float(kind.double());
      case kinds.bytes:
        return kind.bytes();
      case kinds.timestamp:
        return formatTimestamp(readTimestamp(kind));
      case kinds.list:
        return this.list(kind.inner(), deeper(depth));
      case kinds.map:
        return this.dict(kind.inner(), deeper(depth));
      default:
        return null;
    }
  }

  private list(items: ProtoReader, depth: number): Value[] {
    const list: Value[] = [];
    while (items.next()) if (items.tag === ITEM) list.push(this.decode(this.kind(items.valueStart, items.end), depth));
    return list;
  }

  private dict(entries: ProtoReader, depth: number): Dict {
    const dict: Dict = new Map();
    while (entries.next()) {
      const { tag, valueStart, end } = entries;
      if (tag === ITEM) dict.set(this.key(valueStart, end).name, this.decode(this.entryKind(valueStart, end), depth));
    }
    return dict;
  }
}
