import { kernel } from "../kernel/kernel.js";
import { Kind, Row } from "../kernel/layout.js";
import type { FieldList } from "./field-list.js";

export function hasRepeats({ first, end }: Pick<FieldList, "first" | "end">): boolean {
  const { words } = kernel;
  for (let row = first; row < end; row += Row.Size) if (words[row + Row.Link] && words[row + Row.Name]) return true;
  return false;
}

/** The edits to an object that repeats a key. An OTLP attribute is no repeat of a member of the body. */
export class Repeats {
  private readonly lastRows: Map<number, number>;
  private readonly editedKeys = new Set<number>();
  private readonly removedRows = new Set<number>();

  constructor(children: FieldList) {
    this.lastRows = new Map(children.rows().map((row) => [keyIn(row), row]));
  }

  note(row: number, isRemoved: boolean): void {
    this.editedKeys.add(keyIn(row));
    if (isRemoved) this.removedRows.add(row);
  }

  isLast(row: number): boolean {
    return this.lastRows.get(keyIn(row)) === row;
  }

  keeps(row: number): boolean {
    return !this.removedRows.has(row) && (this.isLast(row) || !this.editedKeys.has(keyIn(row)));
  }
}

function keyIn(row: number): number {
  const { words } = kernel;
  return 2 * words[row + Row.Name]! + Number((words[row + Row.Kind]! & Kind.Attribute) !== 0);
}
