import { ITEM } from "../../formats/protobuf/value-source.js";
import { varintLength } from "../../formats/protobuf/writer.js";
import { Kind } from "../../kernel/layout.js";
import { eachField, FIXED32, FIXED64 } from "../../kernel/protobuf-reader.js";
import type { FieldList } from "../../record/field-list.js";
import type { Workspace } from "../../record/workspace.js";
import type { Carried, Member } from "./members.js";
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
import { failIfDeepened, failIfLogDeepened, NestingWriter } from "./nesting.js";
import * as tags from "./tags.js";

/** Lengths from 16 KiB to 2 MiB take three bytes. */
const USUAL_WIDTH = 3;

export class ProtobufWriter implements Writer {
  readonly output: NestingWriter;

  constructor(workspace: Workspace) {
    this.output = new NestingWriter(workspace, tags.ANY_VALUE);
  }

  copy(ranges: readonly number[]): void {
    this.output.copyRanges(ranges);
  }

  head(
    level: "resource" | "scope",
    head: Head,
    attributes: FieldList,
    members?: ChangedMembers,
    outer?: ChangedMembers,
  ): void {
    if (head.isDescribed || attributes.size > 0 || members) {
      const opened = this.output.open(level === "scope" ? tags.SCOPE : tags.RESOURCE);
      const tag = level === "scope" ? tags.SCOPE_ATTRIBUTE : tags.RESOURCE_ATTRIBUTE;
      this.output.isTooDeep = this.output.isInBody = false;
      this.output.entries(tag, attributes);
      if (this.output.isTooDeep) failIfDeepened(head.attributes, tag);
      this.members(head.descriptionRest, members);
      this.output.close(opened);
    }
    this.members(head.rest, outer);
  }

  log(log: LogParts, draft?: Draft): void {
    const { output } = this;
    if (!draft) return output.copy(log.start, log.end);
    const { fields, content, time } = draft;
    const width = varintLength(log.end - log.start);
    const opened = output.open(tags.LOG_RECORD, width);
    if (time) output.fixed64(tags.EVENT_TIME, toNanoseconds(time));
    else if (time === undefined && log.timeStart !== 0) output.copy(log.timeStart, log.timeEnd);
    output.isTooDeep = false;
    output.isInBody = true;
    if (log.body === "map") this.mapBody(log, fields);
    else if (content) output.content(content);
    else if (log.body === "none" && log.bodyStart !== 0) output.copied(tags.BODY, log.bodyStart, log.bodyEnd);
    const attributes = log.body === "map" ? Kind.Attribute : Kind.Text;
    output.isInBody = false;
    output.entries(tags.ATTRIBUTE, fields, attributes, attributes);
    if (output.isTooDeep) failIfLogDeepened(log);
    this.members(log.rest, draft.members);
    output.close(opened, width);
  }

  begin(level: Level, head: Uint8Array): number {
    const tag = level === "resource" ? tags.RESOURCE_LOGS : tags.SCOPE_LOGS;
    const opened = level === "request" ? 0 : this.output.open(tag, USUAL_WIDTH);
    this.output.append(head);
    return opened;
  }

  end(level: Level, begun: number): void {
    if (level !== "request") this.output.close(begun, USUAL_WIDTH);
  }

  private members(ranges: Ranges, changed: ChangedMembers | undefined): void {
    if (!changed) return this.copy(ranges);
    const replaced = Array.from(changed.keys(), ({ tag }) => tag);
    eachField(ranges, ({ tag, start, end }) => replaced.includes(tag) || this.output.copy(start, end));
    for (const [member, carried] of changed) if (carried) this.member(member, carried);
  }

  private member({ tag, form }: Member, carried: Carried): void {
    const { output } = this;
    if (typeof carried === "string") {
      if (form === "id") output.delimited(tag, Buffer.from(carried, "hex"));
      else output.string(tag, carried);
    } else if ((tag & 7) === FIXED64) output.fixed64(tag, carried);
    else if ((tag & 7) === FIXED32) output.fixed32(tag, Number(carried));
    else output.int64(tag, carried);
  }

  private mapBody({ bodyStart, bodyEnd, unknownInBody }: LogParts, fields: FieldList): void {
    const { output } = this;
    const width = varintLength(bodyEnd - bodyStart);
    const body = output.open(tags.BODY, width);
    if (unknownInBody) this.copy(unknownInBody.inValue);
    const map = output.open(tags.ANY_VALUE.map, width);
    output.entries(ITEM, fields, Kind.Attribute, Kind.Text);
    if (unknownInBody) this.copy(unknownInBody.inChildren);
    output.close(map, width);
    output.close(body, width);
  }
}
