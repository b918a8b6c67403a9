import { clearTape, tapeStart } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Kind } from "../kernel/layout.js";
import { Span } from "../values/span.js";
import type { Enveloped, QuickScan } from "./envelope.js";
import { FieldList } from "./field-list.js";
import { keyOf } from "./key.js";
import { changeSingle, replaceSection, sectionsOf, singleText } from "./protocol-data.js";
import { textOf } from "./row-values.js";
import type { Section } from "./section.js";

/**
 * Changes rows in place, as it would a record's fields, and tells whether it did. Rules know a row as `prefix` and its
 * name. `owner` is for `editMembers`. It may get the same values again, also while the record is being encoded, and
 * must then do the same.
 */
export type Rewrite = (values: FieldList, prefix: string, owner: object) => boolean;

let count = 0;

/**
 * Visits all that travels with a record and is not among its fields, but for times, ids and numbers of the protocol.
 * Make one for many records: what they share, such as a resource, is then visited once.
 */
export class EnvelopeRewriter {
  private readonly step = `#${count++}`;
  /** The `shared` parts of envelopes that have been visited, and had nothing to rewrite. */
  private readonly clean = new WeakSet<object>();

  /** `mayChange` is false only where nothing in the range would be rewritten. */
  constructor(
    private readonly rewrite: Rewrite,
    private readonly mayChange: QuickScan = () => true,
  ) {}

  run(record: Enveloped): void {
    const { envelope, envelopeChanges: changes } = record;
    if (!envelope) return;
    const { shared, freeTexts } = envelope;
    const cameClean = (!shared || this.clean.has(shared)) && !envelope.someOwnRange(this.mayChange);
    if (cameClean && !changes) return;

    const isWritten = (name: string) => changes?.texts?.has(name);
    for (const name of freeTexts) if (!cameClean || isWritten(name)) this.rewriteSingle(record, name);
    for (const section of sectionsOf(record)) if (!cameClean || section.isEdited) this.rewriteSection(record, section);
    // What a rule has replaced was not visited, and the next record may still have it.
    const wasAllVisited = !changes?.sections && !freeTexts.some(isWritten);
    if (shared && wasAllVisited && record.envelopeChanges === changes) this.clean.add(shared);
  }

  private rewriteSection(record: Enveloped, section: Section): void {
    const { prefix } = section.source;
    const rewritten = section.after(this.step, (values, owner) => this.rewrite(values, prefix, owner));
    replaceSection(record, section, rewritten);
  }

  private rewriteSingle(record: Enveloped, name: string): void {
    const text = singleText(record, name);
    if (!text) return;
    const { workspace } = record.fields;
    const { id } = keyOf(name);
    const { kind, start, end } = Span.of(text);
    clearTape();
    kernel.call.pushRow(id, kind, start, end, 0, 0);
    const values = FieldList.ofTape(workspace, tapeStart(), Kind.Text, false);
    if (!this.rewrite(values, "", {})) return;
    changeSingle(record, name, values.size === 0 ? null : textOf(workspace, values.find(id)));
  }
}
