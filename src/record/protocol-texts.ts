import type { Enveloped } from "./envelope.js";
import { type FieldList, keyOfRow } from "./field-list.js";
import { sectionsOf, singleText } from "./protocol-data.js";
import { TIME_NS_PART } from "./protocol-names.js";
import { membersOf, textOf } from "./row-values.js";

type Named = readonly [name: string, text: string | null];

/** Deeper objects of metadata are shown as text. */
const MOST_LEVELS = 8;

/** A record's protocol data for tools to show, under the names by which rules read it. */
export function protocolTexts(record: Enveloped): Named[] {
  const singles = (record.envelope?.names ?? []).map((name): Named => [name, singleText(record, name) ?? null]);
  const sections = sectionsOf(record).flatMap((section) => {
    const { prefix, nesting } = section.source;
    return prefix ? textsOf(section.values(), prefix, nesting ? MOST_LEVELS : 0) : [];
  });
  return [...new Map([...singles.filter(([name, text]) => name !== TIME_NS_PART || text !== "0"), ...sections])];
}

function textsOf(values: FieldList, prefix: string, levels: number): Named[] {
  return values.rows().flatMap((row): Named[] => {
    const name = prefix + keyOfRow(row).name;
    const members = levels > 0 ? membersOf(values.workspace, row) : undefined;
    return members ? textsOf(members, `${name}.`, levels - 1) : [[name, textOf(values.workspace, row)]];
  });
}
