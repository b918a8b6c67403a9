// A field that holds a list is read as its JSON text, which these functions take for any other text.
import { miss, type Reason, surprise } from "../../language/reasons.js";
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
