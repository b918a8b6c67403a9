// Lifts the values of nested objects to the top level, under their joined names.
import { kernel } from "../kernel/kernel.js";
import { type Kind, Row } from "../kernel/layout.js";
import { checkValueSize } from "../runtime/limits.js";
import { Container, Edit } from "./container.js";
import { keyOfRow } from "./field-list.js";
import { keyFromData, keyOf } from "./key.js";
import { checkFieldCount, partOf, setPart, takeOut } from "./nested-fields.js";
import type { PathState } from "./path-pattern.js";
import type { LogRecord } from "./record.js";
import { Shape } from "./workspace.js";

/** Flattens the objects that `chosen` matches, or else all. A value whose new name is taken stays where it is. */
export function flatten(record: LogRecord, chosen: PathState | undefined, separator: string): void {
  new Flattening(record, separator).run(chosen);
}

class Flattening {
  /** How many fields have each name. */
  private readonly nameCounts = new Map<number, number>();
  /** The rows that have been lifted out of the field that is being flattened, and its part of an OTLP record. */
  private lifted: number[] = [];
  private part: Kind = 0;
  private nameLengths = 0;

  constructor(
    private readonly record: LogRecord,
    private readonly separator: string,
  ) {}

  run(chosen: PathState | undefined): void {
    const { record } = this;
    const { fields } = record;
    const top = Container.of(fields);
    const objects: { row: number; name: string; state: PathState | undefined; inside: Container }[] = [];
    top.eachThatCounts((row) => {
      this.count(row, 1);
      const state = chosen?.at(row, 0);
      const inside = openObject(top, row, state);
      if (inside) objects.push({ row, name: keyOfRow(row).name, state, inside });
    });

    // A new name is longer than that of its field, so any field that has it now has had its turn by then.
    objects.sort((one, other) => other.name.length - one.name.length);
    const replacements = new Map<number, number[]>();
    for (const { row, name, state, inside } of objects) {
      this.lifted = [];
      this.part = partOf(record, row);
      if (!this.empty(inside, name, state)) continue;
      replacements.set(row, inside.children.size > 0 ? [row, ...this.lifted] : this.lifted);
      if (inside.children.size === 0) this.count(row, -1);
      fields.removeRepeats(fields.find(kernel.words[row + Row.Name]!));
    }
    if (replacements.size === 0) return;
    fields.replaceRows(fields.rows().flatMap((row) => replacements.get(row) ?? row));
    record.isChanged = true;
    checkFieldCount(record);
  }

  /** Lifts what it can out of an object. `state` is undefined below a match. Whether it lifted any. */
  private empty(object: Container, prefix: string, state: PathState | undefined): boolean {
    const outer = state?.isMatch ? undefined : state;
    return object.edit((row, _, counts) => {
      if (!counts) return Edit.None;
      const inner = outer?.at(row, 0);
      const name = prefix + this.separator + keyOfRow(row).name;
      const inside = openObject(object, row, inner);
      if (!inside) return !outer && this.lift(object, row, name) ? Edit.Remove : Edit.None;
      if (!this.empty(inside, name, inner)) return Edit.None;
      return inside.children.size === 0 ? Edit.Remove : Edit.Changed;
    });
  }

  private lift(object: Container, from: number, name: string): boolean {
    checkValueSize((this.nameLengths += name.length));
    const key = keyOf(name);
    if (this.nameCounts.get(key.id) || this.record.refuses(keyFromData(key))) return false;
    const row = takeOut(object, from);
    kernel.words[row + Row.Name] = key.id;
    setPart(row, this.part);
    this.count(row, 1);
    this.lifted.push(row);
    return true;
  }

  private count(row: number, change: number): void {
    const id = kernel.words[row + Row.Name]!;
    this.nameCounts.set(id, (this.nameCounts.get(id) ?? 0) + change);
  }
}

/** Opens an object that has members. Text is entered only where a pattern asks for it. */
function openObject(container: Container, row: number, state: PathState | undefined): Container | undefined {
  if (state && !state.isMatch && !state.goesDeeper) return undefined;
  const shape = container.shapeOf(row);
  const inside = shape === Shape.Object || (state && shape === Shape.Text) ? container.open(row, shape) : undefined;
  return inside && !inside.children.isList && inside.children.size > 0 ? inside : undefined;
}
