// Walking and editing nested values as rows, whatever their encoding.
import { clearTape, tapeStart } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Id, Kind, Row } from "../kernel/layout.js";
import { currentLimits, limitError } from "../runtime/limits.js";
import { FieldList } from "./field-list.js";
import { jsonChildren } from "./json-children.js";
import { Outline } from "./outline.js";
import { JsonText } from "./json-text.js";
import { hasRepeats, Repeats } from "./repeats.js";
import { editedChildren, formOf, readItems, readMembers, shapeOf } from "./row-values.js";
import { setRange } from "./row-writes.js";
import { Shape, type Workspace } from "./workspace.js";

/** Down to this depth, opening a level at a time is quicker than making an outline. */
const DEEP = 8;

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
    /** Whether its children are JSON inside text. */
    readonly isInText: boolean,
    private readonly outline: Outline | undefined,
    private readonly parent: Container | undefined,
    /** Of its row from the first of the parent's, since rows move when more are added. */
    private readonly offset: number,
    private readonly text: JsonText | undefined,
  ) {}

  /** The top level, whose rows are changed in place. Whoever changes a record's fields sets its `isChanged`. */
  static of(fields: FieldList): Container {
    return new Container(fields, 1, false, undefined, undefined, 0, undefined);
  }

  get workspace(): Workspace {
    return this.children.workspace;
  }

  shapeOf(row: number): Shape {
    return shapeOf(this.workspace, row, this.outline);
  }

  /** Opens a child. Undefined where that has nothing inside. Throws, and never skips, where it lies too deep. */
  open(row: number, shape = this.shapeOf(row)): Container | undefined {
    if (shape === Shape.Null || shape === Shape.Other) return undefined;
    if (shape !== Shape.Text) return this.child(row, this.childrenOf(row, shape), undefined);
    const text = JsonText.in(this.workspace, row, this.depth);
    return text && this.child(row, text.children, text);
  }

  /** An empty object, which takes the place of the child's value when it is saved. */
  makeObject(row: number): Container {
    clearTape();
    return this.child(row, FieldList.ofTape(this.workspace, tapeStart(), Kind.Text, false), undefined);
  }

  /** Visits the children, with their indexes, but those that a later one with the same key hides. */
  eachThatCounts(visit: (row: number, index: number) => void): void {
    this.edit((row, index, counts) => {
      if (counts) visit(row, index);
      return Edit.None;
    });
  }

  /**
   * Calls `edit` on each child, with its index, and saves if any was changed or is to be removed. Whether it saved.
   * Of a key that is repeated the last counts, and such an edit leaves no other, or the old value would live on.
   */
  edit(edit: (row: number, index: number, counts: boolean) => Edit): boolean {
    const { children } = this;
    const repeats = hasRepeats(children) ? new Repeats(children) : undefined;
    let isChanged = false;
    for (let row = children.first, index = 0; row < children.end; row += Row.Size) {
      if (kernel.words[row + Row.Name] === Id.None) continue;
      const result = edit(row, index++, !repeats || repeats.isLast(row));
      if (result === Edit.None) continue;
      isChanged = true;
      if (repeats) repeats.note(row, result === Edit.Remove);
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

  private child(row: number, children: FieldList, text: JsonText | undefined): Container {
    if (this.depth >= currentLimits().nesting) throw limitError("nesting", "the record");
    const isInText = this.isInText || text !== undefined;
    const outline = this.depth + 1 === DEEP ? new Outline() : this.outline;
    return new Container(children, this.depth + 1, isInText, outline, this, row - this.children.first, text);
  }

  private childrenOf(row: number, shape: Shape): FieldList {
    const { workspace, outline } = this;
    const form = formOf(row);
    if (form === Kind.Edited) return editedChildren(workspace, row).copy();
    if (form !== Kind.Json)
      return shape === Shape.List ? readItems(workspace, row, outline) : readMembers(workspace, row, outline);
    const children = jsonChildren(workspace, row, outline);
    if (this.isInText) children.original = { start: kernel.words[row + Row.Start]!, rows: children.copy(0) };
    return children;
  }
}
