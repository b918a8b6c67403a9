// Reads and changes what a record's envelope `owns`.
import { cached } from "../runtime/cache.js";
import { findAttribute, removeAttribute, writeAttribute } from "./attributes.js";
import type { Enveloped } from "./envelope.js";
import { NO_ROW } from "./field-list.js";
import { type Key, keyOf } from "./key.js";
import { findRow } from "./path.js";
import { ATTRIBUTE_PREFIX, TIME, TIME_NS_PART } from "./protocol-names.js";
import { textOf } from "./row-values.js";
import { moveValue, textRow } from "./row-writes.js";
import type { Section } from "./section.js";

export function findProtocolData(record: Enveloped, { name }: Key): number {
  const [prefix, key] = split(name);
  if (prefix === ATTRIBUTE_PREFIX) return findAttribute(record, key);
  const section = prefix ? sectionUnder(record, prefix) : undefined;
  if (section?.source.nesting) return findRow(section.values(), key);
  const text = section ? section.text(key) : singleText(record, name);
  return text === undefined ? NO_ROW : textRow(record.fields.workspace, text);
}

/** Gives the name the value of a row. */
export function writeProtocolData(record: Enveloped, whole: Key, from: number): void {
  const { workspace } = record.fields;
  const [prefix, key] = split(whole.name);
  if (prefix === ATTRIBUTE_PREFIX) return writeAttribute(record, key, from);
  const section = prefix ? sectionUnder(record, prefix) : undefined;
  if (section?.source.nesting) {
    const kept = workspace.newRow();
    moveValue(kept, from);
    return replaceSection(record, section, section.withValue(key, kept));
  }
  const text = textOf(workspace, from);
  if (text === null) removeProtocolData(record, whole);
  else if (section) replaceSection(record, section, section.withText(key, text));
  else changeSingle(record, whole.name, text);
}

export function removeProtocolData(record: Enveloped, { name }: Key): void {
  const [prefix, key] = split(name);
  if (prefix === ATTRIBUTE_PREFIX) return removeAttribute(record, key);
  const section = prefix ? sectionUnder(record, prefix) : undefined;
  if (section) replaceSection(record, section, section.without(key));
  else if (singleText(record, name) !== undefined) changeSingle(record, name, null);
}

/** The envelope's sections, as rules have left them. */
export function sectionsOf({ envelope, envelopeChanges }: Enveloped): readonly Section[] {
  return envelopeChanges?.sections ?? envelope?.sections() ?? [];
}

export function replaceSection(record: Enveloped, old: Section, edited: Section): void {
  if (edited === old) return;
  const sections = sectionsOf(record).map((section) => (section === old ? edited : section));
  record.envelopeChanges = { texts: record.envelopeChanges?.texts, sections };
}

export function singleText({ envelope, envelopeChanges }: Enveloped, name: string): string | undefined {
  const written = envelopeChanges?.texts?.get(name);
  return written === undefined ? envelope!.read(name, envelopeChanges?.texts) : (written ?? undefined);
}

/** Null drops the value. */
export function changeSingle(record: Enveloped, name: string, text: string | null): void {
  const { envelope, envelopeChanges } = record;
  const texts = new Map(envelopeChanges?.texts).set(name, text === null ? null : envelope!.accept(name, text));
  // A time with a fraction says what its nanoseconds are, and one that is dropped has none.
  if (name === TIME && (text === null || text.includes("."))) texts.delete(TIME_NS_PART);
  record.envelopeChanges = { texts, sections: envelopeChanges?.sections };
}

function sectionUnder(record: Enveloped, prefix: string): Section {
  return sectionsOf(record).find(({ source }) => source.prefix === prefix)!;
}

/** The prefix is empty for a single value. */
const split = cached((name): readonly [prefix: string, key: Key] => {
  const length = name.indexOf(":") + 1;
  return [name.slice(0, length), keyOf(name.slice(length))];
}, 1024);
