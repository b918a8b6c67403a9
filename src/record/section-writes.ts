import { Kind } from "../kernel/layout.js";
import { Span } from "../values/span.js";
import type { Value } from "../values/value.js";
import { type FieldList, NO_ROW } from "./field-list.js";
import type { Key } from "./key.js";
import { editRowAt, findTrails, withTwins } from "./path.js";
import { isObject } from "./row-values.js";
import { editMembers, setRange } from "./row-writes.js";

/** How a dotted name that is new goes in: into the objects that there are, or also into new ones. */
export type Nesting = "enters" | "creates";

/** Writes a value where the name reads, as `LogRecord` would write a field. */
export function setValue(values: FieldList, key: Key, value: Value, nesting: Nesting | undefined, owner: object): void {
  const rows = withTwins(values, findTrails(values, key)).map((trail) => editRowAt(values, trail, owner));
  if (rows.length === 0) rows.push(nesting ? addNested(values, key, nesting, owner) : values.append(key.id));
  for (const row of rows) assign(values, row, value);
}

/** A value that is in the way stays, and the rest of the name becomes a key beside it. */
function addNested(values: FieldList, key: Key, nesting: Nesting, owner: object): number {
  if (!key.isDotted) return values.append(key.id);
  const { head, rest } = key.cutAt(0);
  let parent = values.find(head.id);
  if (parent === NO_ROW && nesting === "creates") assign(values, (parent = values.append(head.id)), new Map());
  if (parent === NO_ROW || !isObject(values.workspace, parent)) return values.append(key.id);
  values.removeRepeats(parent);
  return addNested(editMembers(values.workspace, parent, owner), rest, nesting, owner);
}

function assign({ workspace }: FieldList, row: number, value: Value): void {
  if (typeof value === "string") {
    const { kind, start, end } = Span.of(value);
    setRange(row, kind, start, end);
  } else {
    const place = workspace.hold(value);
    setRange(row, Kind.Held, place, place + 1);
  }
}
