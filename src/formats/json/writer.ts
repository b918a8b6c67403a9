import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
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
    for (let row = first; (row = kernel.call.writeJsonMembers(row << 2, end << 2) >> 2) < end; row += Row.Size) {
      // Not through `member`: with one more call for each level, the deepest record would overflow the stack.
      this.name(keyOfRow(row).name);
      this.value(fields.workspace, row);
      this.byte(Ascii.Comma);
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

  private list(items: FieldList): void {
    this.byte(Ascii.OpenBracket);
    for (const row of items.rows()) {
      const { words } = kernel;
      if (words[row + Row.Kind]! & Kind.JsonMember)
        this.copy(words[row + Row.MemberStart]!, words[row + Row.MemberEnd]!);
      else this.value(items.workspace, row);
      this.byte(Ascii.Comma);
    }
    this.close(Ascii.CloseBracket);
  }

  private value(workspace: Workspace, row: number): void {
    const form = formOf(row);
    const quote = Number(form === Kind.Escaped);
    if (form === Kind.Json || form === Kind.Escaped) {
      return this.copy(kernel.words[row + Row.Start]! - quote, kernel.words[row + Row.End]! + quote);
    }
    if (form === Kind.Edited) {
      const children = editedChildren(workspace, row);
      return children.isList ? this.list(children) : this.object(children);
    }
    const value = valueOf(workspace, row);
    if (typeof value === "string") this.string(value);
    else this.json(formatJson(value, STRICT));
  }

  private json(text: string): void {
    this.text(escapeStraySurrogates(text));
  }
}
