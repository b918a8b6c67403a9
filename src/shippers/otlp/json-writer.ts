import { JsonWriter } from "../../formats/json/writer.js";
import { deeper, fitsInt64, memberName } from "../../formats/wire-values.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
import { FIXED64 } from "../../kernel/protobuf-reader.js";
import { type FieldList, keyOfRow } from "../../record/field-list.js";
import { editedChildren, formOf, unknownFieldsOf, valueOf } from "../../record/row-values.js";
import type { UnknownFields, Workspace } from "../../record/workspace.js";
import { formatFloat } from "../../values/numbers.js";
import { toText } from "../../values/text.js";
import { asBuffer } from "../../values/utf8.js";
import { Float, isDict, isInt, type Value } from "../../values/value.js";
import { eachKept } from "./json-members.js";
import * as json from "./json-tokens.js";
import {
  type ChangedMembers,
  type Draft,
  type Head,
  type Level,
  type LogParts,
  type Ranges,
  toNanoseconds,
  type Writer,
} from "./model.js";

const LIST_NAMES = { request: "resourceLogs", resource: "scopeLogs", scope: "logRecords" };

export class OtlpJsonWriter implements Writer {
  readonly output = new JsonWriter();

  constructor(private readonly workspace: Workspace) {}

  copy(ranges: readonly number[]): void {
    for (let index = 0; index < ranges.length; index += 2) this.copyPart(ranges[index]!, ranges[index + 1]!);
  }

  head(
    level: "resource" | "scope",
    head: Head,
    attributes: FieldList,
    members?: ChangedMembers,
    outer?: ChangedMembers,
  ): void {
    if (head.isDescribed || attributes.size > 0 || members) {
      this.output.text(`"${level}":{`);
      if (attributes.size > 0) this.entries('"attributes":[', attributes.rows(), 1);
      this.members(head.descriptionRest, members);
      this.close("},");
    }
    this.members(head.rest, outer);
  }

  log(log: LogParts, draft?: Draft): void {
    if (!draft) return this.copyPart(log.start, log.end);
    const { output } = this;
    const { fields, content, time } = draft;
    const isMember = (row: number) => log.body === "map" && !(kernel.words[row + Row.Kind]! & Kind.Attribute);
    const rows = fields.rows();
    const attributes = rows.filter((row) => !isMember(row));
    output.byte(Ascii.OpenBrace);
    if (time) output.text(`"timeUnixNano":"${toNanoseconds(time)}",`);
    else if (time === undefined && log.timeStart !== 0) this.copyPart(log.timeStart, log.timeEnd);
    this.body(log, rows.filter(isMember), content);
    if (attributes.length > 0) this.entries('"attributes":[', attributes, 1);
    this.members(log.rest, draft.members);
    this.close("},");
  }

  begin(level: Level, head: Uint8Array): number {
    this.output.byte(Ascii.OpenBrace);
    this.output.append(head);
    this.output.text(`"${LIST_NAMES[level]}":[`);
    return 0;
  }

  end(level: Level): void {
    this.close(level === "request" ? "]}" : "]},");
  }

  private close(brackets: string): void {
    this.output.close(brackets.charCodeAt(0));
    for (let index = 1; index < brackets.length; index++) this.output.byte(brackets.charCodeAt(index));
  }

  private copyPart(start: number, end: number): void {
    this.output.copy(start, end);
    this.output.byte(Ascii.Comma);
  }

  private members(ranges: Ranges, changed: ChangedMembers | undefined): void {
    if (!changed) return this.copy(ranges);
    const { output } = this;
    const replaced = Array.from(changed.keys(), ({ jsonName }) => jsonName);
    eachKept(ranges, (name, value, start) => replaced.includes(name) || this.copyPart(start, json.endOf(value)));
    for (const [{ jsonName, tag }, carried] of changed) {
      if (!carried) continue;
      output.text(`"${jsonName}":`);
      if (typeof carried === "string" || (tag & 7) === FIXED64) output.string(String(carried).toWellFormed());
      else output.text(String(carried));
      output.byte(Ascii.Comma);
    }
  }

  private body(log: LogParts, members: readonly number[], content: number): void {
    if (log.body !== "map" && !content && (log.body === "content" || log.bodyStart === 0)) return;
    this.output.text('"body":');
    if (log.body === "map") this.children(members, false, 1, log.unknownInBody);
    else if (content) this.rowValue(content, 1);
    else this.copyPart(log.bodyStart, log.bodyEnd);
  }

  /** A list of the rows, or a map, as an `AnyValue`. */
  private children(rows: readonly number[], isList: boolean, depth: number, unknown: UnknownFields | undefined): void {
    if (isList) this.items(rows, depth);
    else this.entries('{"kvlistValue":{"values":[', rows, depth);
    if (unknown) this.copy(unknown.inChildren);
    this.close("},");
    if (unknown) this.copy(unknown.inValue);
    this.close("},");
  }

  private items(rows: readonly number[], depth: number): void {
    this.output.text('{"arrayValue":{"values":[');
    for (const row of rows) this.rowValue(row, depth);
    this.close("],");
  }

  private entries(opening: string, rows: readonly number[], depth: number): void {
    this.output.text(opening);
    for (const row of rows) {
      const { words } = kernel;
      if (words[row + Row.Kind]! & Kind.EncodedMember) {
        this.copyPart(words[row + Row.MemberStart]!, words[row + Row.MemberEnd]!);
        continue;
      }
      this.beginEntry(keyOfRow(row).name);
      this.copy(this.rowValue(row, depth));
      this.close("},");
    }
    this.close("],");
  }

  private beginEntry(name: string): void {
    this.output.text('{"key":');
    this.output.string(name.toWellFormed());
    this.output.text(',"value":');
  }

  /** Gives what the `KeyValue` that the value came in holds beside it and its key. */
  private rowValue(row: number, depth: number): readonly number[] {
    const { words } = kernel;
    const kind = words[row + Row.Kind]!;
    if (kind & Kind.Received) return this.copyValue(kind, words[row + Row.MemberStart]!, words[row + Row.MemberEnd]!);
    if (formOf(row) === Kind.Edited) {
      const children = editedChildren(this.workspace, row);
      this.children(children.rows(), children.isList, deeper(depth), children.unknownFields);
    } else if ((kind & (Kind.Form | Kind.Wide)) === Kind.Text) {
      this.output.text('{"stringValue":');
      this.output.range(kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!);
      this.output.text("},");
    } else {
      this.value(valueOf(this.workspace, row), depth);
    }
    return unknownFieldsOf(this.workspace, row)?.inEntry ?? [];
  }

  private copyValue(kind: Kind, start: number, end: number): Ranges {
    const unknown: Ranges = [];
    let value = kind & Kind.Bare ? [start, end] : undefined;
    if (!value) {
      json.eachMember(json.scan(start, end, 1), (name, member) => {
        if (name === "value") value = [json.startOf(member), json.endOf(member)];
        else if (name !== "key") json.keep(unknown, member);
      });
    }
    if (value) this.copy(value);
    else this.scalar(null);
    return unknown;
  }

  private value(value: Value, depth: number): void {
    const { output } = this;
    if (Array.isArray(value)) {
      const inside = deeper(depth);
      output.text('{"arrayValue":{"values":[');
      for (const item of value) this.value(item, inside);
      this.close("]}},");
    } else if (isDict(value)) {
      const inside = deeper(depth);
      output.text('{"kvlistValue":{"values":[');
      for (const [key, member] of value) {
        this.beginEntry(memberName(key));
        this.value(member, inside);
        this.close("},");
      }
      this.close("]}},");
    } else {
      this.scalar(value);
    }
  }

  private scalar(value: Value): void {
    const { output } = this;
    if (value === null) return output.text("{},");
    if (typeof value === "boolean") return output.text(`{"boolValue":${value}},`);
    if (isInt(value) && fitsInt64(value)) return output.text(`{"intValue":"${value}"},`);
    if (value instanceof Uint8Array) return output.text(`{"bytesValue":"${asBuffer(value).toString("base64")}"},`);
    if (value instanceof Float) {
      return output.text(
        `{"doubleValue":${Number.isFinite(value.value) ? formatFloat(value.value) : `"${value.value}"`}},`,
      );
    }
    output.text('{"stringValue":');
    output.string(toText(value).toWellFormed());
    output.text("},");
  }
}
