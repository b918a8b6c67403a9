// Opens JSON objects and lists, a level at a time.
import { clearTape, nextSibling, tapeStart } from "../kernel/arena.js";
import { Ascii } from "../kernel/ascii.js";
import { kernel } from "../kernel/kernel.js";
import { Kind, Row } from "../kernel/layout.js";
import { ALL } from "../values/json/scan.js";
import { FieldList } from "./field-list.js";
import type { Outline } from "./outline.js";
import type { Workspace } from "./workspace.js";

/** The members or items of the value whose scan, of one level, is on the tape. `kind` is added to each. */
export function scannedChildren(workspace: Workspace, kind: Kind): FieldList {
  const root = tapeStart();
  return kernel.bytes[kernel.words[root + Row.Start]!] === Ascii.OpenBrace
    ? FieldList.ofTape(workspace, root + Row.Size, Kind.JsonMember | kind, false)
    : FieldList.ofItems(workspace, root + Row.Size, Kind.JsonMember | kind);
}

/** Of an object or a list of `Kind.Json`. */
export function jsonChildren(workspace: Workspace, row: number, outline: Outline | undefined): FieldList {
  const start = kernel.words[row + Row.Start]!;
  const end = kernel.words[row + Row.End]!;
  if (outline) replay(outline.of(start, end));
  else kernel.call.scanJson(start, end, 1, ALL, ALL, 1);
  return scannedChildren(workspace, kernel.words[row + Row.Kind]! & Kind.Attribute);
}

/** Fills the tape as a scan of one level would. */
function replay(parent: number): void {
  clearTape();
  push(parent);
  for (let child = parent + Row.Size; child < nextSibling(parent); child = nextSibling(child)) push(child);
}

function push(row: number): void {
  const word = (member: Row) => kernel.words[row + member]!;
  kernel.call.pushRow(
    word(Row.Name),
    word(Row.Kind),
    word(Row.Start),
    word(Row.End),
    word(Row.MemberStart),
    word(Row.MemberEnd),
  );
}
