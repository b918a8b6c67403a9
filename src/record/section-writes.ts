import { Kind } from "../kernel/layout.js";
import { Span } from "../values/span.js";
import { type FieldList, NO_ROW } from "./field-list.js";
import type { Key } from "./key.js";
import { editRowAt, findTrails, withTwins } from "./path.js";
import { isObject } from "./row-values.js";
import { editMembers, setRange } from "./row-writes.js";

/** How a dotted name that is new goes in: into the objects that there are, or also into new ones. */
export type Nesting = "enters" | "creates";

export function setText(values: FieldList, key: Key, text: string, owner: object): void {
  const { kind, start, end } = Span.of(text);
  for (const row of rowsToSet(values, key, undefined, owner)) setRange(row, kind, start, end);
}

/** The rows that a write under the name changes, as with a record's fields; else a new one. */
export function rowsToSet(values: FieldList, key: Key, nesting: Nesting | undefined, owner: object): number[] {
  const rows = withTwins(values, findTrails(values, key)).map((trail) => editRowAt(values, trail, owner));
  return rows.length > 0 ? rows : [nesting ? addNested(values, key, nesting, owner) : values.append(key.id)];
}

/** A value that is in the way stays, and the rest of the name becomes a key beside it. */
function addNested(values: FieldList, key: Key, nesting: Nesting, owner: object): number {
  if (!key.isDotted) return values.append(key.id);
  const { head, rest } = key.cutAt(0);
  let parent = values.find(head.id);
  if (parent === NO_ROW && nesting === "creates") {
    const place = values.workspace.hold(new Map());
    setRange((parent = values.append(head.id)), Kind.Held, place, place + 1);
  }
  if (parent === NO_ROW || !isObject(values.workspace, parent)) return values.append(key.id);
  values.removeRepeats(parent);
  return addNested(editMembers(values.workspace, parent, owner), rest, nesting, owner);
}
