import { MsgpackReader } from "../../formats/msgpack/reader.js";
import { clearTape, tapeStart } from "../../kernel/arena.js";
import { Kind, MsgpackType } from "../../kernel/layout.js";
import { FieldList } from "../../record/field-list.js";
import { META_PREFIX } from "../../record/protocol-names.js";
import { Section } from "../../record/section.js";
import type { Workspace } from "../../record/workspace.js";

/** Fluent Bit's metadata of one record, which lies in the range. That is empty where the record has none. */
export function metadataSection(workspace: Workspace, start: number, end: number): Section {
  return new Section({ prefix: META_PREFIX, isShared: false, nesting: "enters", ...mapIn(workspace, start, end) });
}

/** One of the two maps of a marker that opens a group. They hold the resource and the scope of logs from OTLP. */
export function markerSection(workspace: Workspace, start: number, end: number): Section {
  return new Section({ prefix: "", isShared: true, ...mapIn(workspace, start, end) });
}

function mapIn(workspace: Workspace, start: number, end: number): { ranges: number[]; read(): FieldList } {
  const reader = new MsgpackReader(start, end);
  const hasEntries = start < end && reader.next() === MsgpackType.Map && reader.length > 0;
  const { position } = reader;
  const read = () => {
    if (hasEntries) reader.at(position).takeEntries();
    else clearTape();
    return FieldList.ofTape(workspace, tapeStart(), Kind.Text, false);
  };
  return { ranges: hasEntries ? [start, end] : [], read };
}
