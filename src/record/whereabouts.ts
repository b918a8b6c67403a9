import { excerpt } from "../runtime/errors.js";
import { isDict, type Value } from "../values/value.js";
import type { Key } from "./key.js";
import type { LogRecord } from "./record.js";

const DEEPEST = 5;

/** The end of a sentence that says where the record has a missing field's name after all; empty where it has not. */
export function whereabouts(record: LogRecord, key: Key): string {
  if (record.has(key)) return "";
  const lastStep = key.name.slice(key.name.lastIndexOf(".") + 1);
  const fields = record.keys().map((field) => [field.name, record.value(field) ?? null] as const);
  for (const [name, value] of fields) {
    const path = pathTo(lastStep, name, value, DEEPEST);
    if (path !== undefined) return `, but the record has ${excerpt(path)}`;
  }
  const holdsKey = (text: string) =>
    text.includes(`"${lastStep}":`) || text.startsWith(`${lastStep}=`) || text.includes(` ${lastStep}=`);
  const holder = fields.find(([, value]) => typeof value === "string" && holdsKey(value));
  return holder ? `, but the text of ${excerpt(holder[0])} has that key, and must be parsed first` : "";
}

/** The dotted name of the first value, at `path` or below it, whose own key is `wanted`, or that with a prefix. */
function pathTo(wanted: string, path: string, value: Value, depth: number): string | undefined {
  if (path === wanted || path.endsWith(`.${wanted}`) || path.endsWith(`_${wanted}`)) return path;
  if (depth === 0 || !isDict(value)) return undefined;
  for (const [name, member] of value) {
    const found = typeof name === "string" ? pathTo(wanted, `${path}.${name}`, member, depth - 1) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}
