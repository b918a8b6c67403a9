import { checkValueSize, limitError, currentLimits } from "../runtime/limits.js";
import { isDict, type Value } from "./value.js";

/**
 * About as many characters as the value takes when it is written out, and never more. Lists share their items, so a
 * rule can cheaply build one that is vast or very deep: this throws at the limit, before anything copies or prints it.
 */
export function checkedSize(value: Value, depth = 0): number {
  if (typeof value === "string" || value instanceof Uint8Array) return value.length + 2;
  if (!Array.isArray(value) && !isDict(value)) return 1;
  if (depth >= currentLimits().nesting) throw limitError("nesting", "the value");
  let size = 1;
  if (Array.isArray(value)) {
    for (const item of value) if ((size += checkedSize(item, depth + 1) + 1) > currentLimits().value_size) break;
  } else {
    for (const [key, member] of value) {
      if ((size += checkedSize(key) + checkedSize(member, depth + 1) + 2) > currentLimits().value_size) break;
    }
  }
  checkValueSize(size);
  return size;
}
