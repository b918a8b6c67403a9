import { Ascii } from "../../values/ascii.js";
import type { Field } from "../../record/field.js";
import { COMPACT, formatJson, quoteJson } from "../../values/json/format.js";
import type { Output } from "../bytes/output.js";
import { JsonSource } from "./source.js";

/** A surrogate that is neither half of a pair nor stands for a byte. Only an escape can carry it. */
const STRAY_SURROGATE = /[\ud800-\udc7f\udd00-\udfff]/gu;
const SHORT_STRING = 96;

/** Writes fields as a JSON object. What came as JSON and was not written is copied, not printed again. */
export function writeObject(output: Output, fields: readonly Field[]): void {
  output.byte(Ascii.OpenBrace);
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index]!;
    if (index > 0) output.byte(Ascii.Comma);
    if (field.isUntouched && field.source instanceof JsonSource) {
      while (follows(fields[index]!, fields[index + 1])) index++;
      output.copy(field.source.input, field.start, fields[index]!.end);
    } else if (!writePlainMember(output, field)) {
      writeString(output, field.key.name);
      output.byte(Ascii.Colon);
      writeValue(output, field);
    }
  }
  output.byte(Ascii.CloseBrace);
}

export function writeValue(output: Output, field: Field): void {
  if (field.source instanceof JsonSource) return output.copy(field.source.input, field.valueStart, field.end);
  if (field.members) return writeObject(output, field.members);
  const value = field.value();
  if (typeof value === "string") writeString(output, value);
  else writeJsonText(output, formatJson(value, COMPACT));
}

export function writeString(output: Output, text: string): void {
  writeJsonText(output, quoteJson(text));
}

function writeJsonText(output: Output, json: string): void {
  output.text(
    json.isWellFormed() ? json : json.replace(STRAY_SURROGATE, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`),
  );
}

/** What rules write most: short ASCII that needs no escape. Gives up, having written nothing, on any other. */
function writePlainMember(output: Output, { key: { name, words }, written }: Field): boolean {
  if (typeof written !== "string" || !words) return false;
  const { length } = written;
  if (length > SHORT_STRING) return false;
  output.reserve(words.length * 4 + length + 6);
  const { bytes, view } = output;
  let position = output.length;
  bytes[position++] = Ascii.Quote;
  output.wordsAt(position, words);
  position += name.length;
  view.setInt32(position, Ascii.Quote | (Ascii.Colon << 8) | (Ascii.Quote << 16), true);
  position += 3;
  for (let index = 0; index < length; index++) {
    const code = String.prototype.charCodeAt.call(written, index); // As in `Output.asciiAt`.
    if (code < 0x20 || code >= 0x80 || code === Ascii.Quote || code === Ascii.Backslash) return false;
    bytes[position + index] = code;
  }
  bytes[position + length] = Ascii.Quote;
  output.length = position + length + 1;
  return true;
}

/** Whether only a comma stood between the two. */
function follows(field: Field, next: Field | undefined): boolean {
  return next !== undefined && next.isUntouched && next.start === field.end + 1;
}
