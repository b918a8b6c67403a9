// What single values of protocol data can be, whatever the protocol. The checker asks too.
import { excerpt, RuleError } from "../runtime/errors.js";
import * as names from "./protocol-names.js";

const MOST = new Map([
  [names.TIME_NS_PART, 999_999_999],
  [names.SEVERITY_NUMBER, 24],
  [names.TRACE_FLAGS, 255],
]);

const HEX_DIGITS = new Map([
  [names.TRACE_ID, 32],
  [names.SPAN_ID, 16],
]);

/** The text as it will read under that name. Throws where it is not the number or the id that the name stands for. */
export function acceptedText(name: string, text: string): string {
  const most = MOST.get(name);
  if (most !== undefined) {
    if (/^\d+$/.test(text) && Number(text) <= most) return String(Number(text));
    throw new RuleError(`${name} must be a whole number from 0 to ${most}, not ${excerpt(text)}`);
  }
  const digits = HEX_DIGITS.get(name);
  if (digits === undefined || text === "") return text;
  if (text.length === digits && /^[\da-f]+$/i.test(text)) return text.toLowerCase();
  throw new RuleError(`${name} must be ${digits} hex digits, not ${excerpt(text)}`);
}
