import { codePointLength } from "../code-points.js";
import { checkValueSize } from "../../runtime/limits.js";

/** Pads to `width` code points. `shareBefore` says how many of those that are missing go before the text. */
export function pad(text: string, width: number, fill: string, shareBefore: (missing: number) => number): string {
  const missing = width - codePointLength(text);
  if (missing <= 0) return text;
  checkValueSize(width);
  const before = shareBefore(missing);
  return fill.repeat(before) + text + fill.repeat(missing - before);
}

export function padStart(text: string, width: number, fill: string): string {
  return pad(text, width, fill, (missing) => missing);
}

export function padEnd(text: string, width: number, fill: string): string {
  return pad(text, width, fill, () => 0);
}

/** Python's `str.center`, where an odd character goes to the left if the width is odd. */
export function center(text: string, width: number, fill: string): string {
  return pad(text, width, fill, (missing) => (missing >> 1) + (missing & width & 1));
}

export function zeroFill(text: string, width: number): string {
  const sign = /^[+-]/.test(text) ? text[0]! : "";
  return sign + padStart(text.slice(sign.length), width - sign.length, "0");
}

export function expandTabs(text: string, tabSize: number): string {
  if (!text.includes("\t")) return text;
  let result = "";
  let column = 0;
  for (const character of text) {
    if (character === "\t") {
      const spaces = tabSize > 0 ? tabSize - (column % tabSize) : 0;
      checkValueSize(result.length + spaces);
      result += " ".repeat(spaces);
      column += spaces;
    } else {
      result += character;
      column = character === "\n" || character === "\r" ? 0 : column + 1;
    }
  }
  return result;
}
