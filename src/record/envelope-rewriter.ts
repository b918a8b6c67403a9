import { clearTape, tapeStart } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Kind } from "../kernel/layout.js";
import { Span } from "../values/span.js";
import type { Enveloped } from "./envelope.js";
import { FieldList } from "./field-list.js";
import { keyOf } from "./key.js";
import { changeSingle, replaceSection, sectionsOf, singleText } from "./protocol-data.js";
import { textOf } from "./row-values.js";
import type { Section } from "./section.js";

/** Severities and tags are few and short, so each is looked at once. */
const MOST_REMEMBERED = 256;
const LONGEST_REMEMBERED = 256;

/**
 * Changes rows in place, as it would a record's fields, and tells whether it did. Rules know a row as `prefix` and its
 * name. `owner` is for `editMembers`. It may get the same values again, also while the record is being encoded, and
 * must then do the same.
 */
export type Rewrite = (values: FieldList, prefix: string, owner: object) => boolean;

/** False only where nothing in these bytes would be rewritten. They are in the encoding of the request. */
export type QuickScan = (start: number, end: number) => boolean;

let count = 0;

/**
 * Visits all that travels with a record and is not among its fields, but for times, ids and numbers of the protocol.
 * Make one for many records: what they share, such as a resource, is then visited once.
 */
export class EnvelopeRewriter {
  private readonly step = `#${count++}`;
  /** By the name of a single value, texts that were left as they are. */
  private readonly unchanged = new Map<string, Set<string>>();

  constructor(
    private readonly rewrite: Rewrite,
    private readonly mayChange: QuickScan = () => true,
  ) {}

  run(record: Enveloped): void {
    if (!record.envelope) return;
    for (const name of record.envelope.freeTexts) this.rewriteSingle(record, name);
    for (const section of sectionsOf(record)) {
      if (!section.isEdited && !this.needsVisit(section)) continue;
      const { prefix } = section.source;
      const rewritten = section.after(this.step, (values, owner) => this.rewrite(values, prefix, owner));
      replaceSection(record, section, rewritten);
    }
  }

  private needsVisit({ source: { ranges, isShared } }: Section): boolean {
    for (let index = 0; index < ranges.length; index += 2) {
      if (isShared || this.mayChange(ranges[index]!, ranges[index + 1]!)) return true;
    }
    return false;
  }

  private rewriteSingle(record: Enveloped, name: string): void {
    const text = singleText(record, name);
    if (!text || this.unchanged.get(name)?.has(text)) return;
    const { workspace } = record.fields;
    const { id } = keyOf(name);
    const { kind, start, end } = Span.of(text);
    clearTape();
    kernel.call.pushRow(id, kind, start, end, 0, 0);
    const values = FieldList.ofTape(workspace, tapeStart(), Kind.Text, false);
    if (this.rewrite(values, "", {})) {
      changeSingle(record, name, values.size === 0 ? null : textOf(workspace, values.find(id)));
    } else if (text.length <= LONGEST_REMEMBERED) {
      const known = this.unchanged.get(name);
      if (known && known.size < MOST_REMEMBERED) known.add(text);
      else this.unchanged.set(name, new Set([text]));
    }
  }
}
