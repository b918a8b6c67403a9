import { miss, type Reason } from "../../language/reasons.js";
import { aboutListAsText } from "../operator/reasons.js";

/** For a function, called `name`, that looks for a part as it is. */
export function aboutPart(name: string, value: string, part: string): Reason[] {
  if (value.includes(part)) return [];
  if (value.toLowerCase().includes(part.toLowerCase()))
    return [miss(`${name} finds its text only in another letter case`)];
  const meansControl =
    part.includes("\\") && value.includes(part.replaceAll("\\n", "\n").replaceAll("\\t", "\t").replaceAll("\\r", "\r"));
  if (meansControl) return [miss(`${name} looks for a backslash and a letter; leave out the r before the quotes`)];
  return [miss(`${name} does not find its text${/.[|*+?]/.test(part) ? ", which is not read as a pattern" : ""}`)];
}

export function aboutJoin(connector: string, values: readonly string[]): Reason[] {
  const ofList =
    values.length === 1 ? aboutListAsText(values[0]!, "str_join has one value, and joins nothing", "") : [];
  const isValue = connector !== "" && (values.length === 1 || /^[\p{L}\d]{3,}$/u.test(connector));
  return ofList.length === 0 && isValue
    ? [miss('the first argument of str_join only stands between the others; start with ""')]
    : ofList;
}

const NO_TEST_ABOVE_ZERO = /^(?![^]*str_find\(.*\) *> *0\b)/;

/** SQL's `instr(…) > 0` misses a part that comes first. */
export function aboutPosition(value: string, part: string): Reason[] {
  const text = "positions count from 0, so > 0 misses a part at the start; write >= 0";
  return value.startsWith(part)
    ? [
        {
          text: "the part is at the start, which is position 0",
          symptom: { kind: "surprise", text, excuse: NO_TEST_ABOVE_ZERO },
        },
      ]
    : [];
}
