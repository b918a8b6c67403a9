import { tapeStart } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Register, Row } from "../../kernel/layout.js";
import type { Arrival } from "../../record/envelope.js";
import type { FieldList } from "../../record/field-list.js";
import { writeMarks } from "../../record/marks.js";
import type { LogRecord } from "../../record/record.js";
import { jsonMembers } from "../../record/row-values.js";
import { hasCode } from "../../runtime/errors.js";
import { currentLimits, limitError } from "../../runtime/limits.js";
import { scanDocument } from "../../values/json/scan.js";
import { admit, type Admitted } from "../admit.js";
import { type Codec, type Format, type Frame, NO_FRAME, type Origin, type Request } from "../codec.js";
import { plainContent } from "../plain-content.js";
import { JsonWriter } from "./writer.js";

/** A JSON value on each line. Blank lines are skipped; a line that is not JSON fails, with its text as `content`. */
export const ndjson: Codec = { open: (request) => new Lines(request, true) };

/** Plain lines, each the field `content`; empty ones are skipped. They leave as NDJSON. */
export const textLines: Codec = { open: (request) => new Lines(request, false) };

class Line implements Admitted {
  fault: string | undefined = undefined;
  /** Whether its bytes are JSON, and so can be copied while it is unchanged. */
  isJson = false;

  constructor(
    readonly position: number,
    /** Counted from 0, blank ones included. */
    readonly number: number,
    readonly start: number,
    readonly end: number,
    readonly next: number,
  ) {}
}

class Lines implements Format<Line> {
  readonly separatorBytes = 1;
  private readonly writer = new JsonWriter();

  constructor(
    private readonly request: Request,
    private readonly isJson: boolean,
  ) {}

  read(previous: Line | undefined): LogRecord | undefined {
    const { request } = this;
    const position = previous ? previous.position + 1 : 0;
    let start = previous ? previous.next : request.start;
    for (let number = previous ? previous.number + 1 : 0; start < request.end; number++) {
      if (!this.isJson) start = skipByteOrderMark(start, request.end);
      const newline = kernel.call.findByte(start, request.end, Ascii.Newline);
      const end = newline > start && kernel.bytes[newline - 1] === Ascii.Return ? newline - 1 : newline;
      const line = new Line(position, number, start, end, newline + 1);
      const fault = request.origin?.faults?.get(number);
      if (fault !== undefined) line.fault = `${this.place(line)}: ${fault}`;
      else if (end === start || (this.isJson && isBlank(start, end))) {
        start = line.next;
        continue;
      }
      const fields = this.isJson && fault === undefined ? this.readJson(line) : undefined;
      return admit(request, fields ?? plainContent(request.workspace, start, end), line);
    }
    return undefined;
  }

  write(record: LogRecord, line: Line): Frame {
    const { writer } = this;
    writeMarks(record);
    if (record.isChanged || !line.isJson) writer.object(record.fields);
    else writer.copy(line.start, line.end);
    writer.byte(Ascii.Newline);
    return NO_FRAME;
  }

  private readJson(line: Line): FieldList | undefined {
    const { start, end } = line;
    const limits = currentLimits();
    try {
      if (end - start > limits.record_bytes) throw limitError("record_bytes", "the record");
      const fields = jsonMembers(this.request.workspace, start, end, limits.fields) ?? this.otherValue(start, end);
      line.isJson = fields !== undefined;
      if (fields) return fields;
      line.fault = `${this.place(line)} is not JSON (at byte ${kernel.words[Register.FaultAt]! - start + 1})`;
      if (startsLikeJson(start, end)) line.fault += ", though it starts like JSON";
    } catch (error) {
      if (!hasCode(error, "limit")) throw error;
      line.fault = `${this.place(line)}: ${error.message}`;
    }
    return undefined;
  }

  private otherValue(start: number, end: number): FieldList | undefined {
    if (!scanDocument(start, end, 0, 0)) return undefined;
    const { words } = kernel;
    const root = tapeStart();
    return plainContent(
      this.request.workspace,
      words[root + Row.Start]!,
      words[root + Row.End]!,
      words[root + Row.Kind],
    );
  }

  private place(line: Line): string {
    return placeOfLine(line, this.request.origin);
  }
}

/** Where a record of these codecs stands in its file. */
export function placeOfLine(arrival: Arrival, origin: Origin | undefined): string {
  const { number } = arrival as Line;
  return origin
    ? `line ${origin.lines?.[number] ?? origin.firstLine + number} of ${origin.file}`
    : `input line ${number + 1}`;
}

function isBlank(start: number, end: number): boolean {
  return kernel.bytes[start]! <= Ascii.Space && kernel.call.skipSpace(start, end) === end;
}

/** Files that were joined have a mark each. */
function skipByteOrderMark(start: number, end: number): number {
  const { bytes } = kernel;
  const isMark = bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf && start + 3 <= end;
  return isMark ? start + 3 : start;
}

/** Brackets and then a quote, which `[INFO]` and Python's `{'a': 1}` lack. */
function startsLikeJson(start: number, end: number): boolean {
  return /^\s*[[{][\s[{]*"/.test(kernel.bytes.toString("latin1", start, Math.min(end, start + 64)));
}
