import { RuleError } from "../runtime/errors.js";
import { intFromFloat } from "./numbers.js";
import { type Dict, type DictKey, Float, typeName, type Value } from "./value.js";

/** The key under which a dict holds `value`. As in Python, `1.0` and `1` are one key. */
export function dictKey(value: Value): DictKey {
  if (value === null || typeof value !== "object") return value;
  if (value instanceof Float) return Number.isInteger(value.value) ? intFromFloat(value.value) : value.value;
  throw new RuleError(`a dict key must be text, a number, a bool or None, not ${typeName(value)}`);
}

export function keyValue(key: DictKey): Value {
  return typeof key === "number" && !Number.isInteger(key) ? new Float(key) : key;
}

/** As in Python, `True` and `1` are one key, and `False` and `0`: this is the spelling that the dict has, if any. */
export function keyIn(dict: Dict, key: DictKey): DictKey {
  if (typeof key === "string") return key;
  const twin = typeof key === "boolean" ? Number(key) : key === 0 || key === 1 ? key === 1 : key;
  return dict.has(twin) ? twin : key;
}

/** Of equal keys, the first stays, with the last value. */
export function dictOf(entries: Iterable<readonly [DictKey, Value]>): Dict {
  const dict: Dict = new Map();
  for (const [key, value] of entries) dict.set(keyIn(dict, key), value);
  return dict;
}
