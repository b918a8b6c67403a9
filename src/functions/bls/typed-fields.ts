import type { Parameter } from "../../language/parameter.js";
import { checked, choiceOf, fieldName, list } from "../../language/types.js";
import type { Key } from "../../record/key.js";
import { keyValue } from "../../values/dict.js";
import { parseDouble, parseInteger } from "../../values/numbers.js";
import { Float, isDict, type Value } from "../../values/value.js";

/** Text that is not of the type stays text, so that nothing is lost. */
export type Cast = (text: string) => Value;

export interface TypedField {
  readonly key: Key;
  readonly cast: Cast;
}

const asText: Cast = (text) => text;
const asInteger: Cast = (text) => parseInteger(text) ?? text;
const asBoolean: Cast = (text) => (/^(?:true|false)$/i.test(text) ? text.toLowerCase() === "true" : text);
const asFloat: Cast = (text) => {
  const number = parseDouble(text);
  return number !== undefined && Number.isFinite(number) ? new Float(number) : text;
};

const type = choiceOf({
  string: asText,
  long: asInteger,
  int: asInteger,
  double: asFloat,
  float: asFloat,
  bool: asBoolean,
  boolean: asBoolean,
});

export const TYPES =
  '`fields_info` is a list such as `[{"status": "long"}, "path"]`. The types are `string`, `long`, `double` and ' +
  "`bool`; text that is not of its type stays text.";

export const typedFields: Parameter<readonly TypedField[]> = checked("list of {name: type}", (value, context) => {
  return (isDict(value) ? [value] : list.convert(value, context)).flatMap((item) => {
    if (!isDict(item)) return { key: fieldName.convert(item, context), cast: asText };
    return Array.from(item, ([name, typeName]) => {
      return { key: fieldName.convert(keyValue(name), context), cast: type.convert(typeName, context) };
    });
  });
});

/** Gives the value for a field's text: of its listed type, else as it is. */
export function casterOf(fields: readonly TypedField[] | null): (key: Key, text: string) => Value {
  const casts = new Map(fields?.map(({ key, cast }) => [key.name, cast]));
  return (key, text) => (casts.get(key.name) ?? asText)(text);
}

export function keysOf(fields: readonly TypedField[] | null): Key[] {
  return (fields ?? []).map(({ key }) => key);
}
