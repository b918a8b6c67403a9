import { Ascii } from "../../values/ascii.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import type { Input } from "../bytes/input.js";

/** What the `skip` methods give for text that is not JSON. */
export const INVALID = -1;

const WORDS = ["true", "false", "null", "NaN", "Infinity", "-Infinity"];
const ESCAPE_LETTERS = new Set(Buffer.from('"\\/bfnrt'));

/**
 * Checks JSON in bytes and finds where its parts end, building nothing. It accepts what `parseJson` does.
 * Each method takes the position at which a part starts, and gives the position after it.
 */
export class JsonScanner {
  /** Nothing at or after it is read. */
  end = 0;
  /** Where the last scan that gave `INVALID` went wrong. */
  faultAt = 0;
  private readonly bytes: Buffer;
  private readonly view: DataView;

  constructor({ bytes, view }: Input) {
    this.bytes = bytes;
    this.view = view;
  }

  /** The byte, or -1 at the end. */
  at(position: number): number {
    return position < this.end ? this.bytes[position]! : -1;
  }

  /** Small, so that V8 inlines it: most JSON in logs has no space. */
  skipSpace(position: number): number {
    return this.at(position) > Ascii.Space ? position : this.skipSomeSpace(position);
  }

  skipValue(position: number, depth: number): number {
    const first = this.at(position);
    if (first === Ascii.Quote) return this.skipString(position);
    if (first === Ascii.OpenBrace) return this.skipMembers(position, Ascii.CloseBrace, depth + 1);
    if (first === Ascii.OpenBracket) return this.skipMembers(position, Ascii.CloseBracket, depth + 1);
    const digits = first === Ascii.Minus ? position + 1 : position;
    return isDigit(this.at(digits)) ? this.skipNumber(digits) : this.skipWord(position);
  }

  skipString(position: number): number {
    const { bytes, view, end } = this;
    position++;
    while (position + 4 <= end) {
      const stops = stopsIn(view.getInt32(position, true));
      if (stops === 0) {
        position += 4;
        continue;
      }
      position += (31 - Math.clz32(stops & -stops)) >> 3;
      if (bytes[position] === Ascii.Quote) return position + 1;
      if (bytes[position] !== Ascii.Backslash) break;
      // JSON inside JSON is full of escaped quotes.
      position = this.at(position + 1) === Ascii.Quote ? position + 2 : this.skipEscape(position);
      if (position === INVALID) return INVALID;
    }
    return this.skipRestOfString(position);
  }

  /** From the end of a member's name to the start of its value. */
  skipColon(position: number): number {
    if (position === INVALID) return INVALID;
    const colon = this.skipSpace(position);
    return this.at(colon) === Ascii.Colon ? this.skipSpace(colon + 1) : this.fault(colon);
  }

  /** Whether the range is ASCII without a backslash, and so is its own text. */
  isPlain(position: number, end: number): boolean {
    const { bytes, view } = this;
    for (; position + 4 <= end; position += 4) {
      const word = view.getInt32(position, true);
      if (((word | ((word ^ 0x5c5c5c5c) - 0x01010101)) & 0x80808080) !== 0) return false;
    }
    for (; position < end; position++)
      if (bytes[position]! >= 0x80 || bytes[position] === Ascii.Backslash) return false;
    return true;
  }

  fault(position: number): number {
    this.faultAt = position;
    return INVALID;
  }

  private skipSomeSpace(position: number): number {
    for (
      let byte = this.at(position);
      byte === Ascii.Space || byte === Ascii.Newline || byte === Ascii.Return || byte === Ascii.Tab;
    ) {
      byte = this.at(++position);
    }
    return position;
  }

  private skipMembers(opening: number, closing: number, depth: number): number {
    if (depth > currentLimits().nesting) throw limitError("nesting", "the JSON");
    let position = this.skipSpace(opening + 1);
    if (this.at(position) === closing) return position + 1;
    for (;;) {
      if (closing === Ascii.CloseBrace) {
        position = this.at(position) === Ascii.Quote ? this.skipColon(this.skipString(position)) : this.fault(position);
        if (position === INVALID) return INVALID;
      }
      position = this.skipValue(position, depth);
      if (position === INVALID) return INVALID;
      position = this.skipSpace(position);
      if (this.at(position) !== Ascii.Comma) return this.at(position) === closing ? position + 1 : this.fault(position);
      position = this.skipSpace(position + 1);
    }
  }

  private skipRestOfString(position: number): number {
    while (position !== INVALID) {
      const byte = this.at(position);
      if (byte === Ascii.Quote) return position + 1;
      if (byte < Ascii.Space) return this.fault(position);
      position = byte === Ascii.Backslash ? this.skipEscape(position) : position + 1;
    }
    return INVALID;
  }

  private skipEscape(backslash: number): number {
    const letter = this.at(backslash + 1);
    if (ESCAPE_LETTERS.has(letter)) return backslash + 2;
    if (letter !== 0x75) return this.fault(backslash);
    for (let digit = backslash + 2; digit < backslash + 6; digit++)
      if (!isHexDigit(this.at(digit))) return this.fault(backslash);
    return backslash + 6;
  }

  private skipNumber(firstDigit: number): number {
    let position = this.at(firstDigit) === Ascii.Zero ? firstDigit + 1 : this.skipDigits(firstDigit);
    if (this.at(position) === Ascii.Dot) position = this.skipDigits(position + 1);
    if (position === INVALID || (this.at(position) | 0x20) !== 0x65) return position;
    const sign = this.at(position + 1);
    return this.skipDigits(sign === Ascii.Plus || sign === Ascii.Minus ? position + 2 : position + 1);
  }

  private skipDigits(position: number): number {
    if (!isDigit(this.at(position))) return this.fault(position);
    while (isDigit(this.at(position))) position++;
    return position;
  }

  private skipWord(position: number): number {
    for (const word of WORDS) {
      let length = 0;
      while (length < word.length && this.at(position + length) === word.charCodeAt(length)) length++;
      if (length === word.length) return position + length;
    }
    return this.fault(position);
  }
}

/** Tests four bytes at once. The lowest bit that is set lies in the first quote, backslash or control character. */
function stopsIn(word: number): number {
  // Flipping one bit puts the quote (0x22) next to the control characters, so that one subtraction finds both.
  const quoteOrControl = (word ^ 0x02020202) - 0x21212121;
  const backslash = (word ^ 0x5c5c5c5c) - 0x01010101;
  return (quoteOrControl | backslash) & ~word & 0x80808080;
}

function isDigit(byte: number): boolean {
  return byte >= Ascii.Zero && byte <= Ascii.Nine;
}

function isHexDigit(byte: number): boolean {
  return isDigit(byte) || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66);
}
