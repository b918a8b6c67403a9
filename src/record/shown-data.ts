// A record's protocol data for tools to show, under the names by which rules read it.
import type { Enveloped } from "./envelope.js";
import { keyOfRow } from "./field-list.js";
import { sectionsOf, singleText } from "./protocol-data.js";
import { TIME, TIME_NS_PART } from "./protocol-names.js";
import { textOf } from "./row-values.js";
import { textRow } from "./row-writes.js";

type Named = readonly [name: string, row: number];

export function* protocolRows(record: Enveloped): Generator<Named> {
  const { workspace } = record.fields;
  for (const name of record.envelope?.names ?? []) {
    const text = singleText(record, name);
    if (text !== undefined && (name !== TIME_NS_PART || addsToTime(record, text)))
      yield [name, textRow(workspace, text)];
  }
  for (const section of sectionsOf(record)) {
    const { prefix, nesting } = section.source;
    for (const row of prefix ? section.values().rows() : []) {
      const name = prefix + keyOfRow(row).name;
      const text = nesting ? undefined : textOf(workspace, row);
      if (text !== null) yield [name, text === undefined ? row : textRow(workspace, text)];
    }
  }
}

/** The names that read an attribute as they stand. */
export function attributeNames({ fields, envelope }: Enveloped): string[] | undefined {
  if (!envelope?.isAttribute) return undefined;
  const keys = fields.rows().map(keyOfRow);
  return keys.filter(({ id }) => envelope.isAttribute!(fields.find(id))).map(({ name }) => name);
}

/** Nanoseconds say nothing where they are 0, or where a rule wrote them as the fraction of the time. */
function addsToTime({ envelopeChanges }: Enveloped, nanoseconds: string): boolean {
  const written = envelopeChanges?.texts;
  return nanoseconds !== "0" && (!written?.get(TIME)?.includes(".") || written.has(TIME_NS_PART));
}
