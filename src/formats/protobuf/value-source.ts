import { copyOut } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Fault, Id, Kind, Register, Row, type Secret } from "../../kernel/layout.js";
import { DELIMITED, protobufFault, ProtoReader, tagOf, VARINT } from "../../kernel/protobuf-reader.js";
import { readText } from "../../kernel/text.js";
import type { FieldList } from "../../record/field-list.js";
import { CONTENT } from "../../record/key.js";
import { formOf } from "../../record/row-values.js";
import { Shape, type Source, type UnknownFields } from "../../record/workspace.js";
import { messageOf } from "../../runtime/errors.js";
import { currentLimits, limitError } from "../../runtime/limits.js";
import { type Dict, Float, type Value } from "../../values/value.js";
import { deeper } from "../wire-values.js";
import { formatTimestamp, readTimestamp } from "./timestamp.js";

/** An item of a list, or an entry of a map. */
export const ITEM = tagOf(1, DELIMITED);
export const ENTRY_KEY = tagOf(1, DELIMITED);
export const ENTRY_VALUE = tagOf(2, DELIMITED);
/** Stands for a kind that a protocol does not have. */
export const NO_TAG = -1;
const NONE: readonly number[] = [];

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

/** Reads rows whose range is a value message. What lies inside one is checked only now. */
export class ValueSource implements Source {
  /** Tells the kernel the protocol's kinds, for the rest of the lease. */
  constructor(readonly kinds: Kinds) {
    const { words } = kernel;
    const tags = (Object.values(kinds) as number[]).filter((tag) => tag !== NO_TAG);
    const bitsOf = (some: number[]) => some.reduce((bits, tag) => bits | (1 << (tag >> 3)), 0);
    words[Register.KindNumbers] = bitsOf(tags);
    words[Register.VarintNumbers] = bitsOf(tags.filter((tag) => (tag & 7) === VARINT));
    words[Register.TextTag] = kinds.text;
    words[Register.DoubleTag] = kinds.double;
    words[Register.TimestampTag] = kinds.timestamp;
    words[Register.ListTag] = kinds.list;
    words[Register.MapTag] = kinds.map;
  }

  value(row: number): Value {
    return this.decode(this.kindOf(row), 1);
  }

  /** The same for a value that is no row's. */
  valueIn(start: number, end: number): Value {
    return this.decode(this.kind(start, end), 0);
  }

  shapeOf(row: number): Shape {
    const { kinds } = this;
    const { tag } = this.kindOf(row);
    if (tag === kinds.map) return Shape.Object;
    if (tag === kinds.list) return Shape.List;
    return tag === kinds.text ? Shape.Text : tag === kinds.null || tag === 0 ? Shape.Null : Shape.Other;
  }

  mayHaveSecrets(start: number, end: number, wanted: Secret): boolean {
    return kernel.call.mayHaveSecretsInProtobuf(start, end, wanted, 0) !== 0;
  }

  open(row: number): UnknownFields | undefined {
    const { words } = kernel;
    const [start, end] = [words[row + Row.Start]!, words[row + Row.End]!];
    const inEntry = words[row + Row.Kind]! & Kind.HasUnknown ? insideOf(row).rangesBut(ENTRY_KEY, ENTRY_VALUE) : NONE;
    return this.pushChildren(this.kind(start, end), start, end, inEntry);
  }

  /** Appends to the tape the entries or the items of the value in the range, on whose kind `kind` stands. */
  pushChildren(kind: ProtoReader, start: number, end: number, inEntry = NONE): UnknownFields | undefined {
    const hasOnlyChildren = kind.tag === this.kinds.map ? this.pushEntries(kind) : pushItems(kind);
    if (hasOnlyChildren && inEntry === NONE && kernel.call.readField(start, end) === end) return undefined;
    const inValue = new ProtoReader(start, end).rangesBut(kind.tag);
    return { inEntry, inValue, inChildren: kind.inner().rangesBut(ITEM) };
  }

  /** Appends the entries of the map on which `map` stands to the tape. Whether it holds nothing else. */
  pushEntries(map: ProtoReader): boolean {
    let hasOnlyEntries = true;
    for (const reader = map.inner(); reader.next();) {
      if (reader.tag === ITEM) reader.takeEntries();
      else hasOnlyEntries = false;
    }
    return hasOnlyEntries;
  }

  /** Appends a payload that is not a map to the tape, as `content`. */
  pushContent(start: number, end: number): void {
    kernel.call.pushValue(CONTENT.id, Kind.Bare, start, end, start, end);
  }

  /** Of a row of `Kind.Encoded`. */
  kindOf(row: number): ProtoReader {
    return this.kind(kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!);
  }

  /** A reader that stands on the kind of the value in the range. Its tag is 0 where there is none. */
  kind(start: number, end: number): ProtoReader {
    const reader = new ProtoReader(kernel.call.readKind(start, end), end);
    if (reader.end === 0) throw protobufFault();
    reader.tag = kernel.words[Register.Tag]!;
    reader.valueStart = kernel.words[Register.ValueStart]!;
    return reader;
  }

  /** What is wrong where a record of `size` bytes has lists and maps past the limit. */
  nestingFault(fields: FieldList, size: number): string | undefined {
    const levels = Math.min(currentLimits().nesting, 2 ** 31) - 1;
    // A level takes a tag and a length twice over, so few records are long enough to need the walk.
    if (size < (levels + 1) * 4) return undefined;
    const { words, call } = kernel;
    try {
      const isSound = (row: number) =>
        formOf(row) !== Kind.Encoded ||
        call.checkValue(words[row + Row.Start]!, words[row + Row.End]!, levels, 1, 1, 0);
      if (fields.rows().every(isSound)) return undefined;
      throw words[Register.Fault] === Fault.TooDeep ? limitError("nesting", "the record") : protobufFault();
    } catch (error) {
      return messageOf(error);
    }
  }

  private decode(kind: ProtoReader, depth: number): Value {
    const { kinds } = this;
    switch (kind.tag) {
      case kinds.text:
        return kind.text();
      case kinds.int:
        return kind.int64();
      case kinds.bool:
        return kind.int64() !== 0;
      case kinds.double:
        return new Float(kind.double());
      case kinds.bytes:
        return copyOut(kind.valueStart, kind.end);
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
      if (entries.tag !== ITEM) continue;
      const [key, value] = [entries.inner(), entries.inner()];
      const name = key.seek(ENTRY_KEY) ? readText(key.valueStart, key.end, Kind.AnyText) : "";
      dict.set(name, value.seek(ENTRY_VALUE) ? this.decode(this.kind(value.valueStart, value.end), depth) : null);
    }
    return dict;
  }
}

/** Appends the items of the list on which `list` stands to the tape. Whether it holds nothing else. */
function pushItems(list: ProtoReader): boolean {
  let hasOnlyItems = true;
  for (const items = list.inner(); items.next();) {
    const { tag, valueStart, end } = items;
    if (tag === ITEM) kernel.call.pushValue(Id.Item, Kind.Bare, valueStart, end, valueStart, end);
    else hasOnlyItems = false;
  }
  return hasOnlyItems;
}

/** A reader of the entry that a row's value came in, or of the value itself where that is `Bare`. */
export function insideOf(row: number): ProtoReader {
  const { words } = kernel;
  const reader = new ProtoReader(words[row + Row.MemberStart]!, words[row + Row.MemberEnd]!);
  if (words[row + Row.Kind]! & Kind.Bare) return reader;
  reader.next();
  return reader.inner();
}
