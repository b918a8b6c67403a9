import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Register } from "../../kernel/layout.js";
import { withInput } from "../../kernel/lease.js";
import { DEFAULT_LIMITS, limitError, type Limits } from "../../runtime/limits.js";
import type { Origin } from "../codec.js";

/** A line that is too long leaves in parts of this size. */
const PART_BYTES = 1024 * 1024;
const LINE_END = Buffer.of(Ascii.Newline);

/** Whole lines of a file: one request for the `ndjson` or `text` codec. */
export interface Chunk {
  readonly bytes: Buffer;
  readonly origin: Origin;
}

/** Makes chunks of a file's bytes as they arrive. Where all lines are fit as they are, a chunk is those very bytes. */
export class LineSplitter {
  /** The line that `position` is on. */
  line = 1;
  /** How many of the last bytes are dealt with. The others must be given again. */
  position = 0;
  protected bytes: Buffer = Buffer.alloc(0);
  protected isLast = false;
  /** Parts that the current line has left in so far. */
  protected parts = 0;
  private gathered = { pieces: [] as Buffer[], lines: [] as number[], faults: new Map<number, string>() };

  constructor(
    private readonly file: string,
    protected readonly limits: Limits = DEFAULT_LIMITS,
  ) {}

  split(bytes: Buffer, isLast: boolean): Chunk | undefined {
    this.bytes = bytes;
    this.isLast = isLast;
    this.position = 0;
    const { file, line: firstLine } = this;
    if (!isLast && this.skipFitLines()) return { bytes: bytes.subarray(0, this.position), origin: { file, firstLine } };
    this.gather();
    const { pieces, lines, faults } = this.gathered;
    if (lines.length === 0) return undefined;
    this.gathered = { pieces: [], lines: [], faults: new Map() };
    return { bytes: Buffer.concat(pieces), origin: { file, firstLine, lines, faults } };
  }

  /** Which lines can go on as they are, if they are not too long. */
  protected fitLines(): "any" | "objects" | "none" {
    return "any";
  }

  /** Takes all that is complete, one record at a time. */
  protected gather(): void {
    while (this.position < this.bytes.length && this.takeLine());
  }

  /** Takes the rest of the line, or a part of one that is too long. False where it must wait for more bytes. */
  protected takeLine(fault?: string): boolean {
    const { bytes, position: start } = this;
    const end = this.endOfLine(start);
    const isComplete = end < bytes.length || this.isLast;
    if (this.parts === 0 && end - start <= this.limits.record_bytes) {
      if (!isComplete) return false;
      this.add(bytes.subarray(start, end), fault);
    } else {
      const size = Math.min(PART_BYTES, this.limits.record_bytes);
      if (end - start <= size && !isComplete) return false;
      const cut = end - start <= size ? end : characterStart(bytes, start + size, start);
      const { message } = limitError("record_bytes", "the line", this.limits);
      this.add(bytes.subarray(start, cut), `${message}; this is part ${++this.parts} of it`);
      this.position = cut;
      if (cut < end) return true;
    }
    this.parts = 0;
    this.position = Math.min(end + 1, bytes.length);
    if (end < bytes.length) this.line++;
    return true;
  }

  /** Adds a line to the chunk. With a `fault`, it becomes a failed record. */
  protected add(text: Buffer, fault?: string, line = this.line): void {
    const { pieces, lines, faults } = this.gathered;
    if (fault !== undefined) faults.set(lines.length, fault);
    pieces.push(text, LINE_END);
    lines.push(line);
  }

  protected endOfLine(position: number): number {
    const end = this.bytes.indexOf(Ascii.Newline, position);
    return end === -1 ? this.bytes.length : end;
  }

  /** Skips all the whole lines, or none. */
  private skipFitLines(): boolean {
    const fit = this.fitLines();
    if (fit === "none" || this.parts > 0) return false;
    const longest = Math.min(this.limits.record_bytes, 2 ** 31 - 1);
    return withInput(this.bytes, (start, end) => {
      const after = kernel.call.skipLines(start, end, longest, fit === "objects" ? 1 : 0);
      if (after <= start) return false;
      this.position = after - start;
      this.line += kernel.words[Register.Length]!;
      return true;
    });
  }
}

/** Where to cut at or just before `position`, so that no UTF-8 sequence is cut. */
function characterStart(bytes: Buffer, position: number, after: number): number {
  for (let cut = position; cut > after && cut > position - 4; cut--) if ((bytes[cut]! & 0xc0) !== 0x80) return cut;
  return position;
}
