import { excerpt } from "../runtime/errors.js";
import { isDict, type Value } from "../values/value.js";
import { type Key, keyOf } from "./key.js";
import type { LogRecord } from "./record.js";

const DEEPEST = 5;

/** The end of a sentence that says where the record has a missing field's name after all; empty where it has not. */
export function whereabouts(record: LogRecord, key: Key): string {
  if (record.has(key)) return "";
  const inList = aboutListOnPath(record, key.name);
  if (inList) return inList;
  const lastStep = key.name.slice(key.name.lastIndexOf(".") + 1);
  const fields = record.keys().map((field) => [field.name, record.value(field) ?? null] as const);
  for (const [name, value] of fields) {
    const path = pathTo(lastStep, name, value, DEEPEST);
    if (path === undefined) continue;
    const outer = `"${key.name.split(".").at(-2)}":`;
    const isFlattened =
      path === lastStep && fields.some(([, text]) => typeof text === "string" && text.includes(outer));
    return `, but the record has ${excerpt(path)}${isFlattened ? "; e_json names a value by its last key alone, unless fmt is full" : ""}`;
  }
  const holdsKey = (text: string) =>
    text.includes(`"${lastStep}":`) || text.startsWith(`${lastStep}=`) || text.includes(` ${lastStep}=`);
  const holder = fields.find(([, value]) => typeof value === "string" && holdsKey(value));
  return holder ? `, but the text of ${excerpt(holder[0])} has that key, and must be parsed first` : "";
}

function aboutListOnPath(record: LogRecord, name: string): string | undefined {
  const steps = name.split(".");
  const depth = steps.findIndex(
    (_, at) => at > 0 && at <= DEEPEST && Array.isArray(record.value(keyOf(steps.slice(0, at).join(".")))),
  );
  if (depth === -1) return undefined;
  const cure = /^\d+$/.test(steps[depth]!)
    ? `a field's name does not reach into one; json_select(…, '[${steps[depth]}]') reads an item`
    : "its items come between, as * in a path pattern or [*] in json_select";
  return `: ${excerpt(steps.slice(0, depth).join("."))} is a list, and ${cure}`;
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
