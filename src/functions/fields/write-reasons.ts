import { type Explain, miss, type Reason } from "../../language/reasons.js";
import type { Key } from "../../record/key.js";
import { TIME } from "../../record/protocol-names.js";
import type { LogRecord } from "../../record/record.js";
import { excerpt } from "../../runtime/errors.js";
import { toText } from "../../values/text.js";
import { Float, isDict, isInt, type Value } from "../../values/value.js";
import { holdsObject } from "./reasons.js";

/** Tells where a value is not stored in the form that the rule gives it. */
export function explainWrites(writes: readonly (readonly [Key, Value])[]): Explain {
  return (record) =>
    writes.flatMap(([key, value]) =>
      value === null ? [] : key.isSpecial ? aboutEventTime(key, value) : aboutWrite(record, key, value),
    );
}

function aboutWrite(record: LogRecord, key: Key, value: Value): Reason[] {
  const name = excerpt(key.name);
  if (key.isDotted && !record.has(key)) {
    const [parent] = key.name.split(".");
    const cure = holdsObject(record, parent!) ? `writes inside ${excerpt(parent!)}` : "makes nested objects";
    return [miss(`${name} becomes one key with a dot in it; e_set_path ${cure}`)];
  }
  if (isNested(value) && isNested(record.value(key) ?? null) && !record.keepsTypes)
    return [miss(`${name} becomes JSON text, unless types is keep (--types keep)`)];
  // To make a number of a field's own text has no other purpose than the type.
  const isConversion =
    (isInt(value) || value instanceof Float || typeof value === "boolean") && record.text(key) === toText(value);
  return isConversion && !record.keepsTypes
    ? [miss(`${name} is written as text, unless types is keep (--types keep)`)]
    : [];
}

function isNested(value: Value): boolean {
  return Array.isArray(value) || isDict(value);
}

function aboutEventTime({ name }: Key, value: Value): Reason[] {
  const isOtherForm = name === TIME && /^(?:\d{13,}$|\d{4}-\d\d-)/.test(toText(value!));
  return isOtherForm ? [miss(`${TIME} takes Unix seconds, which dt_parsetimestamp makes of this value`)] : [];
}
