import { checkValueSize } from "../../runtime/limits.js";
import { slice } from "../sequence.js";
import { type Dict, isDict, type Value } from "../value.js";
import { isTruthy } from "./json-types.js";

/** A compiled expression. */
export type Query = (current: Value) => Value;

/** What an operator does with the value to its left. Its right side, if any, may start again from `current`. */
export type Step = (left: Value, current: Value) => Value;

export const identity: Query = (current) => current;

const paths = new WeakMap<Query | Step, readonly string[]>();

/** The names that a query follows, if that is all it does. */
export function pathOf(query: Query | Step): readonly string[] | undefined {
  return paths.get(query);
}

/** A loop rather than nested closures, so that a long path needs no stack. */
export function chain(first: Query, steps: readonly Step[]): Query {
  if (steps.length === 0) return first;
  const query: Query = (current) => {
    let value = first(current);
    for (const step of steps) value = step(value, current);
    return value;
  };
  const parts = [first, ...steps].map(pathOf);
  if (parts.every((part) => part !== undefined)) paths.set(query, parts.flat());
  return query;
}

export function member(name: string): Query {
  const query: Query = (current) => (isDict(current) ? (current.get(name) ?? null) : null);
  paths.set(query, [name]);
  return query;
}

export function item(index: number): Query {
  return (current) => (Array.isArray(current) ? (current.at(index) ?? null) : null);
}

export function listOf(queries: readonly Query[]): Query {
  return (current) => (current === null ? null : queries.map((query) => query(current)));
}

export function dictOf(entries: readonly (readonly [string, Query])[]): Query {
  return (current) => {
    if (current === null) return null;
    const dict: Dict = new Map();
    for (const [name, query] of entries) dict.set(name, query(current));
    return dict;
  };
}

/** Runs `each` on the items that `select` gives, and leaves out the nulls. */
export function projection(select: Query, each: Query): Query {
  return (current) => {
    const items = select(current);
    if (!Array.isArray(items)) return null;
    const results: Value[] = [];
    for (const item of items) {
      const result = each(item);
      if (result !== null) results.push(result);
    }
    return results;
  };
}

export const memberValues: Query = (current) => (isDict(current) ? [...current.values()] : null);

export const flattened: Query = (current) => {
  if (!Array.isArray(current)) return null;
  checkValueSize(current.reduce<number>((size, item) => size + (Array.isArray(item) ? item.length : 1), 0));
  const items: Value[] = [];
  for (const item of current) {
    if (Array.isArray(item)) for (const inner of item) items.push(inner);
    else items.push(item);
  }
  return items;
};

export function filtered(condition: Query): Query {
  const holds = (item: Value) => isTruthy(condition(item));
  return (current) => (Array.isArray(current) ? current.filter(holds) : null);
}

export function sliced(start: number | null, stop: number | null, step: number | null): Query {
  return (current) => (Array.isArray(current) ? slice(current, start, stop, step) : null);
}
