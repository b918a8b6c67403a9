import { keyValue } from "../values/dict.js";
import { formatJson } from "../values/json/format.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import type { DictKey, Int } from "../values/value.js";

/** A dict's key as the name of a member, which is text in every protocol. */
export function memberName(key: DictKey): string {
  return typeof key === "string" ? key : formatJson(keyValue(key));
}

/** An integer that a protocol has no room for is written as text, which keeps it exact. */
export function fitsInt64(value: Int): boolean {
  return typeof value === "number" || BigInt.asIntN(64, value) === value;
}

/** The depth inside a list or map that stands at `depth`. */
export function deeper(depth: number): number {
  if (depth >= currentLimits().nesting) throw limitError("nesting", "the record");
  return depth + 1;
}
