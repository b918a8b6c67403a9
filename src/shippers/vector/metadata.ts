import type { ValueSource } from "../../formats/protobuf/value-source.js";
import { clearTape, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind } from "../../kernel/layout.js";
import { ProtoReader } from "../../kernel/protobuf-reader.js";
import { FieldList } from "../../record/field-list.js";
import { META_PREFIX } from "../../record/protocol-names.js";
import { Section } from "../../record/section.js";
import type { Workspace } from "../../record/workspace.js";
import * as tags from "./tags.js";

/** A map with no entries takes its tag and its length. */
const EMPTY_MAP_BYTES = 2;

/** What VRL calls `%`, in the fields of a `Log` between `start` and `end`. */
export function metadataSection(source: ValueSource, workspace: Workspace, start: number, end: number): Section {
  const value = findMetadata(start, end);
  const ranges = value && value.end - value.valueStart > EMPTY_MAP_BYTES ? [value.valueStart, value.end] : [];
  const read = () => readValues(source, workspace, ranges);
  return new Section({ prefix: META_PREFIX, isShared: false, nesting: "creates", read });
}

/** Vector also sends it where older releases look for it. A copy there that differs is shadowed, and is erased. */
function findMetadata(start: number, end: number): ProtoReader | undefined {
  const [old, full] = [new ProtoReader(start, end), new ProtoReader(start, end)];
  const hasOld = old.seek(tags.LOG_OLD_METADATA);
  const value = full.seek(tags.LOG_METADATA) ? full.inner() : undefined;
  if (!value?.seek(tags.METADATA_VALUE)) return hasOld ? old : undefined;
  const differs = hasOld && kernel.bytes.compare(kernel.bytes, old.valueStart, old.end, value.valueStart, value.end);
  if (differs) kernel.call.eraseField(old.start, old.end);
  return value;
}

/** Metadata that is no map is `content`, as such a root is. */
function readValues(source: ValueSource, workspace: Workspace, [start, end]: readonly number[]): FieldList {
  clearTape();
  if (start !== undefined) {
    const root = source.kind(start, end!);
    if (root.tag === tags.VALUE.map) source.pushEntries(root);
    else source.pushContent(start, end!);
  }
  return FieldList.ofTape(workspace, tapeStart(), Kind.Text, false);
}
