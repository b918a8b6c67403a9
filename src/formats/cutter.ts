import { writeMarks } from "../record/marks.js";
import type { LogRecord } from "../record/record.js";
import { messageOf, RuleError } from "../runtime/errors.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import type { Output } from "./bytes/output.js";
import type { Encoded } from "./codec.js";

/** What stands around some records in a message, and again in the next one where they are cut apart. */
export interface Frame {
  /** The most bytes that it takes. */
  readonly overhead: number;
}

/** Neighbours in one frame, as a range of the output. */
export interface Run<F extends Frame> {
  readonly frame: F;
  readonly start: number;
  end: number;
  count: number;
}

/** Writes records one after another, and cuts them into messages of at most `maxBytes`, in order. */
export class Cutter<F extends Frame> {
  private readonly unfit = new Map<number, string>();
  private readonly messages: Run<F>[][] = [];
  /** The runs of the message that is being filled. */
  private runs: Run<F>[] = [];
  private size = 0;

  /** `write` appends a record to `output`, or throws why the protocol cannot carry it. */
  constructor(
    private readonly output: Output,
    private readonly maxBytes: number,
    private readonly write: (record: LogRecord) => void,
  ) {}

  add(record: LogRecord, frame: F): void {
    const start = this.output.length;
    try {
      writeMarks(record);
      this.write(record);
      if (!record.error) this.checkSize(this.output.length - start, frame);
    } catch (error) {
      if (record.error) throw error;
      this.unfit.set(record.position, messageOf(error));
      this.output.length = start;
      return;
    }
    this.addWritten(start, frame);
  }

  /** Takes what the output holds from `start` on, such as a metric that travels among the logs. */
  addWritten(start: number, frame: F): void {
    const end = this.output.length;
    const last = this.runs[this.runs.length - 1];
    if (last?.frame === frame && last.end === start && this.size + end - start <= this.maxBytes) {
      last.end = end;
      last.count++;
    } else {
      if (this.size + frame.overhead + end - start > this.maxBytes) this.cut();
      this.runs.push({ frame, start, end, count: 1 });
      this.size += frame.overhead;
    }
    this.size += end - start;
  }

  /** Ends the message, however much room it has. */
  cut(): void {
    if (this.runs.length > 0) this.messages.push(this.runs);
    this.runs = [];
    this.size = 0;
  }

  /** `assemble` makes one message of its runs. */
  finish(assemble: (runs: readonly Run<F>[]) => Buffer): Encoded {
    this.cut();
    return { messages: this.unfit.size > 0 ? [] : this.messages.map(assemble), unfit: this.unfit };
  }

  private checkSize(size: number, { overhead }: F): void {
    if (size > currentLimits().record_bytes) throw limitError("record_bytes", "the record");
    if (size + overhead > this.maxBytes) {
      throw new RuleError(
        `the record needs a message of ${size + overhead} bytes; the next hop takes ${this.maxBytes}`,
      );
    }
  }
}

/** Room enough for a message of these runs. */
export function sizeOf(runs: readonly Run<Frame>[]): number {
  return runs.reduce((size, { frame, start, end }) => size + frame.overhead + end - start, 0);
}

/** The records by group, in the order in which the groups first appear. Each group keeps its order. */
export function regroup<G>(records: readonly LogRecord[], groupOf: (record: LogRecord) => G): Map<G, LogRecord[]> {
  const groups = new Map<G, LogRecord[]>();
  for (const record of records) {
    const group = groupOf(record);
    if (!groups.get(group)?.push(record)) groups.set(group, [record]);
  }
  return groups;
}
