import { type Key, keyFromData, keyOf } from "../record/key.js";
import { type Mode, type ModeName, MODES } from "../record/mode.js";
import { excerpt, RuleError } from "../runtime/errors.js";
import { tryParseJson } from "../values/json/parse.js";
import { didYouMean } from "../values/nearest.js";
import { parseInteger, parseNumber } from "../values/numbers.js";
import { compilePattern, type Pattern } from "../values/regex/pattern.js";
import { Span } from "../values/span.js";
import { toText } from "../values/text.js";
import { encodeUtf8 } from "../values/utf8.js";
import { type Dict, Float, type Int, isDict, isInt, typeName, type Value } from "../values/value.js";
import { checkFieldName } from "./checks/field-names.js";
import { checkPattern } from "./checks/patterns.js";
import { optional, type Parameter } from "./parameter.js";

/** The parameter types that every family of functions shares. */

export const anything: Parameter<Value> = { type: "any", convert: (value) => value };

/** Anything but `None`, as the text that a field would get. */
export const text: Parameter<string> = {
  type: "text",
  convert: (value) => (typeof value === "string" ? value : toText(value ?? mismatch("text", value))),
};

/** For a function that can read a field's text where it lies. */
export const textOrSpan: Parameter<string | Span> = {
  type: "text",
  takesSpan: true,
  convert: (value, context) => (value instanceof Span ? value : text.convert(value, context)),
};

/** Text counts as its UTF-8. */
export const bytes: Parameter<Uint8Array> = {
  type: "bytes or text",
  convert: (value, context) => (value instanceof Uint8Array ? value : encodeUtf8(text.convert(value, context))),
};

/** By the dialect's truth. */
export const flag: Parameter<boolean> = {
  type: "bool",
  convert: (value, context) => (typeof value === "boolean" ? value : context.dialect.isTrue(value)),
};

/** An integer of any size, or its digits as text. */
export const integer: Parameter<Int> = {
  type: "int",
  convert(value) {
    if (typeof value === "boolean") return Number(value);
    const converted = typeof value === "string" ? parseInteger(value) : value;
    return converted !== undefined && isInt(converted) ? converted : mismatch("an integer", value);
  },
};

/** An integer that is a position or a count, where beyond 2^53 all are alike. */
export const index: Parameter<number> = {
  type: "int",
  convert: (value, context) => Number(integer.convert(value, context)),
};

/** An integer or a float, or either as text. */
export const numeric: Parameter<Int | Float> = {
  type: "number",
  convert(value) {
    if (isInt(value) || value instanceof Float) return value;
    if (typeof value === "boolean") return Number(value);
    return (typeof value === "string" ? parseNumber(value) : undefined) ?? mismatch("a number", value);
  },
};

/** A list, a tuple, or JSON text that holds a list. */
export const list: Parameter<readonly Value[]> = {
  type: "list",
  convert(value) {
    const converted = parsedIfText(value);
    return Array.isArray(converted) ? converted : mismatch("a list", value);
  },
};

/** A dict, or JSON text that holds one. */
export const dict: Parameter<Dict> = {
  type: "dict",
  convert(value) {
    const converted = parsedIfText(value);
    return isDict(converted) ? converted : mismatch("a dict", value);
  },
};

function parsedIfText(value: Value): Value | undefined {
  return typeof value === "string" || value instanceof Uint8Array ? tryParseJson(toText(value)) : value;
}

export const fieldName: Parameter<Key> = {
  ...checked("field name", (value, { isComputed }) => {
    const key = typeof value === "string" || isInt(value) ? keyOf(String(value)) : mismatch("a field name", value);
    return isComputed ? keyFromData(key) : key;
  }),
  check: checkFieldName,
};

export const regex: Parameter<Pattern> = {
  ...fromText("regex", compilePattern),
  needsTimeLimit: true,
  check: checkPattern,
};

/** The overwrite mode, with the function's own default. */
export function mode(fallback: ModeName): Parameter<Mode> {
  return optional(choiceOf(MODES), fallback);
}

/** One of the table's keys; the function gets what stands beside it. */
export function choiceOf<T>(table: Readonly<Record<string, T>>): Parameter<T> {
  const choices = new Map(Object.entries(table));
  const names = [...choices.keys()];
  const choice = fromText(names.map((name) => `"${name}"`).join(" or "), (name) => {
    if (choices.has(name)) return choices.get(name)!;
    throw new RuleError(`${excerpt(name)} is not one of ${names.join(", ")}`, didYouMean(name, names));
  });
  return { ...choice, choices: names };
}

/** One item, or a list of them. */
export function oneOrList<T>(item: Parameter<T>, type = `${item.type}, or a list`): Parameter<readonly T[]> {
  const convert: Parameter<T[]>["convert"] = (value, context) =>
    (Array.isArray(value) ? value : [value]).map((each) => item.convert(each, context));
  return { ...checked(type, convert), choices: item.choices };
}

export function oneOf<const Name extends string>(...names: Name[]): Parameter<Name> {
  return choiceOf(Object.fromEntries(names.map((name) => [name, name])));
}

/** Text in a small language of its own. Wrap a costly `compile` in `cached`, for rules that compute the text. */
export function fromText<T>(type: string, compile: (text: string) => T): Parameter<T> {
  return checked(type, (value, context) => compile(text.convert(value, context)));
}

export function checked<T>(type: string, convert: Parameter<T>["convert"]): Parameter<T> {
  return { type, convert, isChecked: true };
}

export function mismatch(expected: string, value: Value): never {
  if (value === null)
    throw new RuleError(`expected ${expected}, got None`, "is the field missing? v() takes a default");
  throw new RuleError(`expected ${expected}, got ${typeof value === "string" ? excerpt(value) : typeName(value)}`);
}
