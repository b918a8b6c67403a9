import { absolute, add, divide, type Numeric } from "../arithmetic.js";
import { offsetOf } from "../code-points.js";
import { compare } from "../compare.js";
import { RuleError } from "../../runtime/errors.js";
import { COMPACT, formatJson } from "../json/format.js";
import { checkValueSize } from "../../runtime/limits.js";
import { counted } from "../../runtime/plural.js";
import { didYouMean } from "../nearest.js";
import { intFromFloat, parseNumber } from "../numbers.js";
import { lengthOf, slice } from "../sequence.js";
import { type Dict, Float, isDict, type Value } from "../value.js";
import { isNumber, isSame, jsonType } from "./json-types.js";
import type { Query } from "./steps.js";
import { syntaxError, type Token } from "./tokens.js";

export interface Argument {
  /** Written `&expression`: the function gets the query itself. */
  readonly isReference: boolean;
  readonly query: Query;
}

/** What a parameter takes. `T` is what the implementation may then assume. */
interface Type<T> {
  readonly name: string;
  readonly accepts: (value: Value) => boolean;
  readonly assumed?: T;
}

interface Builtin {
  readonly types: readonly Type<unknown>[];
  /** Whether the last parameter may repeat. */
  readonly isVariadic?: boolean;
  readonly run: (...args: unknown[]) => Value;
}

function type<T>(name: string, accepts: (value: Value) => boolean): Type<T> {
  return { name, accepts };
}

function builtin<Args extends unknown[]>(
  types: { [Position in keyof Args]: Type<Args[Position]> },
  run: (...args: Args) => Value,
): Builtin {
  return { types, run: run as Builtin["run"] };
}

function variadic<T>(each: Type<T>, run: (args: T[]) => Value): Builtin {
  return { types: [each], isVariadic: true, run: (...args) => run(args as T[]) };
}

const isString = (value: Value) => typeof value === "string";
const isSortable = (items: Value[]) => items.every(isNumber) || items.every(isString);

const ANY = type<Value>("any value", () => true);
const REFERENCE = type<Query>("an &expression", () => false);
const NUMBER = type<Numeric>("a number", isNumber);
const STRING = type<string>("a string", isString);
const ARRAY = type<Value[]>("an array", Array.isArray);
const OBJECT = type<Dict>("an object", isDict);
const SEQUENCE = type<string | Value[]>("a string or an array", (value) => isString(value) || Array.isArray(value));
const SIZED = type<string | Value[] | Dict>("a string, an array or an object", (value) => {
  return SEQUENCE.accepts(value) || isDict(value);
});
const NUMBERS = type<Numeric[]>("an array of numbers", (value) => Array.isArray(value) && value.every(isNumber));
const STRINGS = type<string[]>("an array of strings", (value) => Array.isArray(value) && value.every(isString));
const SORTABLE = type<Value[]>(
  "an array of numbers or of strings",
  (value) => Array.isArray(value) && isSortable(value),
);

const BUILTINS = new Map<string, Builtin>([
  ["abs", builtin([NUMBER], absolute)],
  ["avg", builtin([NUMBERS], (numbers) => (numbers.length > 0 ? divide(sum(numbers), numbers.length) : null))],
  ["ceil", builtin([NUMBER], (number) => rounded(number, Math.ceil))],
  ["contains", builtin([SEQUENCE, ANY], contains)],
  ["ends_with", builtin([STRING, STRING], (text, suffix) => text.endsWith(suffix))],
  ["floor", builtin([NUMBER], (number) => rounded(number, Math.floor))],
  ["join", builtin([STRING, STRINGS], join)],
  ["keys", builtin([OBJECT], (object) => [...object.keys()])],
  ["length", builtin([SIZED], lengthOf)],
  ["map", builtin([REFERENCE, ARRAY], (query, items) => items.map((item) => query(item)))],
  ["max", builtin([SORTABLE], (items) => extreme(items, items, 1))],
  ["max_by", builtin([ARRAY, REFERENCE], (items, query) => extreme(items, sortKeys("max_by", items, query), 1))],
  ["merge", variadic(OBJECT, (objects) => new Map(objects.flatMap((object) => [...object])))],
  ["min", builtin([SORTABLE], (items) => extreme(items, items, -1))],
  ["min_by", builtin([ARRAY, REFERENCE], (items, query) => extreme(items, sortKeys("min_by", items, query), -1))],
  ["not_null", variadic(ANY, (values) => values.find((value) => value !== null) ?? null)],
  ["reverse", builtin([SEQUENCE], (sequence) => slice(sequence, null, null, -1))],
  ["sort", builtin([SORTABLE], (items) => items.toSorted(compare))],
  ["sort_by", builtin([ARRAY, REFERENCE], sortBy)],
  ["starts_with", builtin([STRING, STRING], (text, prefix) => text.startsWith(prefix))],
  ["sum", builtin([NUMBERS], sum)],
  ["to_array", builtin([ANY], (value) => (Array.isArray(value) ? value : [value]))],
  ["to_number", builtin([ANY], toNumber)],
  ["to_string", builtin([ANY], (value) => (isString(value) ? value : asciiJson(value)))],
  ["type", builtin([ANY], jsonType)],
  ["values", builtin([OBJECT], (object) => [...object.values()])],
]);

/** Checks the name, the count and the `&` marks now, and the types of the values when the query runs. */
export function bindFunction({ text: name, position }: Token, args: readonly Argument[]): Query {
  const found = BUILTINS.get(name);
  if (!found) throw syntaxError(`unknown function ${name}()`, position, didYouMean(name, BUILTINS.keys()));
  const { types, isVariadic, run } = found;
  if (isVariadic ? args.length < types.length : args.length !== types.length) {
    const count = `${isVariadic ? "at least " : ""}${counted(types.length, "argument")}`;
    throw syntaxError(`${name}() takes ${count}, not ${args.length},`, position);
  }
  const evaluators = args.map(({ isReference, query }, index) => {
    const expected = types[index] ?? types.at(-1)!;
    const complaint = `argument ${index + 1} of ${name}() must be ${expected.name}`;
    if (isReference !== (expected === REFERENCE)) {
      throw syntaxError(isReference ? `${complaint}, without &,` : complaint, position);
    }
    if (isReference) return () => query;
    return (current: Value) => {
      const value = query(current);
      if (!expected.accepts(value)) throw new RuleError(`${complaint}, not ${describe(value)}`);
      return value;
    };
  });
  return (current) => run(...evaluators.map((evaluate) => evaluate(current)));
}

function describe(value: Value): string {
  if (!Array.isArray(value) || value.length === 0) return jsonType(value);
  return `array of ${[...new Set(value.map(jsonType))].join(" and ")}`;
}

function sum(numbers: Numeric[]): Numeric {
  return numbers.reduce(add, 0);
}

function rounded(number: Numeric, round: (value: number) => number): Numeric {
  return number instanceof Float ? intFromFloat(round(number.value)) : number;
}

function contains(subject: string | Value[], sought: Value): boolean {
  if (Array.isArray(subject)) return subject.some((item) => isSame(item, sought));
  return isString(sought) && offsetOf(subject, sought) !== -1;
}

function join(separator: string, texts: string[]): string {
  checkValueSize(texts.reduce((size, text) => size + separator.length + text.length, -separator.length));
  return texts.join(separator);
}

function sortKeys(name: string, items: Value[], query: Query): Value[] {
  const keys = items.map((item) => query(item));
  if (!isSortable(keys)) throw new RuleError(`the keys of ${name}() must be ${SORTABLE.name}, not ${describe(keys)}`);
  return keys;
}

function sortBy(items: Value[], query: Query): Value[] {
  const keys = sortKeys("sort_by", items, query);
  const order = [...items.keys()].sort((one, other) => compare(keys[one]!, keys[other]!));
  return order.map((index) => items[index]!);
}

/** The first item whose key is the greatest, or with `sign` -1 the least. */
function extreme(items: Value[], keys: Value[], sign: 1 | -1): Value {
  let best = 0;
  for (let index = 1; index < keys.length; index++) if (sign * compare(keys[index]!, keys[best]!) > 0) best = index;
  return items[best] ?? null;
}

function toNumber(value: Value): Value {
  if (isString(value)) return parseNumber(value) ?? null;
  return isNumber(value) ? value : null;
}

/** As Python's `jmespath` prints it. */
function asciiJson(value: Value): string {
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return formatJson(value, COMPACT).replace(/[\x7f-\uffff]/g, escape);
}
