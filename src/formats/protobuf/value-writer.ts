import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
import type { ProtoReader } from "../../kernel/protobuf-reader.js";
import { type FieldList, keyOfRow } from "../../record/field-list.js";
import { editedChildren, formOf, unknownFieldsOf, valueOf } from "../../record/row-values.js";
import type { Workspace } from "../../record/workspace.js";
import { toText } from "../../values/text.js";
import { Float, isDict, isInt, type Value } from "../../values/value.js";
import { deeper, fitsInt64, memberName } from "../wire-values.js";
import { ENTRY_KEY, ENTRY_VALUE, insideOf, ITEM, type Kinds, NO_TAG } from "./value-source.js";
import { ProtoWriter } from "./writer.js";

/** Writes rows as a protocol's values. What no rule wrote is copied. */
export class ValueWriter extends ProtoWriter {
  /** Where text and bytes are one kind, text need not be valid UTF-8. */
  private readonly needsUtf8: 0 | 1;

  constructor(
    protected readonly workspace: Workspace,
    private readonly kinds: Kinds,
    /** A number that the protocol cannot carry is written as text. */
    private readonly carriesNaN = true,
  ) {
    super();
    this.needsUtf8 = kinds.text === kinds.bytes ? 0 : 1;
  }

  /** Each field whose kind has `wanted` under `mask` as an entry under `tag`. An untouched one came under that tag. */
  entries(tag: number, { first, end }: FieldList, mask: Kind = 0, wanted: Kind = 0): void {
    for (let row = first; (row = this.plainEntries(tag, row, end, mask, wanted)) < end; row += Row.Size) {
      this.entry(tag, row);
    }
  }

  /** The row's value, without its name, as a value message under `tag`. */
  rowValue(tag: number, row: number, depth = 1): void {
    if (kernel.words[row + Row.Kind]! & Kind.Received) return this.copyValue(tag, row);
    if (formOf(row) !== Kind.Edited) return this.value(tag, valueOf(this.workspace, row), depth);
    const children = editedChildren(this.workspace, row);
    const { first, end, unknownFields } = children;
    const inside = deeper(depth);
    const opened = this.open(tag);
    if (unknownFields) this.copyRanges(unknownFields.inValue);
    const kind = this.open(children.isList ? this.kinds.list : this.kinds.map);
    if (children.isList) {
      for (const item of children.rows()) this.rowValue(ITEM, item, inside);
    } else {
      // Not through `entries`: with more than one call for each level, the deepest record would overflow the stack.
      for (let member = first; (member = this.plainEntries(ITEM, member, end, 0, 0)) < end; member += Row.Size) {
        const entry = this.openEntry(ITEM, member);
        if (!cameInEntry(member)) this.rowValue(ENTRY_VALUE, member, inside);
        this.closeEntry(entry, member);
      }
    }
    if (unknownFields) this.copyRanges(unknownFields.inChildren);
    this.close(kind);
    this.close(opened);
  }

  copyRanges(ranges: readonly number[]): void {
    for (let index = 0; index < ranges.length; index += 2) this.copy(ranges[index]!, ranges[index + 1]!);
  }

  /** Copies the fields that `reader` has still to read, but those under `tag`. */
  copyAllBut(tag: number, reader: ProtoReader): void {
    while (reader.next()) if (reader.tag !== tag) this.copy(reader.start, reader.end);
  }

  /** One of `entries` that the kernel has left. */
  protected entry(tag: number, row: number): void {
    const opened = this.openEntry(tag, row);
    if (!cameInEntry(row)) this.rowValue(ENTRY_VALUE, row);
    this.closeEntry(opened, row);
  }

  /** Writes the entries that the kernel can, and gives the first row that it left. */
  private plainEntries(tag: number, row: number, end: number, mask: Kind, wanted: Kind): number {
    return kernel.call.writeEntries(row << 2, end << 2, tag, mask, wanted, this.needsUtf8) >> 2;
  }

  private openEntry(tag: number, row: number): number {
    const opened = this.open(tag);
    this.string(ENTRY_KEY, keyOfRow(row).name);
    return opened;
  }

  /** A value that came in an entry is copied here, with all that stood beside it. */
  private closeEntry(opened: number, row: number): void {
    if (cameInEntry(row)) this.copyAllBut(ENTRY_KEY, insideOf(row));
    this.copyRanges(unknownFieldsOf(this.workspace, row)?.inEntry ?? []);
    this.close(opened);
  }

  private copyValue(tag: number, row: number): void {
    const reader = insideOf(row);
    if (kernel.words[row + Row.Kind]! & Kind.Bare) this.copied(tag, reader.end, reader.limit);
    else if (reader.seek(ENTRY_VALUE)) this.copied(tag, reader.valueStart, reader.end);
    else this.head(tag, 0);
  }

  private value(tag: number, value: Value, depth: number): void {
    const opened = this.open(tag);
    this.kind(value, depth);
    this.close(opened);
  }

  private kind(value: Value, depth: number): void {
    const { kinds } = this;
    if (value === null) return kinds.null === NO_TAG ? undefined : this.int64(kinds.null, 0);
    if (typeof value === "boolean") return this.int64(kinds.bool, Number(value));
    if (isInt(value) && fitsInt64(value)) return this.int64(kinds.int, value);
    if (value instanceof Float && (this.carriesNaN || !Number.isNaN(value.value)))
      return this.double(kinds.double, value.value);
    if (value instanceof Uint8Array) return this.delimited(kinds.bytes, value);
    if (!Array.isArray(value) && !isDict(value)) {
      return this.needsUtf8 ? this.string(kinds.text, toText(value)) : this.textBytes(kinds.text, toText(value));
    }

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
}

function cameInEntry(row: number): boolean {
  return (kernel.words[row + Row.Kind]! & (Kind.Received | Kind.Bare)) === Kind.Received;
}
