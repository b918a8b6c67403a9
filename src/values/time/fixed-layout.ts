// Most times in logs have every field at its full width. Those are read from their bytes, at places known in advance.
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { HOUR, MINUTE } from "./calendar.js";
import type { Slot } from "./scanner.js";

/** How a directive reads a field of its usual width. */
export type FixedField =
  | { readonly kind: "number"; readonly width: number; readonly lowest: number; readonly highest: number }
  /** Names of three letters. The first counts as `first`. */
  | { readonly kind: "name"; readonly names: readonly string[]; readonly first: number }
  /** `+0800`, which must come last, since more digits would be its seconds. */
  | { readonly kind: "offset" };

/** A field, or the code of a character that stands for itself. */
export type FixedPart = { readonly slot: Slot; readonly field: FixedField } | number;

interface Placed {
  readonly at: number;
  readonly slot: Slot;
  readonly width: number;
  readonly lowest: number;
  readonly highest: number;
  /** For a name, each spelling as one number. */
  readonly spellings: readonly number[] | undefined;
}

const LOWER_CASE = 0x202020;
const OFFSET_WIDTH = 5;

export class FixedLayout {
  private readonly placed: Placed[] = [];
  /** Pairs of a place and the byte that it must have. */
  private readonly literals: number[] = [];
  private offsetSlot: Slot | undefined = undefined;
  private length = 0;

  /** Undefined unless each part has a usual width. */
  static of(parts: readonly (FixedPart | undefined)[]): FixedLayout | undefined {
    const layout = new FixedLayout();
    return parts.every((part) => part !== undefined && layout.add(part)) ? layout : undefined;
  }

  /** Fills `fields` as the format's scanner would. False where the text has another shape. */
  read(start: number, end: number, fields: Int32Array): boolean {
    const { bytes } = kernel;
    const { literals, placed } = this;
    if (end - start !== this.length) return false;
    for (let index = 0; index < literals.length; index += 2) {
      if (bytes[start + literals[index]!] !== literals[index + 1]) return false;
    }
    for (let index = 0; index < placed.length; index++) {
      const { at, slot, width, lowest, highest, spellings } = placed[index]!;
      const value = spellings ? lowest + spellings.indexOf(spellingAt(bytes, start + at)) : numberAt(start + at, width);
      if (value < lowest || value > highest) return false;
      fields[slot] = value;
    }
    if (this.offsetSlot === undefined) return true;
    const sign = bytes[end - OFFSET_WIDTH];
    const hours = numberAt(end - 4, 2);
    const minutes = numberAt(end - 2, 2);
    fields[this.offsetSlot] = (sign === Ascii.Minus ? -1 : 1) * (hours * HOUR + minutes * MINUTE);
    return (sign === Ascii.Plus || sign === Ascii.Minus) && hours >= 0 && minutes >= 0 && minutes < 60;
  }

  private add(part: FixedPart): boolean {
    if (this.offsetSlot !== undefined) return false;
    if (typeof part === "number") {
      this.literals.push(this.length++, part);
      return part < 0x80;
    }
    const { slot, field } = part;
    if (field.kind === "offset") {
      this.offsetSlot = slot;
      this.length += OFFSET_WIDTH;
      return true;
    }
    const at = this.length;
    if (field.kind === "number") {
      this.placed.push({
        at,
        slot,
        width: field.width,
        lowest: field.lowest,
        highest: field.highest,
        spellings: undefined,
      });
    } else {
      const spellings = field.names.map((name) => spellingAt(Buffer.from(name), 0));
      this.placed.push({
        at,
        slot,
        width: 3,
        lowest: field.first,
        highest: field.first + spellings.length - 1,
        spellings,
      });
    }
    this.length += this.placed.at(-1)!.width;
    return true;
  }
}

/** -1 where they are not all digits. */
function numberAt(start: number, width: number): number {
  let value = 0;
  for (let position = start; position < start + width; position++) {
    const digit = kernel.bytes[position]! - Ascii.Zero;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

function spellingAt(bytes: Uint8Array, start: number): number {
  return bytes[start]! | (bytes[start + 1]! << 8) | (bytes[start + 2]! << 16) | LOWER_CASE;
}
