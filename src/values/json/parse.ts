import { nextSibling, tapeStart } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Register, Row } from "../../kernel/layout.js";
import { withScratch } from "../../kernel/lease.js";
import { writeNarrowed } from "../../kernel/text.js";
import { RuleError } from "../../runtime/errors.js";
import { checkJsonFits } from "../footprint.js";
import { intFromDigits } from "../numbers.js";
import { type Dict, Float, type Value } from "../value.js";
import { ALL, scanDocument } from "./scan.js";

const FLOAT_MARK = /[.eEIN]/;

/** Python's `json.loads`. `JSON.parse` would round large integers, turn `1.0` into `1` and reorder keys of digits. */
export function parseJson(text: string): Value {
  return parse(text, (position) => {
    throw new RuleError(`the text is not JSON (at character ${position + 1})`);
  });
}

/** As `parseJson`, but undefined where the text is not JSON. */
export function tryParseJson(text: string): Value | undefined {
  return parse(text, () => undefined);
}

/** A number, `true`, `false` or `null` that has been checked. */
export function parseScalar(token: string): Value {
  const first = token.charCodeAt(0);
  if (first === Ascii.LowerT || first === Ascii.LowerF) return first === Ascii.LowerT;
  if (first === Ascii.LowerN) return null;
  return FLOAT_MARK.test(token) ? new Float(Number(token)) : intFromDigits(token);
}

function parse<T>(text: string, otherwise: (position: number) => T): Value | T {
  checkJsonFits(text);
  return withScratch(() => {
    const base = writeNarrowed(text);
    if (scanDocument(base, base + text.length, ALL, 0)) return build(tapeStart(), text, base);
    return otherwise(kernel.words[Register.SoundUpTo]! - base);
  });
}

/** The value of a row on the tape. Its strings are cut from `text`, which was scanned at `base`. */
function build(row: number, text: string, base: number): Value {
  const { words } = kernel;
  const start = words[row + Row.Start]! - base;
  const end = words[row + Row.End]! - base;
  const form = words[row + Row.Kind]! & Kind.Form;
  if (form === Kind.Text) return text.slice(start, end);
  if (form === Kind.Escaped) return JSON.parse(text.slice(start - 1, end + 1)) as string;
  const first = text.charCodeAt(start);
  if (first !== Ascii.OpenBrace && first !== Ascii.OpenBracket) return parseScalar(text.slice(start, end));

  const after = nextSibling(row);
  const container: Dict | Value[] = first === Ascii.OpenBrace ? new Map() : [];
  for (let child = row + Row.Size; child < after; child = nextSibling(child)) {
    if (Array.isArray(container)) container.push(build(child, text, base));
    else container.set(nameAt(text, words[child + Row.MemberStart]! - base), build(child, text, base));
  }
  return container;
}

/** The text of the checked JSON string that opens at `quote`. */
export function nameAt(text: string, quote: number): string {
  let hasEscapes = false;
  let end = quote + 1;
  for (let code; (code = text.charCodeAt(end)) !== Ascii.Quote; end++) {
    if (code !== Ascii.Backslash) continue;
    hasEscapes = true;
    end++;
  }
  return hasEscapes ? (JSON.parse(text.slice(quote, end + 1)) as string) : text.slice(quote + 1, end);
}
