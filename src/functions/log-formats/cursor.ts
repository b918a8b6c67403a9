import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";

/** For each of the 256 bytes, 1 if it is a member. */
export type ByteSet = Uint8Array;

/** The bytes that `pattern` matches, each read as one character of Latin-1. */
export function byteSet(pattern: RegExp): ByteSet {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

export const DIGITS = byteSet(/\d/);
export const LETTERS = byteSet(/[a-z]/i);
export const BLANKS = byteSet(/[ \t\r\n]/);
export const NOT_FOUND = -1;

/**
 * A position in a range of the kernel's bytes. A method that starts with `skip` says whether what it names was there,
 * and moves only if it was. Text is given with a character for each byte.
 */
export class Cursor {
  position = 0;
  end = 0;

  get isAtEnd(): boolean {
    return this.position === this.end;
  }

  /** `NOT_FOUND` from the end on. */
  byteAt(position: number): number {
    return position < this.end ? kernel.bytes[position]! : NOT_FOUND;
  }

  isAt(byte: number): boolean {
    return this.byteAt(this.position) === byte;
  }

  hasTextAt(position: number, text: string): boolean {
    if (position + text.length > this.end) return false;
    const { bytes } = kernel;
    for (let index = 0; index < text.length; index++) {
      if (bytes[position + index] !== text.charCodeAt(index)) return false;
    }
    return true;
  }

  /** Whether a word can end here. */
  isBreakAt(position: number): boolean {
    return position === this.end || this.byteAt(position) === Ascii.Space;
  }

  skip(byte: number): boolean {
    if (!this.isAt(byte)) return false;
    this.position++;
    return true;
  }

  skipText(text: string): boolean {
    if (!this.hasTextAt(this.position, text)) return false;
    this.position += text.length;
    return true;
  }

  /** Text in which `0` stands for any digit. */
  skipShape(shape: string): boolean {
    const { position } = this;
    if (position + shape.length > this.end) return false;
    const { bytes } = kernel;
    for (let index = 0; index < shape.length; index++) {
      const byte = bytes[position + index]!;
      const wanted = shape.charCodeAt(index);
      if (wanted === Ascii.Zero ? byte < Ascii.Zero || byte > Ascii.Nine : byte !== wanted) return false;
    }
    this.position += shape.length;
    return true;
  }

  /** One or more of the set's bytes. */
  skipAll(set: ByteSet): boolean {
    return this.skipTo(this.endOfRun(this.position, set));
  }

  skipSpaces(): boolean {
    let { position } = this;
    while (this.byteAt(position) === Ascii.Space) position++;
    return this.skipTo(position);
  }

  /** All up to the next space. */
  skipWord(): boolean {
    const { bytes } = kernel;
    const { end } = this;
    let { position } = this;
    // Most words are so short that this beats a call of the kernel.
    while (position < end && bytes[position] !== Ascii.Space) position++;
    return this.skipTo(position);
  }

  endOfRun(position: number, set: ByteSet): number {
    const { bytes } = kernel;
    const { end } = this;
    while (position < end && set[bytes[position]!] === 1) position++;
    return position;
  }

  /** Where the run of the set's bytes that ends at `position` starts, but not before `earliest`. */
  startOfRun(earliest: number, position: number, set: ByteSet): number {
    const { bytes } = kernel;
    while (position > earliest && set[bytes[position - 1]!] === 1) position--;
    return position;
  }

  /** Where the byte first is, or `end`. */
  find(byte: number, start: number, end = this.end): number {
    return kernel.call.findByte(start, end, byte);
  }

  /** Where the text first is, or the end. */
  findText(text: string, start: number): number {
    const first = text.charCodeAt(0);
    let position = this.find(first, start);
    while (position < this.end && !this.hasTextAt(position, text)) position = this.find(first, position + 1);
    return position;
  }

  /** Where the byte first is without a backslash to escape it, or the end. */
  findUnescaped(byte: number, start: number): number {
    let position = this.find(byte, start);
    while (position < this.end && isEscaped(start, position)) position = this.find(byte, position + 1);
    return position;
  }

  /** Leaves out the blanks at both ends. */
  trim(): void {
    this.skipAll(BLANKS);
    this.end = this.startOfRun(this.position, this.end, BLANKS);
  }

  /** Moves only forward, and so not to the 0 that the kernel gives for what is not there. */
  skipTo(position: number): boolean {
    if (position <= this.position) return false;
    this.position = position;
    return true;
  }
}

function isEscaped(start: number, position: number): boolean {
  let first = position;
  while (first > start && kernel.bytes[first - 1] === Ascii.Backslash) first--;
  return (position - first) % 2 === 1;
}
