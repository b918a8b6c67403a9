import { PATTERN_SYNTAX } from "../../language/checks/field-names.js";
import { type Explain, miss, missingField, type Reason } from "../../language/reasons.js";
import { type Key, keyOf } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { excerpt } from "../../runtime/errors.js";
import { toText } from "../../values/text.js";
import { Float, isInt, type Value } from "../../values/value.js";
import { selectorOf, selects } from "./selector.js";

/** Tells of each name that selects no field. */
export function explainSelection(keys: readonly Key[], isRegex: boolean): Explain {
  const selectors = keys.map((key) => selectorOf(key, isRegex));
  return (record) =>
    selectors
      .filter((selector) => !record.has(selector.key) && !record.keys().some((key) => selects(selector, key)))
      .map(({ key }) =>
        isRegex && PATTERN_SYNTAX.test(key.name)
          ? miss(`no match: ${excerpt(key.name)} is not the whole name of any field`)
          : missingField(record, key),
      );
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
  if (key.isDotted && !record.has(key) && !record.has(keyOf(key.name.slice(0, key.name.lastIndexOf(".")))))
    return [miss(`${name} becomes one key with a dot in it; e_set_path makes nested objects`)];
  // To make a number of a field's own text has no other purpose than the type.
  const isConversion =
    (isInt(value) || value instanceof Float || typeof value === "boolean") && record.text(key) === toText(value);
  return isConversion && !record.keepsTypes
    ? [miss(`${name} is written as text, unless types is keep (--types keep)`)]
    : [];
}
