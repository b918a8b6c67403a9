import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Id, Kind, Row } from "../../kernel/layout.js";
import { type FieldList, keyOfRow } from "../../record/field-list.js";
import { editedChildren, formOf, valueOf } from "../../record/row-values.js";
import type { Workspace } from "../../record/workspace.js";
import { COMPACT, escapeStraySurrogates, formatJson, quoteJson } from "../../values/json/format.js";
import { Span } from "../../values/span.js";
import { Output } from "../output.js";

const STRICT = { ...COMPACT, quotesNonFinite: true };

/** Writes JSON. Every member and item is written with a comma after it, and `close` takes the last one back. */
export class JsonWriter extends Output {
  /** What came as JSON and was not written is copied, not printed again. */
  object(fields: FieldList): void {
    const left = kernel.call.beginJsonObject(fields.first << 2, fields.end << 2) >> 2;
    if (left === 0) return;
    this.members(fields, left);
    this.close(Ascii.CloseBrace);
  }

  members(fields: FieldList, first = fields.first): void {
    const { end } = fields;
    for (let row = first; (row = this.plainMembers(row, end)) < end; row += Row.Size) {
      this.member(keyOfRow(row).name, fields.workspace, row);
    }
  }

  member(name: string, workspace: Workspace, row: number): void {
    this.name(name);
    this.value(workspace, row);
    this.byte(Ascii.Comma);
  }

  close(bracket: number): void {
    const last = this.addressOf(this.length - 1);
    if (kernel.bytes[last] === Ascii.Comma) kernel.bytes[last] = bracket;
    else this.byte(bracket);
  }

  string(text: string): void {
    if (!text.isWellFormed()) return this.json(quoteJson(text));
    const { start, end } = Span.of(text);
    this.range(start, end);
  }

  /** A range of text as a string. */
  range(start: number, end: number): void {
    this.byte(Ascii.Quote);
    kernel.call.writeEscaped(start, end);
    this.byte(Ascii.Quote);
  }

  private name(name: string): void {
    this.string(name);
    this.byte(Ascii.Colon);
  }

  /** It calls itself directly: with more calls for each level, the deepest record would overflow the stack. */
  private edited({ workspace, isList, first, end }: FieldList): void {
    this.byte(isList ? Ascii.OpenBracket : Ascii.OpenBrace);
    for (let row = first; ; row += Row.Size) {
      row = isList ? this.plainItems(row, end) : this.plainMembers(row, end);
      if (row >= end) return this.close(isList ? Ascii.CloseBracket : Ascii.CloseBrace);
      if (!isList) this.name(keyOfRow(row).name);
      if (formOf(row) === Kind.Edited) this.edited(editedChildren(workspace, row));
      else this.value(workspace, row);
      this.byte(Ascii.Comma);
    }
  }

  /** Writes the members that the kernel can, and gives the first row that it left. */
  private plainMembers(row: number, end: number): number {
    return kernel.call.writeJsonMembers(row << 2, end << 2) >> 2;
  }

  /** The same for the items of a list that are as they came. */
  private plainItems(row: number, end: number): number {
    for (; row < end; row += Row.Size) {
      const { words } = kernel;
      if (words[row + Row.Name] === Id.None) continue;
      if (!(words[row + Row.Kind]! & Kind.JsonMember)) break;
      this.copy(words[row + Row.MemberStart]!, words[row + Row.MemberEnd]!);
      this.byte(Ascii.Comma);
    }
    return row;
  }

  private value(workspace: Workspace, row: number): void {
    const form = formOf(row);
    const quote = Number(form === Kind.Escaped);
    if (form === Kind.Json || form === Kind.Escaped) {
      return this.copy(kernel.words[row + Row.Start]! - quote, kernel.words[row + Row.End]! + quote);
    }
    if (form === Kind.Edited) return this.edited(editedChildren(workspace, row));
    const value = valueOf(workspace, row);
    if (typeof value === "string") this.string(value);
    else this.json(formatJson(value, STRICT));
  }

  private json(text: string): void {
    this.text(escapeStraySurrogates(text));
  }
}
