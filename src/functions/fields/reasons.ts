import { PATTERN_SYNTAX } from "../../language/checks/field-names.js";
import { type Explain, miss, missingField, type Reason, surprise } from "../../language/reasons.js";
import { type Key, keyOf } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { excerpt } from "../../runtime/errors.js";
import { toText } from "../../values/text.js";
import { Float, isInt, type Value } from "../../values/value.js";
import { selectorOf, selects } from "./selector.js";

/** Tells of each name that selects no field, or more than it seems to. */
export function explainSelection(keys: readonly Key[], isRegex: boolean): Explain {
  const selectors = keys.map((key) => selectorOf(key, isRegex));
  return (record) =>
    selectors.flatMap((selector) => {
      const { key } = selector;
      const selected = record.keys().filter((candidate) => selects(selector, candidate));
      if (record.has(key) || selected.length > 0) return aboutNeighbours(record, key, selected);
      return isRegex && PATTERN_SYNTAX.test(key.name)
        ? miss(`no match: ${excerpt(key.name)} is not the whole name of any field`)
        : missingField(record, key);
    });
}

/** A field that is removed after an extraction has failed may be all that the record had. */
export function explainRemoval(keys: readonly Key[], isRegex: boolean): Explain {
  const explain = explainSelection(keys, isRegex);
  const selectors = keys.map((key) => selectorOf(key, isRegex));
  return (record) => {
    const all = record.keys();
    const takesAll = all.length > 0 && all.every((key) => selectors.some((selector) => selects(selector, key)));
    return takesAll ? [...explain(record), surprise("it leaves a record with no field at all")] : explain(record);
  };
}

/** Where `a` has members, `a.*` seems to mean those alone. */
function aboutNeighbours(record: LogRecord, { name: pattern }: Key, selected: readonly Key[]): Reason[] {
  const [, parent] = /^(\w+)\.\*$/.exec(pattern) ?? [];
  if (parent === undefined) return [];
  const isMember = ({ name }: Key) => name.startsWith(`${parent}.`);
  if (!selected.some(isMember) && !holdsObject(record, parent)) return [];
  return selected
    .filter((key) => key.name !== parent && !isMember(key))
    .map(({ name }) => surprise(`${excerpt(pattern)} is a regular expression, and also takes ${excerpt(name)}`));
}

function holdsObject(record: LogRecord, name: string): boolean {
  return record.text(keyOf(name))?.startsWith("{") ?? false;
}

export function explainRenames(renames: readonly (readonly [Key, Key])[], isRegex: boolean): Explain {
  // One pair may rename what an earlier one has written.
  const own = renames.filter(([from]) => !renames.some(([, to]) => to.equals(from)));
  const all = own.map(([from, to]) => ({ to, explain: explainSelection([from], isRegex) }));
  return (record) =>
    all.flatMap(({ to, explain }) => {
      const reasons = explain(record);
      if (reasons.length === 0 || !record.has(to)) return reasons;
      return [...reasons, miss(`the record has ${excerpt(to.name)} already; the old name comes first, then the new`)];
    });
}

/** Tells where a value is not stored in the form that the rule gives it. */
export function explainWrites(writes: readonly (readonly [Key, Value])[]): Explain {
  return (record) =>
    writes.flatMap(([key, value]) => (key.isSpecial || value === null ? [] : aboutWrite(record, key, value)));
}

function aboutWrite(record: LogRecord, key: Key, value: Value): Reason[] {
  const name = excerpt(key.name);
  if (key.isDotted && !record.has(key)) {
    const [parent] = key.name.split(".");
    const cure = holdsObject(record, parent!) ? `writes inside ${excerpt(parent!)}` : "makes nested objects";
    return [miss(`${name} becomes one key with a dot in it; e_set_path ${cure}`)];
  }
  // To make a number of a field's own text has no other purpose than the type.
  const isConversion =
    (isInt(value) || value instanceof Float || typeof value === "boolean") && record.text(key) === toText(value);
  return isConversion && !record.keepsTypes
    ? [miss(`${name} is written as text, unless types is keep (--types keep)`)]
    : [];
}
