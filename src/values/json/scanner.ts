import { Ascii } from "../ascii.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { intFromDigits } from "../numbers.js";
import { type Dict, Float, type Value } from "../value.js";

export const END = -1;

const WORDS: readonly { readonly word: string; readonly value: Value }[] = [
  { word: "true", value: true },
  { word: "false", value: false },
  { word: "null", value: null },
  { word: "NaN", value: new Float(NaN) },
  { word: "Infinity", value: new Float(Infinity) },
  { word: "-Infinity", value: new Float(-Infinity) },
];
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const FLOAT_MARK = /[.eE]/;
/** Any integer of so many digits is exact as a double. */
const SAFE_DIGITS = 15;

/**
 * Reads JSON, whole or piece by piece. Each method gives undefined at the first fault, with `position` on it, and does
 * not throw: text that is not JSON is common in logs.
 */
export class JsonScanner {
  position = 0;

  /** Asking the text would be a look-up each time, since it can be any of V8's kinds of string. */
  private readonly length: number;

  constructor(private readonly text: string) {
    this.length = text.length;
  }

  document(): Value | undefined {
    const value = this.value(0);
    return value !== undefined && this.peek() === END ? value : undefined;
  }

  /** The next value, which stands inside `depth` arrays and objects. */
  value(depth: number): Value | undefined {
    const first = this.peek();
    if (first === Ascii.Quote) return this.string();
    if (first !== Ascii.OpenBrace && first !== Ascii.OpenBracket)
      return this.smallInteger() ?? this.wordOrNumber(first);
    this.enter(depth);
    return first === Ascii.OpenBrace ? this.object(depth + 1) : this.array(depth + 1);
  }

  /** Steps over the bracket that `peek` has shown. */
  enter(depth: number): void {
    if (depth >= currentLimits().nesting) throw limitError("nesting", "the JSON");
    this.position++;
  }

  /** A member's name and its colon. */
  name(): string | undefined {
    const name = this.peek() === Ascii.Quote ? this.string() : undefined;
    return name !== undefined && this.take(Ascii.Colon) ? name : undefined;
  }

  /** Steps over `"name":` where just that comes next, which spares making a string of it. `name` needs no escapes. */
  takeName(name: string): boolean {
    const { text, position } = this;
    const closing = position + 1 + name.length;
    if (closing + 1 >= this.length || text.charCodeAt(position) !== Ascii.Quote) return false;
    if (text.charCodeAt(closing) !== Ascii.Quote || text.charCodeAt(closing + 1) !== Ascii.Colon) return false;
    for (let index = 0; index < name.length; index++) {
      if (text.charCodeAt(position + 1 + index) !== name.charCodeAt(index)) return false;
    }
    this.position = closing + 2;
    return true;
  }

  /** The next character that is not white space. */
  peek(): number {
    const { text } = this;
    for (; this.position < this.length; this.position++) {
      const code = text.charCodeAt(this.position);
      if (
        code > Ascii.Space ||
        (code !== Ascii.Space && code !== Ascii.Newline && code !== Ascii.Return && code !== Ascii.Tab)
      )
        return code;
    }
    return END;
  }

  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.position++;
    return true;
  }

  private object(depth: number): Dict | undefined {
    const members: Dict = new Map();
    if (this.take(Ascii.CloseBrace)) return members;
    do {
      const name = this.name();
      if (name === undefined) return undefined;
      const member = this.value(depth);
      if (member === undefined) return undefined;
      members.set(name, member);
    } while (this.take(Ascii.Comma));
    return this.take(Ascii.CloseBrace) ? members : undefined;
  }

  private array(depth: number): Value[] | undefined {
    const items: Value[] = [];
    if (this.take(Ascii.CloseBracket)) return items;
    do {
      const item = this.value(depth);
      if (item === undefined) return undefined;
      items.push(item);
    } while (this.take(Ascii.Comma));
    return this.take(Ascii.CloseBracket) ? items : undefined;
  }

  private string(): string | undefined {
    const { text, length, position: start } = this;
    let hasEscapes = false;
    for (let end = start + 1; end < length; end++) {
      const code = text.charCodeAt(end);
      if (code === Ascii.Quote) {
        const content = hasEscapes ? unescape(text.slice(start, end + 1)) : text.slice(start + 1, end);
        if (content !== undefined) this.position = end + 1;
        return content;
      }
      if (code < Ascii.Space) return undefined;
      if (code === Ascii.Backslash) {
        hasEscapes = true;
        end++;
      }
    }
    return undefined;
  }

  /** Most numbers in logs are a few digits before a comma or a closing bracket. */
  private smallInteger(): number | undefined {
    const { text, position: start } = this;
    const limit = Math.min(this.length, start + SAFE_DIGITS + 1);
    let value = 0;
    for (let end = start; end < limit; end++) {
      const code = text.charCodeAt(end);
      if (end > start && (code === Ascii.Comma || code === Ascii.CloseBrace || code === Ascii.CloseBracket)) {
        this.position = end;
        return value;
      }
      if (code < Ascii.Zero || code > Ascii.Zero + 9 || (end > start && value === 0)) return undefined;
      value = value * 10 + code - Ascii.Zero;
    }
    return undefined;
  }

  private wordOrNumber(first: number): Value | undefined {
    const { text, position } = this;
    for (const { word, value } of WORDS) {
      if (word.charCodeAt(0) !== first || !text.startsWith(word, position)) continue;
      this.position += word.length;
      return value;
    }
    NUMBER.lastIndex = position;
    if (!NUMBER.test(text)) return undefined;
    this.position = NUMBER.lastIndex;
    const numeral = text.slice(position, this.position);
    return FLOAT_MARK.test(numeral) ? new Float(Number(numeral)) : intFromDigits(numeral);
  }
}

function unescape(literal: string): string | undefined {
  try {
    return JSON.parse(literal) as string;
  } catch {
    return undefined;
  }
}
