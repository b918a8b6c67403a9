// A field is read as text, even where it holds a list or a number, and these functions take it for any other text.
import { doubt, miss, type Reason, surprise } from "../../language/reasons.js";
import { tryParseJson } from "../../values/json/parse.js";
import { toText } from "../../values/text.js";
import type { Value } from "../../values/value.js";

const CURE = "; json_parse(…) gives the list";

/** `action` continues a sentence about the function. */
export function aboutListAsText(value: Value, action: string, cure = CURE): Reason[] {
  return listIn(value) ? [miss(`a list is read as its JSON text, so ${action}${cure}`)] : [];
}

export function aboutMembership(container: Value, element: Value): Reason[] {
  if (typeof container !== "string" || typeof element !== "string" || !container.includes(element)) return [];
  const list = listIn(container);
  if (!list || list.some((item) => item !== null && toText(item) === element)) return [];
  return [surprise(`a list is read as its JSON text, in which a part of an item is found too${CURE}`)];
}

function listIn(value: Value): Value[] | undefined {
  const parsed = typeof value === "string" && value.startsWith("[") ? tryParseJson(value) : undefined;
  return Array.isArray(parsed) ? parsed : undefined;
}

export function aboutLength(value: Value): Reason[] {
  return typeof value === "string" && value.startsWith("{") && tryParseJson(value) !== undefined
    ? [miss("an object is read as its JSON text, so op_len counts characters; json_parse(…) gives the dict")]
    : aboutListAsText(value, "op_len counts characters");
}

export function aboutSlice(value: Value, start: number | null, end: number | null): Reason[] {
  if (listIn(value)) return aboutListAsText(value, "op_slice cuts characters");
  if (start === null || end === null || end <= 0) return [];
  if (end <= start) return [miss("the third argument of op_slice is where the part ends, not its length")];
  return start === 1 && typeof value === "string" && /^[\p{L}\d]/u.test(value)
    ? [doubt("positions count from 0, so this leaves out the first character", /op_slice\(.*, *(?:0 *,|1 *\))/)]
    : [];
}

const NUMBER = /^-?\d+(?:\.\d+)?$/;
const VERSION = /^v?\d+(?:\.\d+){2,}$/;
const DATE = /^\d{4}-\d\d-\d\d/;

/** For values that are put in order. */
export function aboutOrder(values: readonly Value[]): Reason[] {
  const texts = values.filter((value) => typeof value === "string");
  const cause = texts
    .slice(1)
    .map((text, at) => causeOfDisorder(texts[at]!, text))
    .find(Boolean);
  return cause ? [surprise(cause)] : [];
}

function causeOfDisorder(one: string, other: string): string | undefined {
  const asText = Number(one > other) - Number(one < other);
  const both = (form: RegExp) => form.test(one) && form.test(other);
  if (both(NUMBER) && Math.sign(Number(one) - Number(other)) !== asText)
    return "these numbers are ordered as text, in which 9 comes after 10; convert each with ct_float";
  if (both(VERSION) && one.localeCompare(other, "en", { numeric: true }) !== asText)
    return "these versions are ordered as text, in which 1.9 comes after 1.10";
  const spellsTwoWays = both(DATE)
    ? one.slice(0, 10) === other.slice(0, 10) && [one[10], other[10]].sort().join("") === " T"
    : [one, other].some((text) => DATE.test(text)) && [one, other].some((text) => /^\d{10,}$/.test(text));
  return spellsTwoWays
    ? "these times are spelt in two ways, and ordered as text; convert each with dt_parsetimestamp"
    : undefined;
}
