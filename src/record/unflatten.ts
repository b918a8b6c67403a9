// Makes nested objects of the top-level fields whose names hold a separator.
import { kernel } from "../kernel/kernel.js";
import { Kind, Row } from "../kernel/layout.js";
import { currentLimits } from "../runtime/limits.js";
import { Container } from "./container.js";
import { type FieldList, keyOfRow, NO_ROW } from "./field-list.js";
import { keyOf } from "./key.js";
import { isReservedName, partOf } from "./nested-fields.js";
import type { LogRecord } from "./record.js";
import { isObject } from "./row-values.js";
import { moveValue } from "./row-writes.js";

/** Shared by all leaves, and never added to. */
const NO_BRANCHES = new Map<string, Branch>();

/** The fields whose names start with the same keys. */
class Branch {
  /** The field that has just those, if any. */
  row = NO_ROW;
  branches = NO_BRANCHES;

  to(key: string): Branch {
    if (this.branches === NO_BRANCHES) this.branches = new Map();
    if (!this.branches.has(key)) this.branches.set(key, new Branch());
    return this.branches.get(key)!;
  }

  /** A field that no other stands in the way of. */
  firstRow(): number {
    return this.row || this.branches.values().next().value!.firstRow();
  }
}

/** No value is replaced: where one is in the way, the rest of a name stays one key, or the field stays as it is. */
export function unflatten(record: LogRecord, separator: string): void {
  const { fields } = record;
  if (!fields.rows().some((row) => keyOfRow(row).name.includes(separator))) return;
  new Unflattening(record, separator).run();
}

class Unflattening {
  private readonly top: Container;
  /** The fields that have gone into an object. */
  private readonly moved = new Set<number>();

  constructor(
    private readonly record: LogRecord,
    private readonly separator: string,
  ) {
    this.top = Container.of(record.fields);
  }

  run(): void {
    const { record, top, moved } = this;
    const { fields } = record;
    /** The new objects, by the rows whose places they take. */
    const heads: [row: number, id: number, part: Kind, object: Container][] = [];
    for (const [part, root] of this.branchesByPart()) {
      for (const [name, branch] of root.branches) {
        const key = keyOf(name);
        if (branch.branches.size === 0 || isReservedName(record, key)) continue;
        if (branch.row) {
          if (this.merge(top, branch.row, branch)) fields.removeRepeats(fields.find(key.id));
          continue;
        }
        const row = branch.firstRow();
        const object = top.makeObject(row);
        this.fill(object, branch);
        heads.push([row, key.id, part, object]);
      }
    }
    if (moved.size === 0) return;

    for (const id of Array.from(moved, (row) => kernel.words[row + Row.Name]!)) fields.removeRepeats(fields.find(id));
    for (const [row, id, part, object] of heads) {
      object.save();
      moved.delete(row);
      kernel.words[row + Row.Name] = id;
      kernel.words[row + Row.Kind] = Kind.Edited | part;
    }
    // Of an attribute and a member of the body with one name, the later is read, and that must be the member.
    const rows = fields.rows().filter((row) => !moved.has(row));
    fields.replaceRows(rows.sort((one, other) => partOf(record, other) - partOf(record, one)));
    record.isChanged = true;
  }

  /** OTLP's body and attributes each get objects of their own. */
  private branchesByPart(): Map<Kind, Branch> {
    const roots = new Map<Kind, Branch>();
    this.top.eachThatCounts((row) => {
      const { name } = keyOfRow(row);
      const keys = name.split(this.separator);
      const part = partOf(this.record, row);
      if (!roots.has(part)) roots.set(part, new Branch());
      const isPath = !keys.includes("") && keys.length <= currentLimits().nesting;
      (isPath ? keys : [name]).reduce((branch, key) => branch.to(key), roots.get(part)!).row = row;
    });
    return roots;
  }

  /** Adds the fields below `branch` to the row, where that is an object. Whether it took any. */
  private merge(container: Container, row: number, branch: Branch): boolean {
    const { size } = this.moved;
    const object = isObject(container.workspace, row) && container.open(row);
    if (object) this.fill(object, branch);
    if (object && this.moved.size > size) object.save();
    return this.moved.size > size;
  }

  private fill(object: Container, { branches }: Branch): void {
    const { children, workspace } = object;
    for (const [key, branch] of branches) {
      this.take(children, key, branch);
      if (branch.branches.size === 0) continue;
      const { id } = keyOf(key);
      const row = children.find(id);
      if (row === NO_ROW) {
        const inner = object.makeObject(children.append(id));
        this.fill(inner, branch);
        inner.save();
      } else if (!isObject(workspace, row)) {
        this.fillJoined(children, key, branch);
      } else if (this.merge(object, row, branch)) {
        children.removeRepeats(row);
      }
    }
  }

  /** For the fields below a value that is no object, which go beside it. */
  private fillJoined(children: FieldList, prefix: string, { branches }: Branch): void {
    for (const [key, branch] of branches) {
      const name = prefix + this.separator + key;
      this.take(children, name, branch);
      this.fillJoined(children, name, branch);
    }
  }

  /** Moves the branch's own field in, unless the name is taken. */
  private take(children: FieldList, name: string, { row }: Branch): void {
    if (row === NO_ROW || children.find(keyOf(name).id) !== NO_ROW) return;
    moveValue(children.append(keyOf(name).id), row);
    this.moved.add(row);
  }
}
