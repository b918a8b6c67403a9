// Opens JSON objects and lists, a level at a time.
import { clearTape, keepTape, nextSibling, tapeStart } from "../kernel/arena.js";
import { Ascii } from "../kernel/ascii.js";
import { kernel } from "../kernel/kernel.js";
import { Kind, Row } from "../kernel/layout.js";
import { ALL } from "../values/json/scan.js";
import { FieldList } from "./field-list.js";
import { formOf } from "./row-values.js";
import type { Workspace } from "./workspace.js";

/** Opening a level scans all that is below it. From this depth on one scan serves all levels, so that time stays linear. */
const DEEP = 8;

/** The members or items of the value whose scan, of one level, is on the tape. `kind` is added to each. */
export function scannedChildren(workspace: Workspace, kind: Kind): FieldList {
  const root = tapeStart();
  return kernel.bytes[kernel.words[root + Row.Start]!] === Ascii.OpenBrace
    ? FieldList.ofTape(workspace, root + Row.Size, Kind.JsonMember | kind, false)
    : FieldList.ofItems(workspace, root + Row.Size, Kind.JsonMember | kind);
}

/** Serves one walk through one record. */
export class JsonOpener {
  /** What the scans of all levels found: the row of each object and list, by where that starts. */
  private scanned: Map<number, number> | undefined = undefined;

  constructor(private readonly workspace: Workspace) {}

  /** Of an object or a list of `Kind.Json` that lies `depth` levels deep. */
  childrenOf(row: number, depth: number): FieldList {
    const start = kernel.words[row + Row.Start]!;
    const end = kernel.words[row + Row.End]!;
    if (depth < DEEP) kernel.call.scanJson(start, end, 1, ALL, ALL, 1);
    else replay(this.scanned?.get(start) ?? this.scanAllLevels(start, end));
    return scannedChildren(this.workspace, kernel.words[row + Row.Kind]! & Kind.Attribute);
  }

  private scanAllLevels(start: number, end: number): number {
    kernel.call.scanJson(start, end, ALL, ALL, ALL, 1);
    const root = keepTape();
    const { words, bytes } = kernel;
    this.scanned ??= new Map();
    for (let row = root; row < nextSibling(root); row += Row.Size) {
      const first = words[row + Row.Start]!;
      if (formOf(row) === Kind.Json && (bytes[first]! | 0x20) === Ascii.OpenBrace) this.scanned.set(first, row);
    }
    return root;
  }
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
