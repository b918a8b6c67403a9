import type { Origin } from "../formats/codec.js";
import { LoglatheError } from "../runtime/errors.js";
import { type Pieces, sizeOf } from "../transport/pieces.js";
import type { Batch, ResultSink } from "../transport/stage.js";
import type { FatalRecords } from "./fatal-records.js";
import { describeLoss, type Loss } from "./loss.js";
import type { JobCommand, ResultReport, Totals } from "./messages.js";

/** Each costs a restart, during which the worker serves nobody, so after this many the next records fail untried. */
const MOST_FATAL_RECORDS = 8;
const UNTRIED_RECORDS = 10_000;
/** Losses with no record to blame. One can be anybody's doing, such as an operator's. */
const MOST_UNEXPLAINED_LOSSES = 2;

export interface JobInput extends Batch {
  readonly origin?: Origin;
}

/**
 * One request's way through the workers, however many of them it outlives. After a loss it runs alone and traced, and
 * the record on which that worker ends too is made to fail. It goes on behind the results that have left already.
 */
export class Job {
  /** It needs a worker to itself, so that a loss is its own doing. */
  isTraced = false;
  readonly totals: Promise<Totals>;
  reject!: (error: Error) => void;
  private resolve!: (totals: Totals) => void;
  private readonly fatal: Map<number, string>;
  private blamedRecords = 0;
  private readonly unguardable: number[] = [];
  private lastRecord: number | undefined;
  private unexplainedLosses = 0;
  /** How far the results have left, and how many those were: now, and when the present run began. */
  private progress = { resumeAt: 0, records: 0 };
  private resumed = this.progress;

  constructor(
    readonly id: number,
    readonly input: JobInput,
    readonly results: ResultSink,
    private readonly known: FatalRecords,
  ) {
    this.fatal = new Map(known.in(input.request));
    this.totals = new Promise((resolve, reject) => ([this.resolve, this.reject] = [resolve, reject]));
  }

  /** Begins a run. */
  command(): JobCommand {
    const { codec, request, maxBytes, origin, failing } = this.input;
    const allFailing = [...(failing ?? []), ...this.fatal];
    this.lastRecord = undefined;
    this.resumed = this.progress;
    return {
      kind: "job",
      id: this.id,
      codec,
      bytes: sizeOf(request),
      maxBytes: maxBytes === Infinity ? undefined : maxBytes,
      origin: origin && { ...origin, faults: origin.faults && [...origin.faults] },
      from: this.resumed.resumeAt || undefined,
      failing: allFailing.length > 0 ? allFailing : undefined,
      unguardable: this.unguardable.length > 0 ? this.unguardable : undefined,
      isTraced: this.isTraced || undefined,
    };
  }

  noteRecord(position: number): void {
    this.lastRecord = position;
  }

  takeResult({ resumeAt, records }: ResultReport, message: Pieces): Promise<void> | void {
    this.progress = { resumeAt, records: this.progress.records + records };
    return this.results.push(message);
  }

  finish({ counts, failures }: Totals): void {
    const { resumeAt, records } = this.resumed;
    // A lost worker took its counts with it, so of the records before this run only these two are known.
    this.resolve({ counts: { ...counts, in: counts.in + resumeAt, out: counts.out + records }, failures });
  }

  /** Gives whether the job is to run again. If not, it has been rejected. */
  survives(loss: Loss): boolean {
    // A run that got results out may have ended of all that it had gathered, so only one that did not blames a record.
    const hasAdvanced = !this.results.reset && this.progress.resumeAt > this.resumed.resumeAt;
    if (
      this.isTraced &&
      !hasAdvanced &&
      !this.blameLastRecord(loss) &&
      ++this.unexplainedLosses === MOST_UNEXPLAINED_LOSSES
    ) {
      this.reject(new LoglatheError("malformed", `${describeLoss(loss)} on this request, though no rule ran`));
      return false;
    }
    this.isTraced = true;
    if (this.results.reset) {
      this.results.reset();
      this.progress = { resumeAt: 0, records: 0 };
    }
    return true;
  }

  private blameLastRecord(loss: Loss): boolean {
    const { lastRecord: position, fatal } = this;
    if (position === undefined) return false;
    // Nothing but a guard runs on a record that is failing already.
    if (fatal.has(position)) return !this.unguardable.includes(position) && this.unguardable.push(position) > 0;
    fatal.set(position, `${describeLoss(loss)} on this record`);
    if (++this.blamedRecords % MOST_FATAL_RECORDS === 0) {
      const reason = `${describeLoss(loss)} on ${this.blamedRecords} earlier records of this batch`;
      for (let ahead = 1; ahead <= UNTRIED_RECORDS; ahead++) fatal.set(position + ahead, reason);
    }
    this.known.remember(this.input.request, fatal);
    return true;
  }
}
