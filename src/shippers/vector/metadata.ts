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

/**
 * What VRL calls `%`, in the fields of a `Log` between `start` and `end`. Vector also sends it where older releases
 * look for it. Should that copy differ, it is a second section, which has no names.
 */
export function metadataSections(source: ValueSource, workspace: Workspace, start: number, end: number): Section[] {
  let full: ProtoReader | undefined;
  let old: number[] = [];
  for (const reader = new ProtoReader(start, end); reader.next();) {
    if (reader.tag === tags.LOG_METADATA) full = reader.inner();
    else if (reader.tag === tags.LOG_OLD_METADATA) old = [reader.valueStart, reader.end];
  }
  const section = (prefix: string, range: number[]) => {
    const ranges = range.length > 0 && range[1]! - range[0]! > EMPTY_MAP_BYTES ? range : [];
    const read = () => readValues(source, workspace, ranges);
    return new Section({ prefix, isShared: false, nesting: "creates", ranges, read });
  };
  if (!full?.seek(tags.METADATA_VALUE)) return [section(META_PREFIX, old)];
  const current = section(META_PREFIX, [full.valueStart, full.end]);
  const isCopy =
    old.length === 0 || kernel.bytes.compare(kernel.bytes, old[0], old[1], full.valueStart, full.end) === 0;
  return isCopy ? [current] : [current, section("", old)];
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
