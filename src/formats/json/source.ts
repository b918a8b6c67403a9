import { Ascii } from "../../values/ascii.js";
import { Field, type Source } from "../../record/field.js";
import { type Key, keyOf } from "../../record/key.js";
import { parseJson } from "../../values/json/parse.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { toTextOrNull } from "../../values/text.js";
import type { Value } from "../../values/value.js";
import type { Input } from "../bytes/input.js";
import { INVALID, JsonScanner } from "./scanner.js";

/** Fields whose values are JSON in the bytes of a request. */
export class JsonSource implements Source {
  readonly scanner: JsonScanner;

  constructor(readonly input: Input) {
    this.scanner = new JsonScanner(input);
  }

  /** The fields of the object that fills the range, white space aside; undefined where it holds anything else. */
  object(start: number, end: number): Field[] | undefined {
    const { scanner } = this;
    scanner.end = end;
    const opening = scanner.skipSpace(start);
    const fields: Field[] = [];
    const after = scanner.at(opening) === Ascii.OpenBrace ? this.readMembers(opening, fields) : scanner.fault(opening);
    if (after === INVALID) return undefined;
    if (scanner.skipSpace(after) === end) return fields;
    scanner.fault(scanner.skipSpace(after));
    return undefined;
  }

  value({ valueStart, end }: Field): Value {
    if (this.input.bytes[valueStart] === Ascii.Quote) return this.string(valueStart, end);
    return parseJson(this.input.text(valueStart, end));
  }

  text(field: Field): string | null {
    const { valueStart, end } = field;
    if (this.input.bytes[valueStart] === Ascii.Quote) return this.string(valueStart, end);
    return this.isNatural(valueStart, end) ? this.input.asciiText(valueStart, end) : toTextOrNull(this.value(field));
  }

  members({ valueStart, end }: Field): Field[] | undefined {
    return this.object(valueStart, end);
  }

  private readMembers(opening: number, fields: Field[]): number {
    const { scanner } = this;
    let start = scanner.skipSpace(opening + 1);
    if (scanner.at(start) === Ascii.CloseBrace) return start + 1;
    for (;;) {
      const nameEnd = scanner.at(start) === Ascii.Quote ? scanner.skipString(start) : scanner.fault(start);
      const valueStart = scanner.skipColon(nameEnd);
      const end = valueStart === INVALID ? INVALID : scanner.skipValue(valueStart, 1);
      if (end === INVALID) return INVALID;
      if (
        fields.push(Field.received(this.key(start, nameEnd), this, start, valueStart, end)) > currentLimits().fields
      ) {
        throw limitError("fields", "the record");
      }
      const next = scanner.skipSpace(end);
      if (scanner.at(next) !== Ascii.Comma)
        return scanner.at(next) === Ascii.CloseBrace ? next + 1 : scanner.fault(next);
      start = scanner.skipSpace(next + 1);
    }
  }

  private key(start: number, end: number): Key {
    const spelled = this.input.key(start + 1, end - 1);
    return spelled.hasBackslash ? keyOf(this.string(start, end)) : spelled;
  }

  private string(start: number, end: number): string {
    const { input } = this;
    if (this.scanner.isPlain(start + 1, end - 1)) return input.asciiText(start + 1, end - 1);
    return JSON.parse(input.text(start, end)) as string;
  }

  /** Digits alone, which read as they are written. */
  private isNatural(start: number, end: number): boolean {
    const { bytes } = this.input;
    for (let position = start; position < end; position++)
      if (bytes[position]! < Ascii.Zero || bytes[position]! > Ascii.Nine) return false;
    return true;
  }
}
