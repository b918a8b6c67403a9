import { fromText } from "../../language/types.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { encodeUtf8 } from "../../values/utf8.js";

/** The text with a character for each byte of its UTF-8, as a `Cursor` takes it. */
export function asBytes(text: string): string {
  return Buffer.from(encodeUtf8(text)).toString("latin1");
}

export const separator = fromText("text", (given) => {
  if (given === "") throw new RuleError("expected at least one character");
  if (!/["'\\]/.test(given)) return asBytes(given);
  const hint = given.includes("\\") ? 'it is no pattern; a tab is "\\t", without r before it' : undefined;
  throw new RuleError(`a separator cannot hold a quote or a backslash, as ${excerpt(given)} does`, hint);
});
