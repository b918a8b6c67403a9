import type { Batch } from "../engine/batch.js";
import { kernel } from "../kernel/kernel.js";
import { Register } from "../kernel/layout.js";
import { DEFAULT_LARGEST_BLOCK } from "../kernel/lease.js";
import type { Arrival } from "../record/envelope.js";
import type { LogRecord } from "../record/record.js";
import { RuleError } from "../runtime/errors.js";
import { currentLimits, limitError } from "../runtime/limits.js";
import type { Format, Frame, Request, Run } from "./codec.js";
import { cutMessages, type Stretch } from "./cutter.js";
import { show, type ShownRecord } from "./json/shown.js";
import { Output } from "./output.js";

/** Results leave when there are this many bytes of them, so that memory does not grow with what rules make of a request. */
const SLICE_BYTES = 4 * 1024 * 1024;

/** So few lie on the heap, where they cost a small request next to nothing. */
const FIRST_ENDS = 16;

/** A request's records on their way in, and their results on their way out as messages. */
export class WireBatch implements Batch {
  emitted = 0;
  isFull = false;
  /** For each result, where it ends in the output. */
  private ends = new Int32Array(FIRST_ENDS);
  private readonly stretches: Stretch[] = [];
  /** Of the slices that have left, and then of this one. */
  private readonly shown: ShownRecord[] | undefined;
  private shownBefore = 0;
  private readonly output = new Output();
  private readonly sliceBytes: number;

  constructor(
    private readonly format: Format,
    private readonly request: Request,
    shows: boolean,
  ) {
    this.shown = shows ? [] : undefined;
    this.sliceBytes = format.isOneMessage ? Math.max(SLICE_BYTES, request.maxBytes) : SLICE_BYTES;
  }

  /** The results as tools show them, if that was asked for. */
  get records(): ShownRecord[] {
    return this.shown?.slice(0, this.shownBefore + this.emitted).filter(({ line }) => line.length > 0) ?? [];
  }

  /** The bytes of a message that held only the last result. */
  get lastSize(): number {
    const last = this.emitted - 1;
    return this.ends[last]! - (this.ends[last - 1] ?? 0) + this.stretches.at(-1)!.frame.overhead;
  }

  read(previous: Arrival | undefined): LogRecord | undefined {
    return this.format.read(previous);
  }

  emit(record: LogRecord): void {
    const { output, emitted } = this;
    if (this.shown) this.shown[this.shownBefore + emitted] = show(record);
    const start = output.length;
    const frame = this.format.write(record, record.arrival);
    const end = output.length;
    if (!record.error) this.checkSize(end - start - (this.format.separatorBytes ?? 0), frame, record.arrival);
    if (emitted === this.ends.length) this.widenEnds();
    this.ends[emitted] = end;
    const { stretches } = this;
    if (emitted === 0 || stretches[stretches.length - 1]!.frame !== frame) stretches.push({ frame, first: emitted });
    this.emitted = emitted + 1;
    this.isFull = end > this.sliceBytes;
  }

  rollBack(emitted: number): void {
    const length = emitted === 0 ? 0 : this.ends[emitted - 1]!;
    this.output.length = length;
    const { stretches } = this;
    while (stretches.length > 0 && stretches[stretches.length - 1]!.first >= emitted) stretches.pop();
    this.emitted = emitted;
    this.isFull = length > this.sliceBytes;
  }

  /** The results so far, cut into the runs of each message. */
  cut(): Run[][] {
    const { format, request } = this;
    const maxBytes = format.isOneMessage ? Infinity : Math.min(request.maxBytes, 2 * SLICE_BYTES);
    return cutMessages(this.ends, this.stretches, this.emitted, maxBytes, format.sharing ?? "any");
  }

  /** A view of the kernel's memory, which holds until the next message is assembled. */
  assemble(runs: readonly Run[]): Buffer {
    const { output, format } = this;
    let [start, end] = runs[0]!.ranges as [number, number];
    if (format.wrap) {
      // What one record may need does not bound the message around it.
      const { words } = kernel;
      const largest = words[Register.LargestBlock]!;
      words[Register.LargestBlock] = 2 * DEFAULT_LARGEST_BLOCK;
      start = output.length = this.ends[this.emitted - 1]!;
      format.wrap(runs);
      end = output.length;
      kernel.words[Register.LargestBlock] = largest;
    }
    return kernel.bytes.subarray(output.addressOf(start), output.addressOf(end));
  }

  /** Call when the messages have left. */
  clear(): void {
    this.shownBefore += this.emitted;
    this.rollBack(0);
  }

  private widenEnds(): void {
    const wider = new Int32Array(16 * this.ends.length);
    wider.set(this.ends);
    this.ends = wider;
  }

  private checkSize(size: number, { overhead }: Frame, arrival: Arrival): void {
    const { maxBytes, isTransformed } = this.request;
    if (arrival.isPassenger || isTransformed) return;
    if (size > currentLimits().record_bytes) throw limitError("record_bytes", "the record");
    // To fail one that was too large as it came would only send that in place of its result.
    if (size + overhead > maxBytes && arrival.end - arrival.start + overhead <= maxBytes) {
      throw new RuleError(`the record needs a message of ${size + overhead} bytes; the next hop takes ${maxBytes}`);
    }
  }
}

export function countOf(runs: readonly Run[]): number {
  return runs.reduce((sum, { count }) => sum + count, 0);
}
