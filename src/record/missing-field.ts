import { excerpt } from "../runtime/errors.js";
import { nearest } from "../values/nearest.js";
import { isDict } from "../values/value.js";
import { type Key, keyOf } from "./key.js";
import type { LogRecord } from "./record.js";

/** Any two names that are shorter are one slip apart. */
const SHORTEST_SLIP = 3;
const LONGEST_NAME = 200;

/** Says why `v()` reads nothing under a name, and which of the record's names may be meant. */
export function describeMissing(record: LogRecord, key: Key, showName: (name: string) => string = excerpt): string {
  if (record.has(key)) return `the field ${showName(key.name)} is null`;
  const meant = key.name.length > LONGEST_NAME ? undefined : nearField(record, key);
  return `the field ${showName(key.name)} is missing${meant === undefined ? "" : ` (did you mean ${showName(meant)}?)`}`;
}

function nearField(record: LogRecord, key: Key): string | undefined {
  const names = record.keys().map(({ name }) => name);
  // A list or a text on the way is no misspelling of the path.
  const others = names.filter((name) => !key.name.startsWith(`${name}.`));
  return nearName(key.name, others) ?? (key.isDotted ? nearPath(record, key.name.split("."), names) : undefined);
}

/** Corrects a dotted path step by step. */
function nearPath(record: LogRecord, steps: readonly string[], topNames: readonly string[]): string | undefined {
  const path: string[] = [];
  for (const step of steps) {
    const names = path.length === 0 ? topNames : memberNames(record, keyOf(path.join(".")));
    const name = names.includes(step) ? step : nearName(step, names);
    if (name === undefined) return undefined;
    path.push(name);
  }
  return record.has(keyOf(path.join("."))) ? path.join(".") : undefined;
}

function memberNames(record: LogRecord, key: Key): string[] {
  const value = record.value(key) ?? null;
  return isDict(value) ? Array.from(value.keys(), String) : [];
}

function nearName(name: string, names: readonly string[]): string | undefined {
  if (name.length >= SHORTEST_SLIP) return nearest(name, names);
  return names.find((other) => other.toLowerCase() === name.toLowerCase());
}
