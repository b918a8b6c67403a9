import { checked, MsgpackReader } from "../../formats/msgpack/reader.js";
import { clearTape, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, MsgpackType } from "../../kernel/layout.js";
import { FieldList } from "../../record/field-list.js";
import { CONTENT } from "../../record/key.js";
import { META_PREFIX } from "../../record/protocol-names.js";
import { Section } from "../../record/section.js";
import type { Workspace } from "../../record/workspace.js";

/** Fluent Bit's metadata of one record, which lies in the range. That is empty where the record has none. */
export function metadataSection(workspace: Workspace, start: number, end: number): Section {
  const read = () => readValues(workspace, start, end);
  return new Section({ prefix: META_PREFIX, isShared: false, nesting: "enters", read });
}

/** One of the two maps of a marker that opens a group. They hold the resource and the scope of logs from OTLP. */
export function markerSection(workspace: Workspace, start: number, end: number): Section {
  const read = () => readValues(workspace, start, end);
  return new Section({ prefix: "", isShared: true, read });
}

/** What is no map is `content`, as such a record is. */
function readValues(workspace: Workspace, start: number, end: number): FieldList {
  const reader = new MsgpackReader(start, end);
  const type = start < end ? reader.next() : MsgpackType.Nil;
  clearTape();
  if (type === MsgpackType.Map) reader.takeEntries();
  else if (type !== MsgpackType.Nil) checked(kernel.call.pushMsgpackValue(CONTENT.id, Kind.Bare, start, start, end));
  return FieldList.ofTape(workspace, tapeStart(), Kind.Text, false);
}
