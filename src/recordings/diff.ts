import { CONTENT, ERROR_MARK } from "../record/key.js";
import { memberName } from "../formats/wire-values.js";
import { parseJson } from "../values/json/parse.js";
import { decodeUtf8 } from "../values/utf8.js";
import { type Dict, Float, isDict, type Value } from "../values/value.js";
import { show, showName } from "./show.js";
import { hasCode } from "../runtime/errors.js";

/** A side is undefined where the field is absent from it. */
export interface FieldChange {
  /** Dotted, for a field inside an object. */
  readonly name: string;
  readonly before: Value | undefined;
  readonly after: Value | undefined;
}

export type RecordChange =
  | { readonly kind: "changed"; readonly index: number; readonly fields: readonly FieldChange[] }
  /** `index` is the place among the records before, but for an added one among those after. */
  | { readonly kind: "removed" | "added"; readonly index: number; readonly record: Dict };

/** The records of NDJSON that loglathe wrote, with their numbers exact and ready to be compared. */
export function parseRecords(ndjson: Uint8Array): Dict[] {
  const lines = decodeUtf8(ndjson).split("\n");
  return lines.filter(Boolean).map(parseRecord);
}

/** A record that is over a limit, with an integer of 5000 digits say, is compared as text. */
function parseRecord(line: string): Dict {
  try {
    return withoutErrorPosition(parseJson(line) as Dict);
  } catch (error) {
    if (!hasCode(error, "limit")) throw error;
    return new Map([[CONTENT.name, line]]);
  }
}

/** A rule that has only moved within its file must not count as a change of every record that it fails. */
export function withoutErrorPosition(record: Dict): Dict {
  const error = record.get(ERROR_MARK.name);
  if (typeof error !== "string") return record;
  return new Map(record).set(ERROR_MARK.name, error.replace(/ \(line \d+, column \d+\)$/, ""));
}

/** The fields that differ. Their order does not count, and their type does: `1`, `1.0` and `"1"` are three values. */
export function diffFields(before: Dict, after: Dict, prefix = ""): FieldChange[] {
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((key) => {
    const [name, old, now] = [prefix + memberName(key), before.get(key), after.get(key)];
    if (isDict(old) && isDict(now)) return diffFields(old, now, `${name}.`);
    return isSame(old, now) ? [] : [{ name, before: old, after: now }];
  });
}

/** How far ahead a record's twin is looked for, which keeps the work linear. */
const LOOK_AHEAD = 50;

/** Pairs the records in order, except that one which only a side has does not put all after it out of step. */
export function diffRecords(before: readonly Dict[], after: readonly Dict[]): RecordChange[] {
  const changes: RecordChange[] = [];
  for (let [old, now] = [0, 0]; old < before.length || now < after.length;) {
    const [was, is] = [before[old], after[now]];
    const surplus = before.length - old - (after.length - now);
    if (was && is && isSame(was, is)) {
      [old, now] = [old + 1, now + 1];
    } else if (!is || (was && hasCloser(is, before, old, surplus))) {
      changes.push({ kind: "removed", index: old++, record: was! });
    } else if (!was || hasCloser(was, after, now, -surplus)) {
      changes.push({ kind: "added", index: now++, record: is });
    } else {
      changes.push({ kind: "changed", index: old++, fields: diffFields(was, after[now++]!) });
    }
  }
  return changes;
}

/** Whether one of the `spare` records after `others[index]` is more like `record` than that one is. */
function hasCloser(record: Dict, others: readonly Dict[], index: number, spare: number): boolean {
  if (spare <= 0) return false;
  const distance = diffFields(record, others[index]!).length;
  const later = others.slice(index + 1, index + 1 + Math.min(spare, LOOK_AHEAD));
  return later.some((other) => diffFields(record, other).length < distance);
}

/** `- name: value` for what was, and `+ name: value` for what is. */
export function describeFields(changes: readonly FieldChange[]): string[] {
  return changes.flatMap(({ name, before, after }) => {
    const label = showName(name);
    const line = (sign: string, value?: Value) => (value === undefined ? [] : [`${sign} ${label}: ${show(value)}`]);
    return [...line("-", before), ...line("+", after)];
  });
}

export function describeChange(change: RecordChange): string[] {
  if (change.kind === "changed") return describeFields(change.fields);
  return [`${change.kind === "added" ? "+" : "-"} ${show(change.record)}`];
}

export function isSame(one: Value | undefined, other: Value | undefined): boolean {
  if (one instanceof Float) return other instanceof Float && Object.is(one.value, other.value);
  if (Array.isArray(one)) {
    return Array.isArray(other) && one.length === other.length && one.every((item, at) => isSame(item, other[at]));
  }
  if (!isDict(one)) return one === other;
  return isDict(other) && one.size === other.size && [...one].every(([key, value]) => isSame(value, other.get(key)));
}
