import { Ascii } from "../../kernel/ascii.js";
import { HOUR, MINUTE } from "./calendar.js";

/** Reads text by a layout: a list of steps, each of which reads one field or passes over fixed text. */

export const enum Slot {
  year,
  month,
  day,
  hour,
  minute,
  second,
  microsecond,
  offset,
  isAfternoon,
  weekday,
  dayOfYear,
  week,
  weekYear,
  /** Takes what is read and not used. It is the last. */
  ignored,
}

/**
 * Reads as much as it can from `start`, but nothing from `limit` on, into its slot of `fields`.
 * Gives where it stopped, or `NO_MATCH`.
 */
export type Step = (text: string, start: number, limit: number, fields: Int32Array) => number;

/** The code of a character that has no cases. Half of most layouts is punctuation, which is not worth a call. */
export type Punctuation = number;

export const NO_MATCH = -1;

/** Where a step fails, those before it try shorter readings, as in a regular expression: `%m%d` reads `111`. */
export function scanner(steps: readonly (Step | Punctuation)[]): (text: string, fields: Int32Array) => number {
  const starts = new Int32Array(steps.length);
  return (text, fields) => {
    let position = 0;
    let limit = text.length;
    // No step is tried again where it has led nowhere, or the work would double with each field.
    let deadEnds: Set<number> | undefined;
    for (let index = 0; index < steps.length;) {
      const step = steps[index]!;
      let end = NO_MATCH;
      if (typeof step === "number") end = position < limit && text.charCodeAt(position) === step ? position + 1 : end;
      else if (!deadEnds?.has(position * steps.length + index)) end = step(text, position, limit, fields);
      if (end !== NO_MATCH) {
        starts[index++] = position;
        position = end;
        limit = text.length;
      } else {
        if (index === 0) return NO_MATCH;
        (deadEnds ??= new Set()).add(position * steps.length + index);
        limit = position - 1;
        position = starts[--index]!;
      }
    }
    return position;
  };
}

export interface NumberShape {
  readonly lowest: number;
  readonly highest: number;
  /** The fewest digits. The most are those of `highest`. */
  readonly digits?: number;
  readonly meaning?: (value: number) => number;
}

export function number(slot: Slot, { lowest, highest, digits = 1, meaning }: NumberShape): Step {
  const mostDigits = String(highest).length;
  return (text, start, limit, fields) => {
    const last = Math.min(limit, start + mostDigits);
    let value = 0;
    let end = start;
    for (; end < last; end++) {
      const digit = text.charCodeAt(end) - Ascii.Zero;
      if (digit < 0 || digit > 9 || value * 10 + digit > highest) break;
      value = value * 10 + digit;
    }
    if (end - start < digits || value < lowest) return NO_MATCH;
    fields[slot] = meaning ? meaning(value) : value;
    return end;
  };
}

/** The digits after a decimal point. Those past the sixth are dropped. */
export function fraction(mostDigits: number): Step {
  return (text, start, limit, fields) => {
    const last = Math.min(limit, start + mostDigits);
    let microsecond = 0;
    let end = start;
    for (let worth = 100_000; end < last && isDigit(text.charCodeAt(end)); end++, worth = (worth / 10) | 0) {
      microsecond += (text.charCodeAt(end) - Ascii.Zero) * worth;
    }
    fields[Slot.microsecond] = microsecond;
    return end === start ? NO_MATCH : end;
  };
}

/** One of `names`, which are ASCII letters, in any case. The first counts as `first`. */
export function name(slot: Slot, names: readonly string[], first = 0): Step {
  const spellings = names.map((each) => Array.from(each, (letter) => letter.charCodeAt(0) | LOWER_CASE));
  const initials = spellings.map((spelling) => spelling[0]!);
  return (text, start, limit, fields) => {
    if (start >= limit) return NO_MATCH;
    const initial = text.charCodeAt(start) | LOWER_CASE;
    for (let index = 0; index < initials.length; index++) {
      if (initials[index] !== initial) continue;
      const spelling = spellings[index]!;
      if (start + spelling.length > limit) continue;
      let length = 1;
      while (length < spelling.length && (text.charCodeAt(start + length) | LOWER_CASE) === spelling[length]) length++;
      if (length < spelling.length) continue;
      fields[slot] = first + index;
      return start + length;
    }
    return NO_MATCH;
  };
}

/** `Z`, `+0800`, `+08:00`, or either of those with seconds. */
export const offset: Step = (text, start, limit, fields) => {
  if (start >= limit) return NO_MATCH;
  const sign = text.charCodeAt(start);
  if (sign !== Ascii.Plus && sign !== Ascii.Minus) {
    if (text[start] !== "Z") return NO_MATCH;
    fields[Slot.offset] = 0;
    return start + 1;
  }
  const colon = start + 3 < limit && text.charCodeAt(start + 3) === Ascii.Colon ? 1 : 0;
  let end = start + 5 + colon;
  let size = pairAt(text, start + 1, limit, 99) * HOUR + pairAt(text, end - 2, limit, 59) * MINUTE;
  if (Number.isNaN(size)) return NO_MATCH;
  const seconds = pairAt(text, end + colon, limit, 59);
  if (!Number.isNaN(seconds) && (colon === 0 || text[end] === ":")) {
    size += seconds;
    end += 2 + colon;
  }
  fields[Slot.offset] = sign === Ascii.Minus ? -size : size;
  return end;
};

/** One character, in either case. */
export function literal(character: string): Step | Punctuation {
  const [exact, lower, upper] = [character, character.toLowerCase(), character.toUpperCase()].map((form) =>
    form.length === 1 ? form.charCodeAt(0) : character.charCodeAt(0),
  );
  if (lower === upper) return character.charCodeAt(0);
  return (text, start, limit) => {
    if (start >= limit) return NO_MATCH;
    const code = text.charCodeAt(start);
    return code === exact || code === lower || code === upper ? start + 1 : NO_MATCH;
  };
}

/** A whole run of white space: no field could start in the middle of one. */
export const spaces: Step = (text, start, limit) => {
  if (limit < text.length) return NO_MATCH;
  let end = start;
  while (end < limit && isSpace(text.charCodeAt(end))) end++;
  return end === start ? NO_MATCH : end;
};

/** Python's `isspace`. */
export function isSpace(code: number): boolean {
  if (code <= 0x20) return code >= 0x1c || (code >= 0x09 && code <= 0x0d);
  return code >= 0x80 && /\p{White_Space}/u.test(String.fromCharCode(code));
}

export function isDigit(code: number): boolean {
  return code >= Ascii.Zero && code <= Ascii.Zero + 9;
}

const LOWER_CASE = 0x20;

/** NaN where there are no two digits, or they are too high. */
export function pairAt(text: string, start: number, limit: number, highest: number): number {
  if (start + 2 > limit || !isDigit(text.charCodeAt(start)) || !isDigit(text.charCodeAt(start + 1))) return NaN;
  const value = (text.charCodeAt(start) - Ascii.Zero) * 10 + text.charCodeAt(start + 1) - Ascii.Zero;
  return value <= highest ? value : NaN;
}
