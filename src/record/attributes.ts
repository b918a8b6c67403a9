// `__attr__:NAME`. OTLP's attributes are among a record's fields, where the body's fields of the same name hide them.
import { kernel } from "../kernel/kernel.js";
import { Kind, Row } from "../kernel/layout.js";
import type { Enveloped } from "./envelope.js";
import { keyOfRow, NO_ROW } from "./field-list.js";
import type { Key } from "./key.js";
import { editRowAt, findTrails, rowAt, type Trail, withTwins } from "./path.js";
import { ATTRIBUTE_PREFIX } from "./protocol-names.js";
import { editMembers, moveValue } from "./row-writes.js";

export function findAttribute(record: Enveloped, key: Key): number {
  const [trail] = attributeTrails(record, key);
  return trail ? rowAt(record.fields, trail) : NO_ROW;
}

export function writeAttribute(record: Enveloped, key: Key, from: number): void {
  const { fields, owner } = record;
  const rows = withTwins(fields, attributeTrails(record, key)).map((trail) => editRowAt(fields, trail, owner));
  if (rows.length === 0) {
    const inBody = fields.find(key.id);
    rows.push(inBody === NO_ROW ? fields.append(key.id) : fields.insertBefore(inBody));
  }
  for (const row of rows) {
    moveValue(row, from);
    // A renamed attribute that is called `content` would become the body.
    kernel.words[row + Row.Kind] = (kernel.words[row + Row.Kind]! & ~Kind.Renamed) | Kind.Attribute;
  }
  record.isChanged = true;
}

export function removeAttribute(record: Enveloped, key: Key): void {
  const { fields, owner, envelope } = record;
  for (let trail; ([trail] = attributeTrails(record, key)), trail; record.isChanged = true) {
    const id = kernel.words[rowAt(fields, trail) + Row.Name]!;
    if (trail.length === 1) fields.retain((name, row) => name !== id || !envelope!.isAttribute!(row));
    else editMembers(fields.workspace, editRowAt(fields, trail.slice(0, -1), owner), owner).remove(id);
  }
}

/** The attributes that a field of the body hides, under the names that still read them. */
export function hiddenAttributes({ fields, envelope }: Enveloped): [name: string, row: number][] {
  if (!envelope?.isAttribute) return [];
  const isHidden = (row: number) => envelope.isAttribute!(row) && !envelope.isAttribute!(fields.find(keyOfRow(row).id));
  return fields
    .rows()
    .filter(isHidden)
    .map((row) => [ATTRIBUTE_PREFIX + keyOfRow(row).name, row]);
}

function attributeTrails({ fields, envelope }: Enveloped, key: Key): Trail[] {
  return findTrails(fields, key).filter(([offset]) => envelope!.isAttribute!(fields.first + offset!));
}
