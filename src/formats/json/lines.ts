import { Ascii } from "../../values/ascii.js";
import { Field } from "../../record/field.js";
import { CONTENT } from "../../record/key.js";
import { renameArrivedMarks, writeMarks } from "../../record/marks.js";
import { LogRecord } from "../../record/record.js";
import { hasCode, messageOf } from "../../runtime/errors.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { Input } from "../bytes/input.js";
import { Output } from "../bytes/output.js";
import { PlainSource } from "../bytes/plain-source.js";
import type { Batch, Codec, Encoded, Origin } from "../codec.js";
import { INVALID } from "./scanner.js";
import { JsonSource } from "./source.js";
import { writeObject } from "./writer.js";

/** A JSON value on each line. Blank lines are skipped; a line that is not JSON fails, with its text as `content`. */
export const ndjson: Codec = { decode: (request, origin) => new Lines(request, origin, "json") };

/** Plain lines, each the field `content`; empty ones are skipped. They leave as NDJSON. */
export const textLines: Codec = { decode: (request, origin) => new Lines(request, origin, "text") };

class Lines implements Batch {
  readonly records: LogRecord[] = [];
  /** For each record, the range to copy while it is unchanged; empty where the line is no JSON. */
  private readonly ranges: number[] = [];
  private readonly input: Input;
  private readonly json: JsonSource;
  private readonly plain: PlainSource;

  constructor(
    request: Buffer,
    private readonly origin: Origin | undefined,
    format: "json" | "text",
  ) {
    this.input = new Input(request);
    this.json = new JsonSource(this.input);
    this.plain = new PlainSource(this.input);
    for (let start = 0, line = 0; start < request.length; line++) {
      const next = this.input.lineEnd(start);
      const end = next > start && request[next - 1] === Ascii.Return ? next - 1 : next;
      const fault = origin?.faults?.get(line);
      if (fault !== undefined) this.addUnreadable(start, end, `${this.place(line)}: ${fault}`);
      else if (format === "json") this.readJson(start, end, line);
      else if (end > start) this.add(this.plain.content(start, end));
      start = next + 1;
    }
  }

  encode(results: readonly LogRecord[]): Encoded {
    const output = new Output(this.input.bytes.length * 1.5);
    const unfit = new Map<number, string>();
    for (const record of results) {
      const before = output.length;
      const start = this.ranges[record.position * 2]!;
      const end = this.ranges[record.position * 2 + 1]!;
      try {
        writeMarks(record);
        if (record.isChanged || start === end) writeObject(output, record.fields);
        else output.copy(this.input, start, end);
        if (output.length - before > currentLimits().record_bytes && !record.error)
          throw limitError("record_bytes", "the record");
      } catch (error) {
        if (record.error) throw error;
        unfit.set(record.position, messageOf(error));
        output.length = before;
      }
      output.byte(Ascii.Newline);
    }
    return { messages: output.length > 0 ? [output.finish()] : [], unfit };
  }

  private readJson(start: number, end: number, line: number): void {
    const { scanner } = this.json;
    scanner.end = end;
    const first = scanner.skipSpace(start);
    if (first === end) return;
    try {
      if (end - start > currentLimits().record_bytes) throw limitError("record_bytes", "the record");
      const fields = scanner.at(first) === Ascii.OpenBrace ? this.json.object(first, end) : this.otherValue(first, end);
      if (fields) this.add(fields, start, end);
      else this.addUnreadable(start, end, `${this.place(line)} is not JSON (at byte ${scanner.faultAt - start + 1})`);
    } catch (error) {
      if (!hasCode(error, "limit")) throw error;
      this.addUnreadable(start, end, `${this.place(line)}: ${error.message}`);
    }
  }

  private otherValue(start: number, end: number): Field[] | undefined {
    const { scanner } = this.json;
    const after = scanner.skipValue(start, 0);
    if (after === INVALID) return undefined;
    if (scanner.skipSpace(after) !== end) return void scanner.fault(after);
    // Renamed, since the line has no bytes for the name.
    return [Field.received(CONTENT, this.json, start, start, after).renamed(CONTENT)];
  }

  /** Names a line of the request, counted from 0. */
  private place(line: number): string {
    const { origin } = this;
    return origin
      ? `line ${origin.lines?.[line] ?? origin.firstLine + line} of ${origin.file}`
      : `input line ${line + 1}`;
  }

  private addUnreadable(start: number, end: number, message: string): void {
    this.add(this.plain.content(start, end)).error = { message, line: 0, column: 0 };
  }

  private add(fields: Field[], start = 0, end = 0): LogRecord {
    const record = LogRecord.received(fields, this.records.length);
    renameArrivedMarks(record);
    this.records.push(record);
    this.ranges.push(start, end);
    return record;
  }
}
