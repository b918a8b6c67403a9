import { clearTape, tapeStart } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Kind } from "../kernel/layout.js";
import { FieldList } from "../record/field-list.js";
import { CONTENT } from "../record/key.js";
import type { Workspace } from "../record/workspace.js";

/** The fields of a payload that is not an object: just `content`. */
export function plainContent(workspace: Workspace, start: number, end: number, kind: Kind = Kind.AnyText): FieldList {
  clearTape();
  kernel.call.pushRow(CONTENT.id, kind, start, end, start, end);
  return FieldList.ofTape(workspace, tapeStart(), Kind.Text, true);
}

/** The row of `content` where that is the only field, or 0. */
export function onlyContent(fields: FieldList): number {
  return fields.size === 1 ? fields.find(CONTENT.id) : 0;
}
