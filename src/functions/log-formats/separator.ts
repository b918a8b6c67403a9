import { fromText } from "../../language/types.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { encodeUtf8 } from "../../values/utf8.js";
import type { Cursor } from "./cursor.js";

/** Text that a rule chose, with a character for each byte. Most is one byte, which is compared without the string. */
export class Separator {
  readonly size: number;
  readonly first: number;

  constructor(private readonly text: string) {
    this.size = text.length;
    this.first = text.charCodeAt(0);
  }

  isAt(line: Cursor, position: number): boolean {
    return line.byteAt(position) === this.first && (this.size === 1 || line.hasTextAt(position, this.text));
  }

  skip(line: Cursor): boolean {
    if (!this.isAt(line, line.position)) return false;
    line.position += this.size;
    return true;
  }

  /** Where it first is, or the end. */
  find(line: Cursor, start: number): number {
    return this.size === 1 ? line.find(this.first, start) : line.findText(this.text, start);
  }
}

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
