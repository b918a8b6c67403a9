import { miss, type Reason } from "../../language/reasons.js";
import type { Dict } from "../../values/value.js";

/** A dict from a store can have millions. */
const MOST_KEYS = 1000;

export function aboutKey(dict: Dict, key: unknown): Reason[] {
  if (typeof key !== "string" || dict.has(key) || dict.size > MOST_KEYS) return [];
  const names = [...dict.keys()].filter((name) => typeof name === "string");
  if (names.some((name) => name.toLowerCase() === key.toLowerCase()))
    return [miss("the dict has the key only in another letter case")];
  return names.some((name) => key.startsWith(`${name}.`))
    ? [miss("a key is one name, not a path; json_select follows a path")]
    : [];
}
