// Walking and editing nested values as rows, whatever their encoding.
import { kernel } from "../kernel/kernel.js";
import { Id, Kind, Row } from "../kernel/layout.js";
import { currentLimits, limitError } from "../runtime/limits.js";
import type { FieldList } from "./field-list.js";
import { JsonOpener } from "./json-children.js";
import { JsonText } from "./json-text.js";
import { editedChildren, formOf, readItems, readMembers, shapeOf } from "./row-values.js";
import { setRange } from "./row-writes.js";
import { Shape, type Workspace } from "./workspace.js";

/** What an edit has done to one member or item, or asks for. */
export const enum Edit {
  None,
  Changed,
  Remove,
}

/**
 * An object, a list, or text that holds either as JSON, which has been opened. Its `children` are its own, so their rows
 * may be written, added and removed. None of that shows until `save` is called on it, and then on each one around it.
 */
export class Container {
  private constructor(
    readonly children: FieldList,
    /** How many levels deep its children lie; 1 for a record's fields. */
    readonly depth: number,
    private readonly json: JsonOpener,
    private readonly parent: Container | undefined,
    /** Of its row from the first of the parent's, since rows move when more are added. */
    private readonly offset: number,
    private readonly text: JsonText | undefined,
  ) {}

  /** The top level, whose rows are changed in place. Whoever changes a record's fields sets its `isChanged`. */
  static of(fields: FieldList): Container {
    return new Container(fields, 1, new JsonOpener(fields.workspace), undefined, 0, undefined);
  }

  get workspace(): Workspace {
    return this.children.workspace;
  }

  /** Opens a child. Undefined where that has nothing inside. Throws, and never skips, where it lies too deep. */
  open(row: number, shape = shapeOf(this.workspace, row)): Container | undefined {
    if (shape === Shape.Null || shape === Shape.Other) return undefined;
    const { depth } = this;
    const text = shape === Shape.Text ? JsonText.in(this.workspace, row, depth) : undefined;
    if (shape === Shape.Text && !text) return undefined;
    if (depth >= currentLimits().nesting) throw limitError("nesting", "the record");
    const children = text?.children ?? this.childrenOf(row, shape);
    return new Container(children, depth + 1, this.json, this, row - this.children.first, text);
  }

  /**
   * Calls `edit` on each child, with its index, and saves if any was changed or is to be removed. Whether it saved.
   * Of a key that is repeated, such an edit leaves none but the last, or the old value would live on.
   */
  edit(edit: (row: number, index: number) => Edit): boolean {
    const { children } = this;
    const repeats = hasRepeats(children) ? new Repeats(children) : undefined;
    let isChanged = false;
    for (let row = children.first, index = 0; row < children.end; row += Row.Size) {
      if (kernel.words[row + Row.Name] === Id.None) continue;
      const result = edit(row, index++);
      if (result === Edit.None) continue;
      isChanged = true;
      if (repeats) repeats.note(row, result);
      else if (result === Edit.Remove) children.removeRow(row);
    }
    if (!isChanged) return false;
    if (repeats) children.retain((_, row) => repeats.keeps(row));
    this.save();
    return true;
  }

  /** Gives its row in the parent the value that `children` now make. Text stays text. Call it once. */
  save(): void {
    // A row may have become an object.
    this.children.objectNames = undefined;
    if (!this.parent) return;
    const row = this.parent.children.first + this.offset;
    if (this.text) return this.text.save(row);
    const place = this.workspace.hold(this.children);
    setRange(row, Kind.Edited, place, place + 1);
  }

  private childrenOf(row: number, shape: Shape): FieldList {
    const { workspace } = this;
    const form = formOf(row);
    if (form === Kind.Edited) return editedChildren(workspace, row).copy();
    if (form !== Kind.Json) return shape === Shape.List ? readItems(workspace, row) : readMembers(workspace, row);
    const children = this.json.childrenOf(row, this.depth);
    if (this.children.original) children.original = { start: kernel.words[row + Row.Start]!, rows: children.copy(0) };
    return children;
  }
}

function hasRepeats({ first, end }: FieldList): boolean {
  const { words } = kernel;
  for (let row = first; row < end; row += Row.Size) if (words[row + Row.Link] && words[row + Row.Name]) return true;
  return false;
}

/** The edits to an object that repeats a key. An OTLP attribute is no repeat of a member of the body. */
class Repeats {
  private readonly lastRows: Map<number, number>;
  private readonly editedKeys = new Set<number>();
  private readonly removedRows = new Set<number>();

  constructor(children: FieldList) {
    this.lastRows = new Map(children.rows().map((row) => [keyIn(row), row]));
  }

  note(row: number, edit: Edit): void {
    this.editedKeys.add(keyIn(row));
    if (edit === Edit.Remove) this.removedRows.add(row);
  }

  keeps(row: number): boolean {
    const key = keyIn(row);
    return !this.removedRows.has(row) && (!this.editedKeys.has(key) || this.lastRows.get(key) === row);
  }
}

function keyIn(row: number): number {
  const { words } = kernel;
  return 2 * words[row + Row.Name]! + Number((words[row + Row.Kind]! & Kind.Attribute) !== 0);
}
