import type { CompiledRules } from "../language/compiler.js";
import type { Routine, RuleRuntime } from "../language/generation.js";
import type { LogRecord, RecordError } from "../record/record.js";
import { finishesWithin } from "../runtime/deadline.js";
import { messageOf, UnavailableError } from "../runtime/errors.js";
import { isLoadPostponed } from "../runtime/lazy.js";
import { checkValueSize, enforceLimits, limitError, type Limits, currentLimits } from "../runtime/limits.js";
import { recoverFromOverrun } from "../runtime/overrun.js";
import { failedRecord } from "./outcome.js";

/** A record that waits for a remote answer, in the place where its results will stand. */
class Suspended {
  failure: { reason: unknown } | undefined;
  readonly settled: Promise<void>;

  constructor(
    readonly record: LogRecord,
    readonly rest: Routine,
    readonly site: number,
    until: Promise<void>,
  ) {
    this.settled = until.catch((reason: unknown) => void (this.failure = { reason }));
  }
}

type Result = LogRecord | Suspended;

/** One batch on its way through the rules. Whatever a record does, the others are unaffected. */
export class BatchRun implements RuleRuntime {
  site = -1;
  private results: Result[] = [];
  /** Where the results of the running record begin. */
  private firstResult = 0;
  private parts = 0;
  private openSplits = 0;
  private emittedFields = 0;
  private isWaiting = false;

  constructor(
    private readonly rules: CompiledRules,
    private readonly received: readonly LogRecord[],
    private readonly chosenLimits: Partial<Limits> | undefined,
  ) {}

  /** Rules work on a copy, so a record that fails is still there as it came. */
  async finish(keepsTypes: boolean): Promise<LogRecord[]> {
    this.pass((index) => {
      const original = this.received[index]!;
      if (original.error) return this.emitFailed(original);
      const record = original.copy();
      record.keepsTypes = keepsTypes;
      this.rules.entry(record, this);
    });
    while (this.isWaiting) await this.resume();
    return this.results as LogRecord[];
  }

  emit(record: LogRecord): void {
    const earlier = this.results.length - this.firstResult;
    if (earlier > 0) {
      if (earlier >= currentLimits().split_records) throw limitError("split_records", "what this record sends out");
      checkValueSize((this.emittedFields += record.fields.length));
    }
    this.results.push(record);
  }

  split(parts: readonly LogRecord[], rest: Routine): void {
    this.parts += parts.length - 1;
    if (this.parts >= currentLimits().split_records) throw limitError("split_records", "the split");
    if (++this.openSplits > currentLimits().nesting) throw limitError("nesting", "a split of a split");
    for (const part of parts) rest(part, this);
    this.openSplits--;
  }

  suspend(record: LogRecord, until: Promise<void>, rest: Routine): void {
    this.results.push(new Suspended(record, rest, this.site, until));
    this.isWaiting = true;
  }

  private async resume(): Promise<void> {
    const byPosition = new Map<number, Result[]>();
    for (const result of this.results) {
      if (result instanceof Suspended) await result.settled;
      const { position } = result instanceof Suspended ? result.record : result;
      if (!byPosition.get(position)?.push(result)) byPosition.set(position, [result]);
    }
    this.pass((index) => {
      const earlier = byPosition.get(this.received[index]!.position) ?? [];
      this.parts = earlier.length - 1;
      for (const result of earlier) {
        if (result instanceof Suspended) this.continue(result);
        else this.emit(result);
      }
    });
  }

  private continue({ record, rest, site, failure }: Suspended): void {
    this.site = site;
    if (failure) throw failure.reason;
    const copy = record.copy();
    this.rules.observer?.resume?.(record, copy);
    rest(copy, this);
  }

  /** Does `work` for each received record, under one time-out for as many as fit in it. */
  private pass(work: (index: number) => void): void {
    enforceLimits(this.chosenLimits);
    this.results = [];
    this.isWaiting = false;
    const { length } = this.received;
    let index = 0;
    const runUntil = (end: number) =>
      finishesWithin(currentLimits().record_milliseconds, () => {
        while (index < end) {
          this.attempt(work, index);
          if (isLoadPostponed()) return;
          // No call stands between these two, so a time-out cannot fall between them.
          this.firstResult = this.results.length;
          index++;
        }
      });

    this.firstResult = 0;
    while (!runUntil(length) && index < length) {
      if (recoverFromOverrun()) continue;
      // The time is the wall's, and shared with the records before: only a try alone proves this one at fault.
      const suspect = index;
      if (runUntil(suspect + 1) || index > suspect || recoverFromOverrun()) continue;
      this.fail(index++, limitError("record_milliseconds", "the time spent on this record"));
      this.firstResult = this.results.length;
    }
  }

  private attempt(work: (index: number) => void, index: number): void {
    if (this.results.length > this.firstResult) this.results.length = this.firstResult;
    this.parts = this.openSplits = this.emittedFields = 0;
    try {
      work(index);
    } catch (error) {
      if (error instanceof UnavailableError) throw error;
      if (!isLoadPostponed()) this.fail(index, error);
    }
  }

  private fail(index: number, reason: unknown): void {
    this.results.length = this.firstResult;
    this.emitFailed(failedRecord(this.received[index]!, this.describe(reason)));
  }

  private emitFailed(failed: LogRecord): void {
    this.rules.observer?.fail?.(failed);
    this.results.push(failed);
  }

  private describe(reason: unknown): RecordError {
    const place = this.rules.locate(this.site);
    if (!place) return { message: messageOf(reason), line: 0, column: 0 };
    return { message: `${place.label}: ${messageOf(reason)}`, line: place.line, column: place.column };
  }
}
