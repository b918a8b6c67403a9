import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Fault, Register } from "../../kernel/layout.js";
import { withInput } from "../../kernel/lease.js";
import { limitError } from "../../runtime/limits.js";
import { ALL } from "../../values/json/scan.js";
import { BYTE_ORDER_MARK } from "./decoding.js";
import { LineSplitter } from "./line-splitter.js";

/** A line that starts like an array of records and runs on for this long is taken for one, before its end is seen. */
const LONGEST_LOOKALIKE = 64 * 1024;
const INVALID = -1;
const NEVER_CLOSED = "is never closed";

/**
 * Puts each record of a JSON file on a line of its own: those of NDJSON, of an array of objects, and of values that are
 * pretty-printed or follow one another. What is not JSON goes on line by line, to fail as records.
 *
 * Each `take` method gives false, having taken nothing, where it must wait for more bytes.
 */
export class JsonSplitter extends LineSplitter {
  /** While a file looks like NDJSON, a line in braces is left for the codec to check. */
  private layout: "unknown" | "lines" | "free" = "unknown";
  private array: { readonly line: number; wantsComma: boolean } | undefined;
  /** A value of several lines that went wrong. The lines that are indented under its first fail with it. */
  private broken: { readonly indent: number; readonly fault: string } | undefined;
  /** Of the line that `position` is on; undefined at its very start. */
  private indent: number | undefined;
  /** Where the bytes are in the kernel's memory, and where in them the last scan went wrong. */
  private base = 0;
  private faultAt = 0;

  protected override fitLines(): "objects" | "none" {
    return this.layout === "lines" && !this.broken ? "objects" : "none";
  }

  protected override gather(): void {
    withInput(this.bytes, (start) => {
      this.base = start;
      while (this.position < this.bytes.length && this.takeNext());
    });
    if (this.isLast) this.abandonArray(NEVER_CLOSED);
  }

  private isObjectLine(start: number, end: number): boolean {
    const { bytes } = this;
    const last = bytes[end - 1] === Ascii.Return ? end - 2 : end - 1;
    if (this.fitLines() === "none" || end - start > this.limits.record_bytes) return false;
    return bytes[start] === Ascii.OpenBrace && bytes[last] === Ascii.CloseBrace;
  }

  protected override takeLine(fault?: string): boolean {
    if (!super.takeLine(fault)) return false;
    this.indent = undefined;
    return true;
  }

  private takeNext(): boolean {
    if (this.parts > 0) return this.takeLine();
    const { bytes, position, array, broken } = this;
    // Files that were joined have a mark each.
    if (bytes[position] === BYTE_ORDER_MARK[0] && BYTE_ORDER_MARK.equals(bytes.subarray(position, position + 3)))
      return this.advance(position + BYTE_ORDER_MARK.length);
    const start = this.skipBlanks(position);
    if (start === bytes.length) return this.takeLine();
    if (bytes[start] === Ascii.Newline) return this.advance(start + 1);

    const indent = this.indent ?? start - position;
    const closesValue = bytes[start] === Ascii.CloseBrace || (bytes[start] === Ascii.CloseBracket && !array);
    if (broken && (indent > broken.indent || (indent === broken.indent && closesValue)))
      return this.takeLine(broken.fault);
    this.broken = undefined;

    if (array && (bytes[start] === Ascii.Comma || bytes[start] === Ascii.CloseBracket)) {
      array.wantsComma = false;
      if (bytes[start] === Ascii.CloseBracket) this.array = undefined;
      return this.advance(start + 1);
    }
    if (array?.wantsComma) this.abandonArray(`breaks off on line ${this.line}`);
    if (this.array) return this.takeValue(start, indent);
    if (bytes[start] === Ascii.OpenBracket) return this.takeArray(start, indent);
    const isForCodec = bytes[start] !== Ascii.OpenBrace || this.isObjectLine(position, this.endOfLine(start));
    return isForCodec ? this.takeLine() : this.takeValue(start, indent);
  }

  /** An array of objects is a list of records, and so is an empty one that opens the file. Any other is one value. */
  private takeArray(start: number, indent: number): boolean {
    const { bytes, base } = this;
    const first = bytes[kernel.call.skipSpace(base + start + 1, base + bytes.length) - base];
    if (first === undefined && this.mayWait()) return false;
    if (first !== Ascii.OpenBrace && !(first === Ascii.CloseBracket && this.layout === "unknown"))
      return this.takeValue(start, indent);
    const lineEnd = this.endOfLine(start);
    if (lineEnd - start < LONGEST_LOOKALIKE) {
      if (lineEnd === bytes.length && !this.isLast) return false;
      const end = this.scan(start, lineEnd);
      const next = end === INVALID ? this.faultAt : this.skipBlanks(end);
      if (next < lineEnd && (end === INVALID || bytes[next] !== Ascii.OpenBracket)) return this.takeLine();
    }
    this.layout = "free";
    this.array = { line: this.line, wantsComma: false };
    return this.advance(start + 1);
  }

  private takeValue(start: number, indent: number): boolean {
    const { bytes, array } = this;
    const end = this.scan(start, bytes.length);
    if (end === INVALID) return this.takeBroken(start, this.faultAt, indent);
    let next = this.skipBlanks(end);
    // Objects with commas between them are an array that has lost its brackets.
    if (!array && bytes[next] === Ascii.Comma && bytes[start] === Ascii.OpenBrace) next = this.skipBlanks(next + 1);
    if (next === bytes.length && this.mayWait()) return false;
    const endsLine = next === bytes.length || bytes[next] === Ascii.Newline;
    const mayFollow = array
      ? bytes[next] === Ascii.Comma || bytes[next] === Ascii.CloseBracket
      : bytes[next] === Ascii.OpenBrace && bytes[start] === Ascii.OpenBrace;
    if (!endsLine && !mayFollow) return this.takeBroken(start, next, indent);

    const value = bytes.subarray(start, end);
    const isOnOneLine = !value.includes(Ascii.Newline);
    if (!array && isOnOneLine && endsLine && this.indent === undefined && next === this.skipBlanks(end)) {
      if (this.layout === "unknown") this.layout = "lines";
      return this.takeLine();
    }
    this.layout = "free";
    if (array) array.wantsComma = true;
    this.add(isOnOneLine && !value.includes(Ascii.Return) ? value : compacted(value));
    return this.advance(next);
  }

  /** Only the value's first line is taken: the lines that it ran into may be sound records of their own. */
  private takeBroken(start: number, faultAt: number, indent: number): boolean {
    const isCutShort = this.endOfLine(faultAt) === this.bytes.length && !this.isLast;
    if (isCutShort && this.mayWait()) return false;
    const spanned = countLines(this.bytes.subarray(start, faultAt));
    const isWholeLine = spanned === 0 && !this.array && this.indent === undefined;
    const subject = `the JSON that starts on line ${this.line}`;
    const cause = faultAt < this.bytes.length ? `goes wrong on line ${this.line + spanned}` : NEVER_CLOSED;
    const fault = isCutShort ? limitError("record_bytes", subject, this.limits).message : `${subject} ${cause}`;
    if (!this.takeLine(isWholeLine ? undefined : fault)) return false;
    if (spanned > 0) this.broken = { indent, fault };
    return true;
  }

  private abandonArray(cause: string): void {
    if (!this.array) return;
    this.add(Buffer.of(Ascii.OpenBracket), `the JSON array that opens here ${cause}`, this.array.line);
    this.array = undefined;
  }

  private mayWait(): boolean {
    return !this.isLast && this.bytes.length - this.position <= this.limits.record_bytes;
  }

  private scan(start: number, end: number): number {
    const { base } = this;
    const after = kernel.call.scanJson(base + start, base + end, -1, Math.min(this.limits.nesting, ALL), ALL, 0);
    if (after !== 0) return after - base;
    const { words } = kernel;
    this.faultAt = words[Register.Fault] === Fault.TooDeep ? start : words[Register.FaultAt]! - base;
    return INVALID;
  }

  private skipBlanks(position: number): number {
    const { bytes } = this;
    while (bytes[position] === Ascii.Space || bytes[position] === Ascii.Tab || bytes[position] === Ascii.Return)
      position++;
    return position;
  }

  private advance(to: number): true {
    const passed = this.bytes.subarray(this.position, to);
    const lineStart = this.position + passed.lastIndexOf(Ascii.Newline) + 1;
    if (lineStart > this.position) {
      this.line += countLines(passed);
      this.indent = undefined;
    }
    if (lineStart < to) this.indent ??= this.skipBlanks(lineStart) - lineStart;
    this.position = to;
    return true;
  }
}

function countLines(bytes: Buffer): number {
  let count = 0;
  for (
    let position = bytes.indexOf(Ascii.Newline);
    position !== -1;
    position = bytes.indexOf(Ascii.Newline, position + 1)
  )
    count++;
  return count;
}

/** Sound JSON without the white space between its tokens. */
function compacted(json: Buffer): Buffer {
  const result = Buffer.allocUnsafe(json.length);
  let length = 0;
  let isInString = false;
  for (let position = 0; position < json.length; position++) {
    const byte = json[position]!;
    if (isInString || byte > Ascii.Space) result[length++] = byte;
    if (byte === Ascii.Quote) isInString = !isInString;
    else if (byte === Ascii.Backslash) result[length++] = json[++position]!;
  }
  return result.subarray(0, length);
}
